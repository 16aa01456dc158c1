"""`verify` passes the built-in protocols, and finds the faults of damaged ones."""
from harness import ROOT, SCENARIOS, Case, main

BUFFERS = ROOT / "plugins" / "buffers"
PRINTED = SCENARIOS / "plugins" / "chen_sr_printed.c"
EXAMPLE = SCENARIOS / "plugins" / "triple_buffer.c"
SMALL = ("--readers", 1, "--instances", 1)


class Verify(Case):
    def damaged(self, source, name, *changes):
        """Arguments that verify a changed copy of a protocol's file."""
        text = source.read_text().replace('#include "', f'#include "{source.parent}/')
        for old, new in zip(changes[::2], changes[1::2]):
            self.assertIn(old, text)
            text = text.replace(old, new)
        text = text.replace('.name = "', '.name = "my-')
        return f"my-{name}", "--plugin", self.write("mine.c", text.encode())

    def failure(self, *arguments):
        return self.json("verify", *arguments, status=1)["failure"]


class BuiltIn(Verify):
    def test_each_keeps_its_promise(self):
        promises = {
            "flow": "dbp ltdbp ctdbp ctdbp-suspend tccp double-buffer chen-sr rate-transition",
            "consistency": "chen nbw msrp"}
        for promise, names in promises.items():
            for name in names.split():
                report = self.json("verify", name, "--writes", 3)
                self.assertEqual((report["verdict"], report["checked"]), ("pass", promise))
                self.assertGreater(report["states"], 100)

    def test_a_bare_copy_tears(self):
        text = self.tickwise("verify", "shared", status=1).stdout
        self.assertIn("writes the first half of instance 1 into slot 0", text)
        self.assertIn("FAIL: torn: reader 1 got half of instance 0 and half of instance 1", text)

    def test_no_buffer_is_spare(self):
        for name, buffers in (("ltdbp", 2), ("ctdbp", 2), ("chen", 2), ("chen-sr", 3)):
            self.assertIn(self.failure(name, *SMALL, "--delay", 1, "--buffers", buffers)["kind"],
                          ("kernel-error", "flow", "torn"))

    def test_a_pass_states_its_bounds(self):
        text = self.tickwise("verify", "ltdbp", "--writes", 2).stdout
        for words in ("1 core", "2 writes", "2 readers", "delays up to 1", "sequential consistency"):
            self.assertIn(words, text)

    def test_bad_usage(self):
        for arguments, words in ((["chne"], "did you mean 'chen'"),
                                 (["tccp", "--cores", 2], "one core only"),
                                 (["chen", "--readers", 9], "readers")):
            self.assertIn(words, self.tickwise("verify", *arguments, status=2).stderr)


class Faults(Verify):
    def test_algorithm_3_as_printed_races_across_cores_only(self):
        printed = ("chen-sr-printed", "--plugin", PRINTED)
        failure = self.failure(*printed, "--cores", 2)
        self.assertIn(failure["kind"], ("flow", "torn"))
        self.assertIn("on another core, with delay 1", failure["setup"])
        self.assertIn(("reader 1", "reader_activate", True),
                      [(step["actor"], step["operation"], "swaps" in step["action"])
                       for step in failure["steps"]])
        self.tickwise("verify", *printed, "--cores", 1)

    def test_marking_previous_mends_it(self):
        self.tickwise("verify", *SMALL, *self.damaged(
            PRINTED, "chen-sr-printed", "reader_count + 2;", "reader_count + 3;",
            "in_use[channel->state[LATEST]] =",
            "in_use[channel->state[PREVIOUS]] = in_use[channel->state[LATEST]] ="))
        self.tickwise("verify", "chen-sr", *SMALL, "--writes", 6)

    def test_ctdbp_releasing_without_atomicity(self):
        failure = self.failure(*self.damaged(BUFFERS / "ctdbp.c", "ctdbp-suspend",
                                             "tw_mask mask = tw_port_mask();", "",
                                             "tw_port_unmask(mask);", ""))
        operations = [step["operation"] for step in failure["steps"]]
        self.assertIn(("reader_finish", "writer_activate"), zip(operations, operations[1:]))

    def test_a_writer_that_does_not_help(self):
        self.assertEqual(self.failure(*self.damaged(
            BUFFERS / "chen.c", "chen", "reader < channel->reader_count; reader++)\n        tw_port_c",
            "false; reader++)\n        tw_port_c"))["kind"], "torn")

    def test_a_reader_that_waits_for_the_writer_it_has_preempted(self):
        self.assertEqual(self.failure("nbw", "--buffers", 1)["kind"], "deadlock")


class Users(Verify):
    def example(self, *changes):
        return self.damaged(EXAMPLE, "triple-buffer", *changes)

    def test_the_example_passes(self):
        report = self.json("verify", "triple-buffer", "--plugin", EXAMPLE)
        self.assertEqual((report["bounds"]["readers"], report["plain_accesses"]), (1, True))

    def test_a_race_that_bypasses_the_port(self):
        failure = self.failure(*self.example(
            "tw_port_load(&channel->state[SPARE])", "channel->state[SPARE]",
            "!tw_port_compare_and_swap(&channel->state[SPARE], spare, offer)",
            "channel->state[SPARE] = offer, false"))
        self.assertEqual(failure["kind"], "torn")

    def test_code_that_breaks_the_rules(self):
        returning = "return channel->state[WRITING];"
        for code, words in (("return 3;", "returned slot 3"),
                            ("channel->state[40] = 1; return 0;", "outside its state"),
                            ("static tw_word turn; return ++turn % 3;", "no globals"),
                            ("tw_port_mask(); return 0;", "without restoring"),
                            ('TW_FAULT(TW_NOBODY, "my words"); return 0;', "my words")):
            failure = self.failure(*self.example(returning, code))
            self.assertEqual(failure["kind"], "kernel-error")
            self.assertIn(words, failure["detail"])

    def test_a_crash_or_a_hang_is_no_verdict(self):
        for code, words in (("__builtin_trap();", "crashed"), ("for (;;) {}", "in a loop")):
            plugin = self.example("return channel->state[WRITING];", code)
            self.assertIn(words, self.tickwise("verify", *plugin, status=3).stderr)

    def test_a_protocol_that_serves_nothing_does_not_pass(self):
        idle = self.example("return SLOTS;", "return 0;")
        self.assertIn("nothing was checked", self.tickwise("verify", *idle, status=3).stderr)


main()
