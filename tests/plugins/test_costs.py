"""Tables 11 to 13 of the SR paper, recovered from traces of systems with more and more readers.

The figures are inputs of the cost table. What this shows is that the code charges each of them as
often as the paper's formulas say, and with the right loop counts.
"""
from harness import Case, main

READERS = [(1, 0), (2, 0), (4, 0), (0, 1), (0, 3), (2, 1), (3, 2)]  # lower and higher
ROUNDS = 3


def system(lower, higher):
    """Every task is released at each tick. The readers only read, and the writer only writes."""
    names = [f"high{i}" for i in range(higher)] + ["writer"] + [f"low{i}" for i in range(lower)]
    readers = [{"task": name, "delay": int(name.startswith("high"))}
               for name in names if name != "writer"]
    return {"cpu": "pic18f452", "activation": "dispatcher", "duration": f"{20 * ROUNDS}ms",
            "tasks": [{"name": name, "period": "20ms", "wcet": "1ms", "priority": len(names) - i}
                      for i, name in enumerate(names)],
            "signals": [{"name": "x", "writer": "writer", "size": 1, "readers": readers}]}


def gatherer(lower, higher):
    """One task that reads from writers above and below it, as Table 13 counts its ports."""
    writers = [(f"above{i}", 20 + i, 0) for i in range(lower)]
    writers += [(f"below{i}", 1 + i, 1) for i in range(higher)]
    tasks = [("reader", 10)] + [writer[:2] for writer in writers]
    return {"cpu": "pic18f452", "activation": "dispatcher", "duration": f"{20 * ROUNDS}ms",
            "tasks": [{"name": name, "period": "20ms", "wcet": "1ms", "priority": priority}
                      for name, priority in tasks],
            "signals": [{"name": f"from_{name}", "writer": name,
                         "readers": [{"task": "reader", "delay": delay}]}
                        for name, _, delay in writers]}


class Tables(Case):
    def measure(self, scenario, protocol):
        self.simulate(scenario, "--protocol", protocol)
        self.costs = {key: (calls, cycles) for key, calls, cycles in
                      self.rows("SELECT key, calls, cycles FROM costs")}
        self.assertEqual(self.rows("SELECT sum(end_ns - start_ns) FROM slices WHERE kind = 'kernel'"),
                         [100 * sum(cycles for _, cycles in self.costs.values())])

    def a_call(self, key):
        calls, cycles = self.costs[key]
        return cycles / calls

    def a_round(self, *keys):
        return sum(self.costs.get(key, (0, 0))[1] for key in keys) / ROUNDS

    def test_tables_11_and_12(self):
        for protocol, activate, writer, each_lower, reader in (
                ("ltdbp", 1063, 398, 110, 177), ("ctdbp", 1129, 365, 0, 191),
                ("tccp", 1063, 265, 0, 133)):
            for lower, higher in READERS:
                with self.subTest(protocol=protocol, lower=lower, higher=higher):
                    self.measure(system(lower, higher), protocol)
                    self.assertEqual(self.a_round("dispatcher.tick"), 113 + 17)
                    self.assertEqual(self.a_call("osek.terminate_task"), 115)
                    self.assertEqual(self.a_call("dispatcher.task"), 127 + 127)
                    # The alarm activates the dispatcher, which is at distance 1.
                    distances = range(2, lower + higher + 3)
                    self.assertEqual(self.a_round("dispatcher.task", "osek.activate_task"),
                                     sum(activate + 25 * distance for distance in distances)
                                     + activate - 254 + 25)
                    self.assertEqual(self.a_round(f"{protocol}.writer_activate"),
                                     writer + each_lower * lower)
                    self.assertEqual(self.a_round(f"{protocol}.reader_activate"),
                                     reader * (lower + higher))

    def test_table_13(self):
        in_task = ("ports.finish", "ports.done_flag", "ltdbp.reader_finish")
        in_hook = ("osek.post_task_hook", "ctdbp.reader_terminated")
        for lower, higher in READERS:
            with self.subTest(lower=lower, higher=higher):
                self.measure(gatherer(lower, higher), "ltdbp")
                self.assertEqual(self.a_round(*in_task), 36 + 123 * lower + 91 * higher)
                self.assertEqual(self.a_round(*in_hook), 0)

                self.measure(gatherer(lower, higher), "ctdbp")
                self.assertEqual(self.a_round(*in_task), 48)
                # The hook also runs as each writer ends, and for the dispatcher.
                others = 138 * (lower + higher) + 66
                self.assertEqual(self.a_round(*in_hook) - others, 138 + 233 * lower + 96 * higher)

                self.measure(gatherer(lower, higher), "tccp")
                self.assertEqual(self.a_round(*in_task, *in_hook), 0)

    def test_the_hook_costs_100_at_each_preemption(self):
        quiet = system(1, 0)
        quiet["tasks"][1] |= {"period": "60ms"}
        self.measure(quiet, "ctdbp")
        calls, cycles = self.costs["osek.post_task_hook"]
        quiet["tasks"][1] |= {"wcet": "45ms"}
        self.measure(quiet, "ctdbp")
        self.assertEqual(self.costs["osek.post_task_hook"], (calls + 2, cycles + 2 * 100))


main()
