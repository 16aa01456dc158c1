"""A small model of CT on the ideal CPU, which shares nothing with the kernel.

A process is a generator that yields whenever it might lose the CPU. A priority is a tuple of
(PRIPAR, branch) pairs. Times are whole numbers.
"""
import itertools
import operator
from collections import Counter, defaultdict

SIGNS = {"<": operator.lt, "<=": operator.le, "==": operator.eq, "!=": operator.ne,
         ">=": operator.ge, ">": operator.gt}
OTHER = {"send": "receive", "receive": "send"}


class Process:
    def __init__(self, task, path, parent=None):
        self.task, self.path, self.parent = task, path, parent
        self.code = self.message = None
        self.atomic = self.children = 0


class Model:
    def __init__(self, scenario):
        self.component = scenario["comparison"] == "component"
        self.channels = {channel["name"]: channel for channel in scenario["channels"]}
        self.parties = {barrier["name"]: barrier["parties"] for barrier in scenario["barriers"]}
        self.held, self.waiting = defaultdict(list), defaultdict(list)
        self.numbers, self.counters, self.selections, self.turns = (Counter() for _ in range(4))
        self.offers, self.paces, self.selectors, self.since = {}, {}, {}, {}
        self.ready, self.alarms, self.log, self.finished = [], [], [], {}
        self.serial = itertools.count()
        self.now, self.left_at = 0, None
        paths = dict(self.paths_of(scenario["construct"], ()))
        for task in scenario["tasks"]:
            process = Process(task["name"], paths[task["name"]])
            process.code = self.life(process, task["body"])
            self.alarms.append((task["offset"], next(self.serial), process))

    def paths_of(self, construct, path):
        if isinstance(construct, str):
            yield construct, path
            return
        (kind, parts), = construct.items()
        for part, inner in zip(parts, self.branch_paths(kind, path)):
            yield from self.paths_of(part, inner)

    def branch_paths(self, kind, path):
        group = next(self.serial)
        return (path + ((group, i),) if kind == "pripar" else path for i in itertools.count())

    # Scheduling

    def outranks(self, a, b):
        if self.component:
            pairs = itertools.zip_longest(a.path, b.path, fillvalue=(None, 0))
            return next((x[1] < y[1] for x, y in pairs if x[1] != y[1]), False)
        return next((x[0] == y[0] and x[1] < y[1] for x, y in zip(a.path, b.path) if x != y), False)

    def most_urgent(self, processes):
        best = processes[0]
        for process in processes:
            best = process if self.outranks(process, best) else best
        return best

    def choose(self):
        """Under occam's comparison a PRIPAR queues as one, from when any part of it is ready."""
        among, depth = self.ready, 0
        while not self.component:
            first = min(among, key=lambda p: self.since[p.path[depth][0] if p.path[depth:] else p])
            if not first.path[depth:]:
                return first
            group = first.path[depth][0]
            among = [p for p in among if p.path[depth:] and p.path[depth][0] == group]
            among = [p for p in among if p.path[depth] == min(q.path[depth] for q in among)]
            depth += 1
        return self.most_urgent(among)

    def wake(self, process):
        busy = {group for p in self.ready for group, _ in p.path}
        for key in [process] + [group for group, _ in process.path if group not in busy]:
            self.since[key] = next(self.serial)
        self.alarms = [alarm for alarm in self.alarms if alarm[2] is not process]
        self.ready.append(process)

    def ring(self, until):
        for _, _, process in sorted(alarm for alarm in self.alarms if alarm[0] <= until):
            self.wake(process)

    def run(self):
        while self.ready or self.alarms:
            if not self.ready:
                self.now = max(self.now, min(self.alarms)[0])
            self.ring(self.now)
            next(self.choose().code, None)
        return self

    def block(self, process, due=None):
        self.ready.remove(process)
        if due is not None:
            self.alarms.append((due, next(self.serial), process))
        yield

    def leave(self, process):
        if process.atomic == 0:
            if self.choose() is not process:
                yield
            self.left_at = self.now

    def work(self, process, length):
        if self.left_at == self.now and process.atomic == 0:
            self.ring(self.now)
            yield from self.leave(process)
        self.now += length
        self.ring(self.now - 1)

    # Channels

    def can(self, verb, name):
        channel, held = self.channels[name], len(self.held[name])
        room = held < channel["capacity"] or channel["overwrite"]
        return bool(self.waiting[OTHER[verb], name]) or (room if verb == "send" else held > 0)

    def put(self, process, name):
        if len(self.held[name]) == self.channels[name]["capacity"] > 0:
            self.log.append((self.now, "overwrite", process.task, name, self.held[name].pop(0)))
        self.held[name].append(process.message)
        self.log.append((self.now, "send", process.task, name, process.message))

    def communicate(self, process, verb, name):
        selector, partners = self.selectors.get(name), self.waiting[OTHER[verb], name]
        if selector and selector not in self.ready:
            self.wake(selector)
        if not self.can(verb, name):
            self.waiting[verb, name].append(process)
            yield from self.block(process)
        else:
            partner = self.most_urgent(partners) if partners else None
            sender, receiver = (process, partner) if verb == "send" else (partner, process)
            buffered = bool(self.held[name])
            if receiver and buffered:
                receiver.message = self.held[name].pop(0)
            if sender:
                self.put(sender, name)
            if receiver and not buffered:
                receiver.message = self.held[name].pop(0)
            if partner:
                partners.remove(partner)
                self.wake(partner)
        if verb == "receive":
            self.log.append((self.now, "receive", process.task, name, process.message))

    def number(self, name):
        self.numbers[name] += 1
        return self.numbers[name]

    # Alternatives

    def flatten(self, process, guards, is_open=True):
        for guard in guards:
            holds = is_open
            if "when" in guard:
                counter, sign, bound = guard["when"].split()
                holds &= SIGNS[sign](self.counters[process.task, counter], int(bound))
            verb = next(iter(guard))
            if verb == "alt":
                yield from self.flatten(process, guard["alt"], holds)
            else:
                yield verb, guard[verb], holds, guard

    def pick(self, step, mode, guards, ready):
        if mode == "fair":
            return next((i for i in ready if i >= self.turns[id(step)]), ready[0])
        partners = [(self.most_urgent(self.waiting[OTHER[guards[i][0]], guards[i][1]]), i)
                    for i in ready if mode == "preference" and guards[i][0] in OTHER]
        if not partners:
            return ready[0]
        best = self.most_urgent([partner for partner, _ in partners])
        return next(i for partner, i in partners if partner is best)

    def select(self, process, step):
        guards, began = list(self.flatten(process, step["alt"])), self.now
        mode = step["mode"][self.selections[id(step)] % len(step["mode"])]
        self.selections[id(step)] += 1
        for verb, name, _, guard in guards:
            if verb == "send" and id(guard) not in self.offers:
                self.offers[id(guard)] = self.number(name)
        opened = [(i, verb, value) for i, (verb, value, holds, _) in enumerate(guards) if holds]
        while True:
            ready = [i for i, verb, value in opened
                     if verb == "skip" or (verb == "timeout" and began + value <= self.now)
                     or (verb in OTHER and self.can(verb, value))]
            otherwise = [i for i, verb, _ in opened if verb == "else"]
            if ready or otherwise:
                break
            self.selectors.update({name: process for _, verb, name in opened if verb in OTHER})
            timeouts = [began + value for _, verb, value in opened if verb == "timeout"]
            yield from self.block(process, min(timeouts, default=None))
            self.selectors = {name: p for name, p in self.selectors.items() if p is not process}
        chosen = self.pick(step, mode, guards, ready) if ready else otherwise[0]
        if ready:
            self.turns[id(step)] = chosen + 1
        verb, name, _, guard = guards[chosen]
        if verb in OTHER:
            process.message = self.offers.pop(id(guard), None)
            yield from self.communicate(process, verb, name)
        yield from self.leave(process)
        yield from self.steps(process, guard["do"])

    # Steps

    def life(self, process, steps):
        yield from self.steps(process, steps)
        if process.parent:
            process.parent.children -= 1
            if process.parent.children == 0:
                self.wake(process.parent)
        else:
            self.finished[process.task] = self.now
        self.ready.remove(process)

    def fork(self, process, verb, branches):
        process.children = len(branches)
        for branch, path in zip(branches, self.branch_paths(verb, process.path)):
            child = Process(process.task, path, process)
            child.code = self.life(child, branch)
            self.wake(child)
        yield from self.block(process)

    def sync(self, process, name):
        waiters = self.waiting["sync", name]
        if len(waiters) + 1 < self.parties[name]:
            waiters.append(process)
            yield from self.block(process)
        else:
            while waiters:
                self.wake(waiters.pop(0))

    def service(self, process, step, verb, value):
        if verb in OTHER:
            process.message = self.number(value) if verb == "send" else None
            yield from self.communicate(process, verb, value)
        elif verb in ("par", "pripar"):
            yield from self.fork(process, verb, value)
        elif verb == "sync":
            yield from self.sync(process, value)
        elif verb == "atomic":
            process.atomic += 1
            yield from self.steps(process, value)
            process.atomic -= 1
        elif verb == "yield":
            self.ring(self.now)
            self.ready.remove(process)
            self.wake(process)
        else:
            due = (self.paces.get(id(step), self.now) if verb == "pace" else self.now) + value
            self.paces[id(step)] = due
            if due > self.now:
                yield from self.block(process, due)
        yield from self.leave(process)

    def steps(self, process, steps):
        for step in steps:
            verb, value = next(iter(step.items()))
            if verb == "work":
                yield from self.work(process, value)
            elif verb == "repeat":
                yield from self.steps(process, step["do"] * value)
            elif verb in ("increment", "decrement"):
                self.counters[process.task, value] += 1 if verb == "increment" else -1
            elif verb == "alt":
                yield from self.select(process, step)
            else:
                yield from self.service(process, step, verb, value)
