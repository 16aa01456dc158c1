"""Seeded random systems for the hsf kernel. Times are a few whole microseconds, so that budgets,
sections and releases often end at the same instant."""
import random

KINDS = ("idling", "deferrable", "polling")
PROTOCOLS = ("hsrp", "hsrp-payback", "sirap", "sirap-uniform")


def body(rng, resources, longest, nests=True):
    """Work, with up to two critical sections that may hold another."""
    def work():
        worst = rng.randint(1, longest)
        return [{"work": [rng.randint(1, worst), worst]}]

    def section(choices):
        name = rng.choice(choices)
        rest = [other for other in choices if other != name]
        inner = section(rest) if nests and rest and rng.random() < 0.25 else []
        return [{"lock": name}, *work(), *inner, {"unlock": name}]

    steps = []
    for _ in range(rng.randint(0, 2) if resources else 0):
        steps += (work() if rng.random() < 0.7 else []) + section(resources)
    return steps + (work() if not steps or rng.random() < 0.7 else [])


def task(rng, name, period, irregular):
    keys = {"name": name, "period": period}
    if rng.random() < irregular:
        keys = {"name": name, "min_gap": period, "max_gap": period + rng.randint(0, 20)}
    if rng.random() < irregular:
        keys["jitter"] = rng.randint(1, period // 4)
    if rng.random() < 0.6:
        keys["offset"] = rng.randrange(period // 2)
    if rng.random() < 0.4:
        keys["deadline"] = rng.randint(period // 2, 2 * period)
    return keys


def served_system(seed, *, kinds=KINDS, protocols=PROTOCOLS, irregular=0.25, duration=6000):
    """Two to four servers, whose budgets are left to the analysis."""
    rng = random.Random(seed)
    resources = [f"R{index}" for index in range(rng.randint(0, 3))]
    servers, tasks = [], []
    for index in range(rng.randint(2, 4)):
        period = rng.choice((20, 24, 30, 40, 60))
        servers.append({"name": f"S{index}", "period": period, "budget": "auto",
                        "kind": rng.choice(kinds), "protocol": rng.choice(protocols),
                        "scheduler": rng.choice(("fp", "edf"))})
        for _ in range(rng.randint(1, 3)):
            tasks.append(task(rng, f"t{len(tasks)}", rng.randint(6 * period, 16 * period), irregular)
                         | {"server": f"S{index}", "body": body(rng, resources, 3)})
    return {"kernel": "hsf", "unit": "us", "seed": seed, "duration": duration, "servers": servers,
            "resources": [{"name": name} for name in resources], "tasks": tasks}


def flat_system(seed, *, scheduler, protocol="srp", irregular=0.25):
    rng = random.Random(seed)
    resources = [f"R{index}" for index in range(rng.randint(0, 3))]
    count = rng.randint(2, 6)
    tasks = [task(rng, f"t{index}", rng.randint(3 * count, 25 * count), irregular)
             | {"body": body(rng, resources, 4, nests=protocol == "srp")} for index in range(count)]
    return {"kernel": "hsf", "scheduler": scheduler, "unit": "us", "seed": seed, "duration": 4000,
            "resources": [{"name": name, "protocol": protocol} for name in resources],
            "tasks": tasks}


def add_signals(system, seed):
    """Links within and between servers. A reader without a delay waits for its writer's signal."""
    rng = random.Random(f"signals {seed}")
    system["signals"] = []
    for index in range(rng.randint(1, 3)):
        writer, reader = rng.sample(range(len(system["tasks"])), 2)
        link = {"task": f"t{reader}", "delay": rng.randint(1, 3)}
        if writer < reader and rng.random() < 0.4:
            link |= {"delay": 0, "order": "signal"}
            system["tasks"][reader]["deadline"] = 2500
        system["signals"].append({"name": f"s{index}", "writer": f"t{writer}", "readers": [link]})
    return system
