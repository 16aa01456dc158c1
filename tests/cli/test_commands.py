"""What all commands have in common."""
import os
import pty
import re
import subprocess

from harness import PROGRAM, SCENARIOS, Case, main

ENGINE = SCENARIOS / "osek" / "engine-control.yaml"


class Commands(Case):
    def test_every_command_has_help_and_refuses_an_unknown_option(self):
        commands = re.findall(r"^  (\w+)  ", self.tickwise("--help").stdout, re.MULTILINE)
        self.assertIn("run", commands)
        for command in commands:
            self.assertIn(f"Usage: tickwise {command}", self.tickwise(command, "--help").stdout)
            self.assertIn("--quiet", self.tickwise(command, "--quite", status=2).stderr)

    def test_wrong_usage_names_the_remedy(self):
        self.assertIn("Usage", self.tickwise(status=2).stderr)
        self.assertIn("'analyze'", self.tickwise("analyse", status=2).stderr)
        self.assertIn("SCENARIO", self.tickwise("run", status=2).stderr)
        self.assertIn("--seed", self.tickwise("run", ENGINE, "--seed", status=2).stderr)
        self.assertIn("not both", self.tickwise("run", ENGINE, "-o", "x.db", "--no-trace", status=2).stderr)

    def test_a_run_leaves_a_trace_unless_told_not_to(self):
        self.assertEqual(self.tickwise("run", ENGINE, "--no-trace", "--quiet").stdout, "")
        self.assertEqual(list(self.folder.iterdir()), [])
        self.tickwise("run", ENGINE)
        self.assertEqual(list(self.folder.iterdir()), [self.trace])

    def on_a_terminal(self, **environment):
        leader, follower = pty.openpty()
        subprocess.run([PROGRAM, "run", ENGINE, "--no-trace"], stdout=follower, check=True,
                       env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment})
        os.close(follower)
        with open(leader, "rb", buffering=0) as screen:
            shown = b""
            while b"checked." not in shown:
                shown += screen.read(4096)
        return shown

    def test_colour_is_for_terminals_only(self):
        self.assertNotIn("\x1b", self.tickwise("run", ENGINE, "--no-trace").stdout)
        self.assertIn(b"\x1b[", self.on_a_terminal())
        self.assertNotIn(b"\x1b", self.on_a_terminal(NO_COLOR="1"))

    def test_list_names_what_a_scenario_can_choose(self):
        names = {kind: [one["name"] for one in entries] for kind, entries in self.json("list").items()}
        for kind, name in ("kernels", "hsf"), ("protocols", "ctdbp"), ("locks", "msrp"), ("cpus", "pic18f452"):
            self.assertIn(name, names[kind])
            self.assertIn(name, self.tickwise("list", kind).stdout)
        self.assertIn("'kernels'", self.tickwise("list", "kernel", status=2).stderr)


main()
