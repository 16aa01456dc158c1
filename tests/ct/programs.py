"""Seeded random CT programs that keep the rules for ends and guards. Many of them deadlock."""
import random

from model import OTHER, SIGNS


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.orderly = seed % 4 == 0
        self.channels = [self.channel(f"c{i}") for i in range(self.random.randint(2, 5))]
        self.guarded = {channel["name"]: self.random.choice(list(OTHER))
                        for channel in self.channels}

    def channel(self, name):
        capacity = self.random.choice([0, 0, 0, 1, 3])
        return {"name": name, "capacity": capacity, "size": self.random.choice([2, 4, 9]),
                "overwrite": capacity > 0 and self.random.random() < 0.4,
                "ends": "-to-".join(self.random.choices(["one", "any"], k=2))}

    def divide(self, ends, count):
        """Each part gets the shared ends, and one part gets each of the others."""
        owners = {end: self.random.randrange(count) for end in ends}
        return [[end for end in ends if end[2] or owners[end] == part] for part in range(count)]

    def construct(self, names):
        if len(names) == 1 and self.random.random() < 0.8:
            return names[0]
        cuts = sorted(self.random.sample(range(1, len(names)), min(len(names) - 1, 2)))
        parts = [names[a:b] for a, b in zip([0] + cuts, cuts + [None])]
        return {self.random.choice(["par", "pripar"]): [self.construct(part) for part in parts]}

    def guard(self, ends, guardable, depth):
        kind = self.random.choices(["channel", "timeout", "skip", "alt"], [8, 3, 1, 1])[0]
        if kind == "alt":
            guard = {"alt": [self.guard(ends, guardable, depth) for _ in range(2)]}
        elif kind == "channel" and guardable:
            guard = dict([self.random.choice(guardable)], do=self.steps(ends, depth + 2, 0))
        else:
            guard = {"skip": None} if kind == "skip" else {"timeout": self.random.randint(0, 9)}
            guard["do"] = self.steps(ends, depth + 2, 0)
        if self.random.random() < 0.25:
            guard["when"] = f"n {self.random.choice(list(SIGNS))} {self.random.randint(-1, 1)}"
        return guard

    def alt(self, ends, depth):
        modes = self.random.choices(["fair", "prialt", "preference"], k=self.random.randint(1, 3))
        buffered = [channel["name"] for channel in self.channels if channel["capacity"]]
        guardable = [(verb, name) for verb, name, shared in ends
                     if not shared and self.guarded[name] == verb
                     and not ("preference" in modes and name in buffered)]
        guards = [self.guard(ends, guardable, depth) for _ in range(self.random.randint(1, 4))]
        if self.random.random() < 0.15:
            guards.insert(self.random.randint(0, len(guards)), {"else": None, "do": [{"work": 1}]})
        return {"alt": guards, "mode": modes}

    def step(self, ends, depth):
        weights = {"channel": 12 * bool(ends), "work": 6, "sleep": 1, "pace": 1, "yield": 1,
                   "increment": 1, "decrement": 1, "sync": 0.3}
        if depth < 3:
            weights.update(alt=5, repeat=3, par=1.5, pripar=1.5, atomic=1)
        verb = self.random.choices(list(weights), list(weights.values()))[0]
        if verb == "channel":
            return dict([self.random.choice(ends)[:2]])
        if verb == "alt":
            return self.alt(ends, depth)
        if verb == "repeat":
            return {"repeat": self.random.randint(2, 5), "do": self.steps(ends, depth + 1)}
        if verb in ("par", "pripar"):
            parts = self.divide(ends, self.random.randint(1, 3))
            return {verb: [self.steps(part, depth + 1) for part in parts]}
        if verb == "atomic":
            return {verb: self.steps(ends, depth + 1, 0)}
        fixed = {"yield": None, "increment": "n", "decrement": "n", "sync": "b"}
        return {verb: fixed.get(verb, self.random.randint(1, 4))}

    def steps(self, ends, depth, least=1):
        return [self.step(ends, depth) for _ in range(self.random.randint(least, 3))]

    def wild_bodies(self, count):
        """Random tasks, and pumps that each keep one end busy so that the others get far."""
        ends = [(verb, channel["name"], side == "any") for channel in self.channels
                for verb, side in zip(OTHER, channel["ends"].split("-to-"))]
        pumped = [(self.random.choice(ends[i:i + 2]) if self.random.random() < 0.5 else
                   next(end for end in ends[i:i + 2] if end[0] != self.guarded[end[1]]))
                  for i in range(0, len(ends), 2)]
        pumps = [[{"repeat": self.random.randint(10, 40),
                   "do": [dict([end[:2]])] + self.steps([], 3, 0)}]
                 for end in pumped for _ in range(self.random.randint(1, 3) if end[2] else 1)]
        free = [end for end in ends if end not in pumped]
        return pumps + [[{"repeat": self.random.randint(3, 8), "do": self.steps(own, 0)}]
                        for own in self.divide(free, count)]

    def wrap(self, steps):
        """The same steps in the same order, with constructs and local steps around them."""
        if len(steps) < 2:
            return steps + self.steps([], 3, 0)
        cut = self.random.randrange(1, len(steps))
        first, rest = self.wrap(steps[:cut]), self.wrap(steps[cut:])
        verb = self.random.choice(["par", "pripar", None])
        branches = self.random.sample([first, self.steps([], 3)], 2)
        return ([{verb: branches}] if verb else first) + rest

    def orderly_bodies(self, count):
        """Every task follows one order of all messages, so only a lost one can leave it stuck."""
        bodies = [[] for _ in range(count)]
        pairs = {channel["name"]: self.random.sample(bodies, 2) for channel in self.channels}
        for name in self.random.choices(list(pairs), k=25):
            for verb, body in zip(OTHER, pairs[name]):
                body.append({verb: name})
        return [self.wrap(body) for body in bodies]

    def scenario(self):
        count = self.random.randint(2, 5)
        bodies = self.orderly_bodies(count) if self.orderly else self.wild_bodies(count)
        tasks = [{"name": f"t{i}", "offset": self.random.choice([0, 0, 1, 2, 5]), "counters": ["n"],
                  "body": body} for i, body in enumerate(bodies)]
        names = self.random.sample([task["name"] for task in tasks], len(tasks))
        parties = 1 if self.orderly else self.random.randint(1, 3)
        return {"kernel": "ct", "unit": "ns", "duration": 10**6, "tasks": tasks,
                "comparison": self.random.choice(["occam", "component"]),
                "construct": self.construct(names), "channels": self.channels,
                "barriers": [{"name": "b", "parties": parties}]}


def random_program(seed):
    return Generator(seed).scenario()
