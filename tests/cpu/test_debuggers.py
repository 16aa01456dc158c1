"""valgrind and gdb understand the tasks' stacks."""
from harness import PROGRAM, SCENARIOS, Case, main

RUN = (PROGRAM, "run", SCENARIOS / "osek" / "engine-control.yaml", "--no-trace", "--quiet")


class Debuggers(Case):
    def test_valgrind_sees_no_error_and_no_strange_switch(self):
        done = self.tickwise("--error-exitcode=9", "--leak-check=full", *RUN, program="valgrind")
        self.assertNotIn("switching stacks", done.stderr)

    def test_a_backtrace_in_a_task_ends_at_its_entry(self):
        done = self.tickwise("-nx", "-batch", "-ex", "break *tw_step_write", "-ex", "run", "-ex", "backtrace",
                             "--args", *RUN, program="gdb")
        frames = [line for line in done.stdout.splitlines() if line.startswith("#")]
        self.assertIn("tw_osek_sr_task", frames[-2])
        self.assertIn("tw_stack_launch", frames[-1])


main()
