"""Scenarios whose pictures are known."""

# The reader reads at 2.9 ms, after the writer's second instance.
LATE_READ = """
    name: late
    unit: us
    duration: 18000
    tasks:
      - {name: writer, period: 2000, wcet: 500, priority: 2}
      - {name: reader, period: 6000, priority: 1, body: [work: 1900, read: x, work: 100]}
    signals: [{name: x, writer: writer, readers: [reader], protocol: shared}]
    """

CONTENDED = """
    cores: 2
    unit: ms
    duration: 20
    resources: [{name: bus, protocol: msrp}]
    tasks:
      - {name: holder, period: 20, priority: 1, body: [work: 1, lock: bus, work: 7, unlock: bus, work: 1]}
      - {name: waiter, core: 1, period: 20, deadline: 18, priority: 3,
         body: [work: 2, lock: bus, work: 4, unlock: bus, work: 1]}
      - {name: filler, core: 1, period: 20, priority: 2, wcet: 3}
    """

# One miss by a microsecond, among 60,000 jobs.
NEEDLE = """
    unit: us
    duration: 4s
    tasks:
      - {name: fast, period: 100, wcet: 10, priority: 3}
      - {name: slow, period: 200, wcet: 20, priority: 1}
      - {name: once, arrivals: [2718200], deadline: 30, wcet: 21, priority: 2}
    """

AWKWARD_NAMES = ["`id` $(x)", "a'b\"c\\n", "%s%n;--", "Größe", "制御", "e\u0301", "\u202eevil", "w" * 200]


def awkward():
    tasks = [{"name": name, "period": "10ms", "wcet": "1ms"} for name in AWKWARD_NAMES]
    return {"name": "awkward", "tasks": tasks}


def crowd(count):
    """The first task's signal is read wrongly by the last, with many lanes between them."""
    tasks = [{"name": f"t{i:02}", "period": 6000, "offset": 3000, "wcet": 10, "priority": 99 - i}
             for i in range(count)]
    tasks[0].update(period=2000, offset=0, wcet=500)
    tasks[-1] = {"name": "reader", "period": 6000, "priority": 1,
                 "body": [{"work": 1900}, {"read": "x"}, {"work": 10}]}
    return {"unit": "us", "duration": 6000, "tasks": tasks,
            "signals": [{"name": "x", "writer": "t00", "readers": ["reader"], "protocol": "shared"}]}
