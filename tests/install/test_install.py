"""`meson install` into a staging folder that is then moved, and what a user does with the result."""
import json
import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

from harness import PROGRAM, ROOT, Case, main

BUILD = Path(os.environ.get("BUILD", PROGRAM.parent))
OPTIONS = {option["name"]: option["value"] for option in
           json.loads((BUILD / "meson-info" / "intro-buildoptions.json").read_text())}


def output(*words, **options):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


class Installed(Case):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        stage = Path(folder.name, "stage")
        output("meson", "install", "-C", BUILD, "--no-rebuild", env=os.environ | {"DESTDIR": stage})
        cls.stage = stage.rename(Path(folder.name, "moved here"))
        cls.program = cls.place("bindir") / "tickwise"
        cls.data = cls.place("datadir") / "tickwise"
        cls.examples = cls.data / "scenarios"

    @classmethod
    def place(cls, option):
        return cls.stage / Path(OPTIONS["prefix"], OPTIONS[option]).relative_to("/")

    def tickwise(self, *arguments, **options):
        return super().tickwise(*arguments, **{"program": self.program} | options)

    def passes(self, *arguments):
        self.assertIn("PASS", self.tickwise("run", *arguments).stdout)

    def commands(self):
        """The options of each command, as its help gives them."""
        names = re.findall(r"^ *([a-z]+)  +[A-Z]", self.tickwise("--help").stdout, re.M)
        self.assertIn("run", names)
        return {name: re.findall(r"^ *(?:-\w, )?(--[a-z-]+)", self.tickwise("help", name).stdout
                                 .split("\n\n", 2)[2].split("\n\n")[-1], re.M) for name in names}

    def test_nothing_leads_back_to_the_sources(self):
        self.assertEqual([path for path in self.stage.rglob("*")
                          if path.is_symlink() or path.name == "meson.build"], [])

    def test_examples(self):
        for example in "osek/engine-control", "network/brake-by-wire", "ct/sieve":
            with self.subTest(example):
                self.passes(self.examples / f"{example}.yaml")

    def test_an_osek_application(self):
        self.passes(self.examples / "osek/wiper.oil", self.examples / "osek/wiper.c", "--duration", "50ms")

    def test_a_plugin_as_source(self):
        self.passes(self.examples / "plugins/camera.yaml", "--protocol", "triple-buffer",
                    "--plugin", self.examples / "plugins/triple_buffer.c")

    def test_a_plugin_built_with_pkg_config(self):
        (self.folder / "stage").symlink_to(self.stage)
        flags = output("pkg-config", "--cflags", "--keep-system-cflags", "tickwise",
                       env=os.environ | {"PKG_CONFIG_LIBDIR": self.place("datadir") / "pkgconfig",
                                         "PKG_CONFIG_SYSROOT_DIR": self.folder / "stage"})
        self.assertIn("/stage/", flags)
        output("cc", "-shared", "-fPIC", *shlex.split(flags), "-o", self.folder / "mine.so",
               self.examples / "plugins/triple_buffer.c")
        self.assertIn("triple-buffer", self.tickwise("list", "--plugin", "mine.so").stdout)

    def test_generate_writes_what_it_writes_from_the_sources(self):
        for folder, program in ("installed", self.program), ("built", PROGRAM):
            self.tickwise("generate", self.examples / "avr/osek.yaml", "--target", "avr", "-o", folder,
                          program=program)
        self.assertTrue((self.folder / "installed/kernels/ports/avr/context.S").exists())
        output("diff", "-r", "installed", "built", cwd=self.folder)

    def test_a_generated_osek_application_runs(self):
        self.tickwise("generate", self.examples / "functions/servo.yaml", "--target", "osek", "-o", "app")
        self.passes("app/app.yaml")

    def test_headers_and_docs_are_whole(self):
        output("diff", "-r", ROOT / "include/tickwise", self.place("includedir") / "tickwise")
        output("diff", "-r", ROOT / "docs", self.place("datadir") / "doc/tickwise/docs")

    def test_a_link_to_the_program(self):
        (self.folder / "link").symlink_to(self.program)
        self.assertIn("pic18f452", self.tickwise("list", "cpus", program=self.folder / "link").stdout)

    def test_a_stranger_named_source_beside_the_program(self):
        stranger = self.program.with_name("source")
        stranger.mkdir()
        self.addCleanup(stranger.rmdir)
        self.assertIn("pic18f452", self.tickwise("list", "cpus").stdout)

    def test_the_man_page_has_every_command_and_option(self):
        page = self.place("mandir") / "man1/tickwise.1"
        text = re.sub(".\b", "", output("mandoc", "-Tascii", "-Werror,stop", page))
        shared = text[text.index("\nSCENARIO OPTIONS"):]
        sections = {section.split()[0]: section for section in re.split(r"\n   tickwise ", text)[1:]}
        for name, options in self.commands().items():
            for option in options:
                self.assertRegex(sections[name] + shared, rf" {option}\s", name)

    def test_the_man_page_has_every_variable_of_ours(self):
        page = self.tickwise("--man-page").stdout
        names = {name for folder in ("sim", "viz") for path in (ROOT / folder).rglob("*.c")
                 for name in re.findall(r'getenv\("(TICKWISE_\w+)"', path.read_text())}
        self.assertTrue(names)
        self.assertEqual({name for name in names if name not in page}, set())

    def completions(self, *words):
        script = ('source "$0"; COMP_WORDS=(tickwise "$@"); COMP_CWORD=$#; _tickwise; '
                  'printf "%s\\n" "${COMPREPLY[@]}"')
        found = output("bash", "-c", script, self.place("datadir") / "bash-completion/completions/tickwise",
                       *words, cwd=self.folder)
        return sorted(filter(None, found.splitlines()))

    def test_bash_completes_every_command_and_option(self):
        commands = self.commands()
        self.assertEqual(self.completions(""), sorted([*commands, "help"]))
        for name, options in commands.items():
            self.assertEqual(self.completions(name, "--"), sorted(options))

    def test_bash_completes_values(self):
        self.write("my model.yaml", "")
        self.write("my folder/file", "")
        for words, expected in [(("--v",), ["--version"]),
                                (("help", "ru"), ["run"]),
                                (("run", "my"), ["my folder", "my model.yaml"]),
                                (("run", "--json", "my m"), ["my model.yaml"]),
                                (("run", "-I", "my"), ["my folder"]),
                                (("run", "--seed", ""), []),
                                (("run", "--protocol", "tc"), ["tccp"]),
                                (("run", "--protocol", "=", "tc"), ["tccp"]),
                                (("verify", "lt"), ["ltdbp"]),
                                (("list", ""), ["cpus", "kernels", "locks", "protocols"])]:
            with self.subTest(words):
                self.assertEqual(self.completions(*words), expected)

    def test_the_debian_package_has_the_version_of_the_program(self):
        version = self.tickwise("--version").stdout.split()[1]
        self.assertRegex((ROOT / "debian/changelog").read_text(), rf"^tickwise \({re.escape(version)}\) ")


if __name__ == "__main__":
    main()
