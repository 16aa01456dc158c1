"""A user's protocol, as C and as a shared object."""
import os
import shutil

from harness import ROOT, SCENARIOS, Case, main

EXAMPLE = SCENARIOS / "plugins" / "triple_buffer.c"
CAMERA = SCENARIOS / "plugins" / "camera.yaml"
USE = ("--protocol", "triple-buffer", "--no-trace")


class Plugins(Case):
    def changed(self, old, new):
        text = EXAMPLE.read_text()
        self.assertIn(old, text)
        return self.write("mine.c", text.replace(old, new).encode())

    def build(self, version=1):
        """Against a copy of the public headers, with nothing else of the project in sight."""
        headers = shutil.copytree(ROOT / "include", self.folder / "include")
        header = headers / "tickwise" / "plugin.h"
        header.write_text(header.read_text().replace("VERSION = 1", f"VERSION = {version}"))
        self.call(*os.environ.get("CC", "cc").split(), "-std=c11", "-Wall", "-Wextra",
                  "-Wconversion", "-Werror", "-shared", "-fPIC", "-I", headers, "-o", "mine.so",
                  shutil.copy(EXAMPLE, self.folder))
        return "mine.so"

    def assert_refused(self, plugin, *words):
        self.refused(CAMERA, *words, arguments=("--plugin", plugin, *USE))

    def test_source_and_shared_object_run_alike(self):
        report = self.json("run", CAMERA, "--plugin", EXAMPLE, *USE)
        self.assertEqual([(signal["protocol"], signal["buffers"], signal["reads"])
                          for signal in report["signals"]], [("triple-buffer", 3, 9)])
        self.assertEqual(self.json("run", CAMERA, "--plugin", self.build(), *USE), report)

    def test_the_oracle_judges_it(self):
        plugin = self.changed("return channel->state[READING];", "return 0;")
        report = self.json("run", CAMERA, "--plugin", plugin, *USE, status=1)
        self.assertEqual(list(report["violations"]), ["torn"])

    def test_its_cost_points_are_priced_by_the_table(self):
        self.write("chip.yaml", {"name": "chip", "clock": "1MHz", "word": 4,
                                 "costs": {"triple-buffer.write_end": 7}})
        self.simulate(CAMERA, "--plugin", EXAMPLE, *USE[:2], "--set", "cpu=chip.yaml")
        self.assertEqual(self.rows("SELECT calls, cycles FROM costs WHERE key LIKE 'triple%'"),
                         [(30, 210)])

    def test_another_version_is_refused(self):
        self.assert_refused(self.build(version=2), "mine.so", "built for version 2",
                            "has version 1", "rebuild")

    def test_the_compiler_speaks_for_itself(self):
        self.assert_refused(self.changed("return SLOTS;", "return SLOT;"), "mine.c:", "SLOT",
                            "does not compile")

    def test_an_incomplete_plugin_is_refused(self):
        for old, new, words in (
                ("TW_PLUGIN(triple_buffer, .buffer = &protocol);", "", "no plugin in it"),
                (".read_begin = read_begin,", "", "`read_begin`"),
                (".buffers = buffers,", "", "no `buffers`"),
                ('.name = "triple-buffer"', '.name = "tccp"', "name of another")):
            self.assert_refused(self.changed(old, new), words)

    def test_what_is_no_plugin_is_refused(self):
        self.assert_refused("missing.c", "missing.c", "cannot read")
        self.assert_refused(self.write("text.so", "hello"), "text.so")


main()
