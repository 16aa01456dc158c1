"""A scenario takes its tasks from an OIL file, and adds times and signals."""
from harness import MS, SCENARIOS, Case, main


def alarm(name, task, first, cycle, counter="SystemCounter", mode=""):
    return f"""ALARM {name} {{ COUNTER = {counter}; ACTION = ACTIVATETASK {{ TASK = {task}; }};
        AUTOSTART = TRUE {{ ALARMTIME = {first}; CYCLETIME = {cycle}; {mode and f"APPMODE = {mode};"} }}; }};"""


class Scenarios(Case):
    def with_oil(self, objects, **keys):
        self.write("system/app.oil", f"CPU c {{ {objects} }};")
        return self.write("system/s.yaml", {"oil": "app.oil", "tasks": [{"name": "a", "wcet": "1us"}],
                                            "duration": "30ms", **keys})

    def releases(self, objects, **keys):
        self.simulate(self.with_oil(objects, **keys))
        return [ns / MS for ns in self.rows("SELECT release_ns FROM jobs ORDER BY job")]

    def test_releases_follow_autostarts_and_alarms(self):
        task = "TASK a { PRIORITY = 1; };"
        started = task + "TASK a { AUTOSTART = TRUE; };"
        self.assertEqual(self.releases(task + alarm("x", "a", 3, 10)), [3, 13, 23])
        self.assertEqual(self.releases(started + alarm("x", "a", 10, 10)), [0, 10, 20])
        self.assertEqual(self.releases(started + alarm("x", "a", 7, 0) + alarm("y", "a", 4, 0)), [0, 4, 7])
        self.assertEqual(self.releases(task + alarm("x", "a", 3, 10), tick="2ms"), [6, 26])
        self.assertEqual(self.releases(task + "COUNTER c { SECONDSPERTICK = 0.0005; };" + alarm("x", "a", 3, 40, "c")),
                         [1.5, 21.5])
        self.assertEqual(self.releases(task + alarm("x", "a", 2, 3, "slow") + """COUNTER fast; COUNTER slow;
            ALARM y { COUNTER = fast; ACTION = INCREMENTCOUNTER { COUNTER = slow; };
                      AUTOSTART = TRUE { ALARMTIME = 1; CYCLETIME = 4; }; };"""), [5, 17, 29])

    def test_the_mode_chooses_the_alarms(self):
        objects = ("APPMODE day; APPMODE night; TASK a { PRIORITY = 1; };"
                   + alarm("x", "a", 1, 20, mode="day") + alarm("y", "a", 2, 25, mode="night"))
        self.assertEqual(self.releases(objects), [1, 21])
        self.assertEqual(self.releases(objects, mode="night"), [2, 27])

    def test_ceilings_and_internal_resources_come_from_the_oil(self):
        for kind, body in ("STANDARD", [{"lock": "r"}, {"work": "5ms"}, {"unlock": "r"}]), ("INTERNAL", [{"work": "5ms"}]):
            scenario = self.with_oil(f"""RESOURCE r {{ RESOURCEPROPERTY = {kind}; }};
                TASK a {{ PRIORITY = 1; RESOURCE = r; }}; TASK b {{ PRIORITY = 2; }}; TASK c {{ PRIORITY = 3; RESOURCE = r; }};
                {alarm("x", "a", 1, 50)} {alarm("y", "b", 2, 50)}""",
                tasks=[{"name": "a", "body": body}, {"name": "b", "wcet": "1ms"}, {"name": "c", "arrivals": [], "wcet": 0}])
            self.assertEqual(self.simulate(scenario)["tasks"][1]["max_response_ns"], 5 * MS)
            self.assertEqual(self.json("analyze", scenario)["tasks"][1]["local_blocking_ns"], 5 * MS)

    def test_what_the_scenario_must_add(self):
        task = "TASK a { PRIORITY = 1; };"
        self.refused(self.with_oil(task), "no autostart", "'period'")
        self.refused(self.with_oil(task + alarm("x", "a", 1, 5) + alarm("y", "a", 2, 7)), "one known period")
        self.refused(self.with_oil("TASK aa { PRIORITY = 1; };"), "did you mean 'aa'")
        self.refused(self.with_oil(task + alarm("x", "a", 1, 5) + "TASK b { PRIORITY = 2; AUTOSTART = TRUE; };"),
                     "app.oil:", "wcet")

    def test_an_oil_file_alone_has_no_bounds(self):
        report = self.json("analyze", SCENARIOS / "osek" / "wiper.oil")
        self.assertIsNone(report["schedulable"])
        self.assertEqual([(task["name"], task["response_ns"]) for task in report["tasks"]],
                         [("motor", None), ("sense", None), ("decide", None)])

    def test_signals_are_added(self):
        self.assertEqual(self.simulate(SCENARIOS / "osek" / "wiper-model.yaml")["reads"], 2)


if __name__ == "__main__":
    main()
