"""Builds by different compilers and options give the same rows. Usage: same_rows.py PROGRAM..."""
import sys
from pathlib import Path

from harness import SCENARIOS, Case, main

programs = [Path(argument).resolve() for argument in sys.argv[1:]]
del sys.argv[1:]


class Builds(Case):
    def test_on_every_example(self):
        self.assertGreater(len(programs), 1)
        for path in sorted(set(SCENARIOS.glob("*/*.yaml")) - set(SCENARIOS.glob("cpus/*"))):
            dumps = []
            for program in programs:
                self.tickwise("run", path, "--set", "execution=random", "-o", self.trace, program=program,
                              status=(0, 1))
                dumps.append(self.dump())
            for program, dump in zip(programs[1:], dumps[1:]):
                self.assertTrue(dump == dumps[0], f"{path} differs under {program}")


main()
