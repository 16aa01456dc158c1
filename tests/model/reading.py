"""Looks at the model that the reader makes, through describe.c."""
import os
from pathlib import Path

from harness import ROOT, Case

DESCRIBE = Path(os.environ.get("DESCRIBE", ROOT / "build" / "tests" / "model" / "describe"))
TASK = "tasks: [{name: a, period: 10ms, wcet: 1ms}]\n"


class ReaderCase(Case):
    def describe(self, scenario, *arguments, **options):
        return self.tickwise(self.scenario(scenario), *arguments, program=DESCRIBE, **options)

    def model(self, scenario, *arguments):
        """Each line of the summary by its title, such as "task a"."""
        lines = self.describe(scenario, *arguments).stdout.splitlines()
        return {title: rest.strip() for title, _, rest in (line.partition(":") for line in lines)}

    def has(self, line, *phrases):
        for phrase in phrases:
            self.assertIn(f" {phrase} ", f" {line} ")

    def rejects(self, scenario, *words, arguments=(), **options):
        """There is exactly one message, and it has all the words."""
        with self.subTest(words=words):
            errors = self.describe(scenario, *arguments, status=2, **options).stderr
            self.assertEqual(len(errors.splitlines()), 1, errors)
            for word in words:
                self.assertIn(word, errors)

    def table(self, clock, name="chip.yaml"):
        self.write(name, f"{{name: chip, clock: {clock}, word: 1}}")
        return f"cpu: {name}\n"
