"""Steps, implicit reads and writes, locks and runnables."""
from harness import main
from reading import ReaderCase


def between(keys, reader="t", writer="t", more=""):
    """The task t, with the input x and the output y."""
    return f"""
        unit: ns
        resources: [{{name: R}}, {{name: S}}]
        tasks:
          - {{name: source, period: 10, wcet: 1}}
          - {{name: t, period: 10, {keys}}}
        signals:
          - {{name: x, writer: source, readers: [{{task: source, delay: 1}}, {reader}]}}
          - {{name: y, writer: {writer}, readers: []}}
          {more}
        """


class Bodies(ReaderCase):
    def body(self, keys, **ends):
        return self.model(between(keys, **ends))["body t"]

    def test_implicit_reads_first_and_writes_last(self):
        self.assertEqual(self.body("wcet: 3, bcet: 2"), "read(x#1) work(2..3) write(y)")

    def test_a_mention_replaces_the_implicit_access(self):
        self.assertEqual(self.body("body: [write: y, work: [1, 2], {takes: 4, read: x}]"),
                         "write(y) work(1..2) read(x#1 4..4)")

    def test_the_sums_include_copies(self):
        model = self.model(between("body: [work: [1, 2], {read: x, takes: 4}]"))
        self.has(model["task t"], "bcet=5 wcet=6")

    def test_nested_locks(self):
        self.assertEqual(self.body("body: [{lock: R, hold: 5}, lock: S, unlock: S, unlock: R]"),
                         "read(x#1) lock(R hold=5) lock(S) unlock(S) unlock(R) write(y)")

    def test_refusals(self):
        for body, word in [("lock: R", "never unlocked"), ("unlock: R", "not been locked"),
                           ("lock: R, lock: R", "already locked"),
                           ("lock: R, lock: S, unlock: R, unlock: S", "unlock 'S' before 'R'"),
                           ("lock: Q", "no resource named 'Q'"), ("read: x, read: x", "only once"),
                           ("write: y, write: y", "only once"), ("write: x", "'writer'"),
                           ("read: y", "'readers'"), ("wrok: 1", "did you mean 'work'"),
                           ("work: [2, 1]", "best case"), ("work: [1, 2, 3]", "[best, worst]"),
                           ("read: x, takes: 1", "braces"), ("{work: 1, read: x}", "two steps"),
                           ("{work: 1, takes: 1}", "unknown key 'takes'"), ("work", "empty"),
                           ("[]", "a step")]:
            self.rejects(between(f"body: [{body}]"), word)
        self.rejects(between("wcet: 1, body: []"), "exclude")
        self.rejects(between("bcet: 1, body: []"), "'bcet' goes with 'wcet'")
        self.rejects(between("offset: 1"), "needs a 'wcet' or a 'body'")

    def test_a_resource_stays_on_one_ecu(self):
        self.rejects("""
            ecus: [{name: x}, {name: y}]
            resources: [{name: R}]
            tasks:
              - &a {name: a, ecu: x, period: 1ms, body: [lock: R, unlock: R]}
              - {<<: *a, name: b, ecu: y}
            """, "another ECU")


class Runnables(ReaderCase):
    PAIR = "runnables: [{name: p, wcet: 1}, {name: q, period: 30, wcet: 2}]"

    def test_each_accesses_at_its_own_start_and_end(self):
        model = self.model(between(self.PAIR, reader="q", writer="p"))
        self.assertEqual(model["body t"],
                         "work(1..1)@p/1 write(y)@p/1 read(x#1)@q/3 work(2..2)@q/3")
        self.has(model["reader x#1"], "task=1", "runnable=1 every=3")
        self.has(model["signal y"], "writer=1 writer_runnable=0 writer_every=1")

    def test_the_tasks_own_ports_surround_them(self):
        self.assertEqual(self.model(between(self.PAIR))["body t"],
                         "read(x#1) work(1..1)@p/1 work(2..2)@q/3 write(y)")

    def test_access(self):
        def one(keys):
            return between(f"runnables: [{{name: p, {keys}}}]", reader="p")

        self.assertEqual(self.model(one("access: explicit, body: [work: 1, read: x]"))["body t"],
                         "work(1..1)@p/1 read(x#1)@p/1 write(y)")
        self.rejects(one("access: explicit, wcet: 1"), "needs a body with 'read: x'")
        self.rejects(one("access: implicit, body: [read: x]"), "cannot have 'read: x'")

    def test_a_link_within_a_task_is_no_loop(self):
        link = "- {name: z, writer: p, readers: [q]}\n          "
        self.assertIn("write(z)@p/1 read(z#0)@q/3", self.model(between(self.PAIR, more=link))["body t"])
        self.rejects(between(self.PAIR, more=link + "- {name: b, writer: q, readers: [p]}"),
                     "p -(z)-> q -(b)-> p")

    def test_a_multiple_survives_rounding(self):
        model = self.model(self.table("32768Hz") + "tasks: [{name: t, period: 1ms, runnables: "
                           "[{name: r, period: 0.01s, wcet: 1cycle}]}]")
        self.assertEqual(model["body t"], "work(1..1)@r/10")

    def test_refusals(self):
        for period in 0, 5, 15:
            self.rejects(between(f"runnables: [{{name: p, period: {period}, wcet: 1}}]"), "multiple")
        self.rejects(between("runnables: [{name: source, wcet: 1}]"), "already")
        self.rejects(between("wcet: 1, " + self.PAIR), "exclude")
        self.rejects("tasks: [{name: t, min_gap: 1s, runnables: [{name: p, period: 2s, wcet: 0}]}]",
                     "only if its task has one")


if __name__ == "__main__":
    main()
