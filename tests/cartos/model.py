"""caRTOS in a few lines, sharing nothing with the kernel or its monitors.

There are no counters: units are handed one at a time to the first request that lacks any. Tasks are
generators, and time goes in steps of 1.
"""
from collections import defaultdict, deque
from types import SimpleNamespace


class Pool:
    def __init__(self, name, units, room):
        self.name, self.loose, self.room, self.line = name, units, room, []

    def add(self, units):
        self.loose += units
        for request in self.line:
            while self.loose and request.has < request.wants:
                self.loose -= 1
                request.has += 1


class Model:
    def __init__(self, program):
        self.tick, self.now, self.errors, self.log = program["tick"], 0, 0, defaultdict(list)
        self.duration, self.pools, self.bytes, self.numbers = program["duration"], {}, {}, {}
        for it in program["semaphores"]:
            self.pools[it["name"], "wait"] = Pool(it["name"], it["initial"], it.get("waiters", 99))
        for it in program["queues"]:
            name = it["name"]
            self.pools[name, "enqueue"] = Pool(name, it["capacity"], it.get("writers", 99))
            self.pools[name, "dequeue"] = Pool(name, 0, it.get("readers", 99))
            self.bytes[name], self.numbers[name] = deque(), 0
        self.tasks = [SimpleNamespace(**{"offset": 0, "autostart": True} | task, state="suspended",
                                      tokens={}) for task in program["tasks"]]
        self.last_token = len(self.tasks)

    def note(self, kind, task, *more):
        self.log[kind].append((self.now, task.name, *more))

    def named(self, name):
        return next(task for task in self.tasks if task.name == name)

    def add(self, pool, units):
        pool.add(units)
        for request in list(pool.line):
            if not request.token and request.has == request.wants:
                pool.line.remove(request)
                request.task.state = "ready"
                self.note("wake", request.task)

    def number(self, name, verb, count):
        if verb != "enqueue":
            return None
        self.numbers[name] += count
        return [(self.numbers[name] - count + 1 + i) % 256 for i in range(count)]

    def move(self, task, name, verb, count, data):
        if verb == "wait" or count == 0:
            return
        if verb == "enqueue":
            self.bytes[name].extend(data)
        else:
            data = [self.bytes[name].popleft() for _ in range(count)]
        self.note("send" if verb == "enqueue" else "receive", task, name,
                  int.from_bytes(bytes(data[:4]), "little"))
        self.add(self.pools[name, "dequeue" if verb == "enqueue" else "enqueue"], count)

    def take(self, task, name, verb, amount):
        pool, data = self.pools[name, verb], self.number(name, verb, amount)
        if pool.loose >= amount:
            pool.loose -= amount
        elif len(pool.line) == pool.room:
            self.errors += 1
            yield "stopped"
        else:
            pool.line.append(SimpleNamespace(task=task, token=0, wants=amount, has=0))
            pool.add(0)
            yield "waiting"
        self.move(task, name, verb, amount, data)

    def start(self, task, label, name, verb, amount):
        pool = self.pools[name, verb]
        if label in task.tokens and task.tokens[label].pending:
            return
        request = task.tokens[label] = SimpleNamespace(
            task=task, token=0, wants=amount, has=0, pool=pool, verb=verb, since=self.now,
            pending=len(pool.line) < pool.room)
        self.errors += not request.pending
        if request.pending:
            request.token = self.last_token = self.last_token + 1
            pool.line.append(request)
            pool.add(0)
            self.note("token-start", task, name, request.token)

    def end(self, task, request, kind, used):
        pool, request.pending = request.pool, False
        data = self.number(pool.name, request.verb, used)
        if request not in pool.line or (kind == "finish" and not used <= request.has == request.wants):
            self.errors += 1
            return
        pool.line.remove(request)
        self.note(f"token-{kind}", task, pool.name, request.token)
        self.add(pool, request.has - used)
        self.move(task, pool.name, request.verb, used, data)

    def activate(self, task):
        if task.state == "suspended":
            task.state, task.code = "ready", self.steps(task, task.body)
        return task

    def steps(self, task, steps):
        for step in steps:
            (verb, value), *_ = step.items()
            amount = step.get("units", step.get("bytes"))
            request = task.tokens.get(value)
            if verb == "work":
                yield from ["work"] * value
            elif verb in ("wait", "enqueue", "dequeue"):
                yield from self.take(task, value, verb, amount)
            elif verb == "signal":
                self.add(self.pools[value, "wait"], amount)
            elif verb.startswith("start_"):
                self.start(task, step["token"], value, verb[len("start_"):], amount)
            elif verb == "continue":
                live = request in request.pool.line
                self.errors += not live
                if live and request.has == request.wants:
                    yield from self.steps(task, step["then"])
                elif self.now - request.since >= step.get("timeout", 0):
                    yield from self.steps(task, step.get("else", []))
            elif verb == "finish":
                self.end(task, request, verb, request.wants if amount is None else amount)
            elif verb == "abort":
                self.end(task, request, verb, 0)
            elif verb == "repeat":
                yield from self.steps(task, step["do"] * value)
            elif verb == "activate_task":
                self.activate(self.named(value))
            elif verb == "resume_task" and self.named(value).state == "paused":
                self.named(value).state = "ready"
                self.note("wake", self.named(value))
            elif verb == "resume_task":
                self.errors += 1
            else:
                yield {"wait_task": "paused", "terminate_task": "suspended"}[verb]

    def pick(self, current):
        """The first ready task below the current one, going round."""
        for task in self.tasks:
            if task.autostart and task.offset <= self.now:
                self.activate(task).autostart = False
        split = self.tasks.index(current) if current else 0
        order = self.tasks[:split][::-1] + self.tasks[split:][::-1]
        return next((task for task in order if task.state == "ready"), None)

    def run(self):
        current, last_pick = self.pick(None), 0
        while self.now < self.duration:
            wish = "work" if not current or getattr(current, "owes", False) else next(
                current.code, "suspended")
            if wish != "work":
                current.state = wish
                self.note("finish" if wish == "suspended" else "block", current)
            elif self.now % self.tick or last_pick == self.now:
                self.now += 1
                if current:
                    current.owes = False
                continue
            elif current:
                current.owes = True
            current, last_pick = self.pick(current), self.now
        return self
