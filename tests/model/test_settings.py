"""The command line's changes, and the text that records them."""
from harness import main
from reading import TASK, ReaderCase

SCENARIO = """
    # A comment.
    unit: ns
    tasks:
      - &a {name: a, period: 10, body: [work: 1, work: 2]}
      - {<<: *a, name: a.b}
      - {name: "null", period: 10, wcet: 1, offset: 3}
    signals:
      - {name: x, writer: a, readers: [a.b], protocol: tccp}
      - {name: "y: 'z' #", writer: a, readers: ["null"]}
    """


def options(*settings):
    return [word for setting in settings for word in ("--set", setting)]


class Settings(ReaderCase):
    def changed(self, *arguments):
        """The model, once it is shown that its text gives the same again."""
        model = self.model(SCENARIO, *arguments)
        text = self.describe(SCENARIO, *arguments, "--text").stdout
        self.assertEqual(self.model(text), model)
        return model

    def test_an_unchanged_scenario_keeps_its_text(self):
        self.assertIn("# A comment.", self.describe(SCENARIO, "--text").stdout)

    def test_items_go_by_name_or_number(self):
        model = self.changed(*options("tasks.a.b.period=20", "tasks.a.body.1.work=[3, 4]"))
        self.has(model["task a"], "period=10", "wcet=5")
        self.has(model["task a.b"], "period=20", "wcet=3")

    def test_every_item(self):
        model = self.changed(*options("tasks.*.jitter=2", "tasks.*.offset=null"))
        for name in "a", "a.b", "null":
            self.has(model[f"task {name}"], "offset=0 jitter=2")

    def test_adding_and_removing(self):
        model = self.changed(*options("resources.+={name: R}", "cores=2", "signals.x=null"))
        self.assertIn("resource R", model)
        self.assertNotIn("signal x", model)
        self.has(model["ecu ecu"], "cores=2")
        self.assertIn("no 'tik' to remove", self.describe(SCENARIO, "--set", "tik=null").stderr)

    def test_a_bare_reader_takes_a_delay(self):
        model = self.changed(*options("signals.x.readers.a.b.delay=2"))
        self.has(model["reader x#0"], "task=1 delay=2")

    def test_seed_duration_and_protocol(self):
        model = self.changed("--seed", "9", "--duration", "50", "--protocol", "DBP")
        self.has(model["scenario scenario"], "duration_ns=50 seed=9")
        self.has(model["signal x"], "protocol=dbp")
        model = self.changed("--set", "signals.x.protocol=nbw", "--protocol", "dbp")
        self.has(model["signal x"], "protocol=nbw")

    def test_refusals(self):
        for setting, word in [("tasks.nul.wcet=1", "did you mean 'null'"),
                              ("tasks.a.wect=1", "did you mean 'wcet'"),
                              ("tasks.a.period=soon", "'period' must be a time"),
                              ("tasks.a.period=", "no value"), ("unit.x=1", "one value"),
                              ("cores", "KEY=VALUE"), ("cores=[1", "YAML"),
                              ("a." * 100 + "a=1", "limit")]:
            self.rejects(SCENARIO, "--set: ", word, arguments=options(setting))
        self.rejects(SCENARIO, "--seed: ", arguments=["--seed", "x"])
        self.rejects(SCENARIO, "--protocol: ", arguments=["--protocol", ""])

    def test_paths_count_from_where_they_are_written(self):
        self.table("1MHz", "models/chip.yaml")
        self.table("2MHz", "chip.yaml")
        scenario = self.write("models/s.yaml", TASK + "cpu: chip.yaml")
        for arguments, period in (["--absolute"], 10000), (options("cpu=chip.yaml"), 20000):
            self.has(self.model(scenario, *arguments)["task a"], f"period={period}")
            moved = self.write("far/s.yaml", self.describe(scenario, *arguments, "--text").stdout)
            self.has(self.model(moved)["task a"], f"period={period}")


if __name__ == "__main__":
    main()
