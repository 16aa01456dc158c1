"""Short ways to write the scenarios of these tests, and to read their results, in milliseconds."""
from harness import SCENARIOS, Case

MULTICORE = SCENARIOS / "multicore"


def task(name, priority, *body, period=100, **keys):
    """A number in the body is work, and a list is spliced in."""
    steps = [step for part in body for step in (part if isinstance(part, list) else [part])]
    return {"name": name, "priority": priority, "period": period, **keys,
            "body": [step if isinstance(step, dict) else {"work": step} for step in steps]}


def section(resource, *inside):
    return [{"lock": resource}, *task("", 0, *inside)["body"], {"unlock": resource}]


def system(*tasks, locks=None, **keys):
    """`locks` maps each resource to its protocol, which "long" may follow."""
    resources = [{"name": name} | dict(zip(("protocol", "length"), protocol.split()))
                 for name, protocol in (locks or {}).items()]
    cores = 1 + max(each.get("core", 0) for each in tasks)
    return {"unit": "ms", "cores": cores, "tasks": list(tasks), **keys} | (
        {"resources": resources} if resources else {})


def ms(items, key):
    return [None if item[key] is None else item[key] / 1e6 for item in items]


class AnalysisCase(Case):
    def bounds(self, scenario, *arguments):
        return ms(self.analyze(scenario, *arguments)["tasks"], "response_ns")

    def responses(self, scenario, *arguments, status=0):
        return ms(self.simulate(scenario, *arguments, status=status)["tasks"], "max_response_ns")
