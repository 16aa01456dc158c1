"""All kernels and plugins compile for two chips, and need nothing there but a port."""
import re

from harness import ROOT, Case, main

SOURCES = sorted(path for folder in ("kernels", "plugins") for path in (ROOT / folder).rglob("*.c")
                 if "ports" not in path.relative_to(ROOT).parts)
# The port, the workload, the compiler's own library, and what C asks of a freestanding platform.
SUPPLIED = re.compile(r"tw_port_|tw_workload_|tw_step_work$|__|mem(cpy|set|move|cmp)$")


class Freestanding(Case):
    def check(self, tools, port, *flags):
        own_headers = self.call(f"{tools}-gcc", "-print-file-name=include").strip()
        self.call(f"{tools}-gcc", *flags, "-std=c11", "-Os", "-ffreestanding", "-nostdinc",
                  "-isystem", own_headers, "-I", port, "-I", ROOT / "include", "-I", ROOT,
                  "-Wall", "-Wextra", "-Werror", "-nostdlib", "-r", "-o", "all.o", *SOURCES)
        symbols = [line.split()[-2:] for line in self.call(f"{tools}-nm", "all.o").splitlines()]
        self.assertIn(["T", "tw_osek_start"], symbols)
        self.assertEqual([name for kind, name in symbols if kind == "U" and not SUPPLIED.match(name)], [])
        return symbols

    def test_cortex_m0(self):
        symbols = self.check("arm-none-eabi", ROOT / "tests/avr/cortex-m", "-mcpu=cortex-m0", "-mthumb")
        self.assertEqual([name for kind, name in symbols if kind in "bBdDC"], [], "mutable globals")

    def test_avr(self):
        self.check("avr", ROOT / "kernels/ports/avr", "-mmcu=avr51")


main()
