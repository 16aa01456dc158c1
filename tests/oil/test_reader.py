"""OIL as people write it gives the same system, and what is wrong is named with its place."""
from harness import Case, main

PLAIN = """OIL_VERSION = "2.5";
CPU cpu {
    OS os { STATUS = EXTENDED; };
    APPMODE std {};
    COUNTER SystemCounter { MAXALLOWEDVALUE = 1000; TICKSPERBASE = 1; MINCYCLE = 1; };
    TASK a { PRIORITY = 10; SCHEDULE = NON; ACTIVATION = 1; AUTOSTART = FALSE; };
    TASK b { PRIORITY = 16; SCHEDULE = FULL; ACTIVATION = 1; AUTOSTART = TRUE { APPMODE = std; }; };
    ALARM x { COUNTER = SystemCounter; ACTION = ACTIVATETASK { TASK = a; };
              AUTOSTART = TRUE { APPMODE = std; ALARMTIME = 3; CYCLETIME = 20; }; };
};
"""
SYSTEM = [("a", 10, 20_000_000, 3_000_000), ("b", 16, None, 0)]
ALARM = "ALARM x { COUNTER = SysTick; ACTION = ACTIVATETASK { TASK = a; }; AUTOSTART = TRUE { %s }; };"
TIMED = ALARM % "ALARMTIME = 3; CYCLETIME = 20;"
B = "TASK b { PRIORITY = 16; AUTOSTART = TRUE; };"

SPELLINGS = {
    "plain": PLAIN,
    "no version, mode or counter": f"CPU c {{ TASK a {{ PRIORITY = 10; }}; {B} {TIMED} }};",
    "FreeOSEK": PLAIN.replace("CPU cpu", "OSEK OSEK").replace(";", ""),
    "lower case": PLAIN.replace("TASK", "task").replace("PRIORITY", "Priority").replace("TRUE", "true"),
    "numbers": PLAIN.replace("16", "0x10").replace("= 20", "= 20UL").replace("= 3", "= +3"),
    "descriptions": PLAIN.replace(";", ' : "a; {note}";'),
    "comments": PLAIN.replace(";", "; /* TASK c {\n */ // };\n"),
    "split objects": f"""CPU c {{ TASK a {{}}; TASK b {{ PRIORITY = 16; }}; {ALARM % "ALARMTIME = 3;"} }};
        CPU d {{ TASK a {{ PRIORITY = 10; }}; {B} ALARM x {{ AUTOSTART = TRUE {{ CYCLETIME = 20; }}; }}; }};""",
    "defaults": f"""
        IMPLEMENTATION one {{ TASK {{ UINT32 [1..99] PRIORITY = 1; ENUM [NON, FULL] SCHEDULE = NO_DEFAULT; }};
            ALARM {{ BOOLEAN [TRUE {{ UINT32 CYCLETIME = 20; APPMODE_TYPE APPMODE[]; }}, FALSE] AUTOSTART; }}; }};
        CPU c {{ TASK a; {B} {ALARM % "ALARMTIME = 3;"} }};
        IMPLEMENTATION two {{ TASK {{ UINT32 WITH_AUTO PRIORITY = 10; }}; }};""",
    "macros and conditions": "#define BASE (16)\n#define MAX(a, b) a\n#ifndef BASE\n#error no\n#elif !defined(X)\n"
                             + PLAIN.replace("16", "BASE") + "#else\nnonsense\n#endif\n",
    "CRLF": PLAIN.replace("\n", "\r\n").encode(),
    "a byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16": PLAIN.encode("utf-16"),
    "Windows-1252": ("// Z\u00fcndung\n" + PLAIN).encode("cp1252"),
    "Shift-JIS": ("/* \u30bf\u30b9\u30af\u8868 */\n" + PLAIN).encode("shift_jis"),
    "wide spaces": PLAIN.replace("    ", "\u3000\u00a0"),
}


def cpu(objects):
    return f"CPU c {{\nTASK a {{ PRIORITY = 1; }};\n{objects}\n}};"


def many(pattern, count):
    return "".join(pattern.replace("@", str(i)) for i in range(count))


class Reader(Case):
    def system(self, text, *arguments):
        self.write("app.oil", text)
        self.notes = self.tickwise("run", "app.oil", "--set", "tasks.a.wcet=1ms", "--set", "tasks.b.wcet=1ms",
                                   *arguments).stderr
        return self.rows("SELECT task, priority, period_ns, offset_ns FROM tasks")

    def rejects(self, text, *words):
        self.refused(self.write("app.oil", text), *words, command="analyze")

    def test_spellings(self):
        for way, text in SPELLINGS.items():
            with self.subTest(way):
                self.assertEqual(self.system(text), SYSTEM)
                self.assertEqual(self.notes, "")

    def test_a_file_without_tasks_lists_none(self):
        self.write("app.oil", "CPU c { OS o; ISR i { CATEGORY = 2; }; };")
        self.assertIn("No verdict", self.tickwise("analyze", "app.oil").stdout)
        self.assertRegex(self.tickwise("analyze", "app.oil", "--json").stdout, r'"tasks": *\[\s*\]')

    def test_what_belongs_to_a_vendor_gets_one_note(self):
        text = PLAIN.replace("STATUS =", r'BUILD = TRUE { DIR = "C:\tools\"; CC = GCC { FLAG = "-D\"x\" "; }; }; STATUS =')
        text = text.replace("SCHEDULE =", "STACK = PRIVATE { SIZE = 1.5e3; }; SCHEDULE =")
        self.assertEqual(self.system(text + "CPU c { MESSAGE m { TASK = nobody; }; };"), SYSTEM)
        self.assertRegex(self.notes, r"\Aapp.oil:\d+:\d+: note: ignored[^\n]*MESSAGE, BUILD, STACK\n\Z")

    def test_a_slip_is_not_taken_for_a_vendor_s_word_in_silence(self):
        self.system(PLAIN.replace("SCHEDULE = NON", "SHEDULE = NON"))
        self.assertIn("SHEDULE is ignored; did you mean SCHEDULE?", self.notes)

    def test_includes(self):
        self.write("parts/b.oil", f'#include "a.oil"\nCPU c {{ {B} }};')
        self.write("parts/a.oil", "CPU c { TASK a { PRIORITY = 10; }; };")
        self.write("vendor/alarm.oil", TIMED)
        text = '#include "parts\\b.oil"\n#includeifexists "absent.oil"\nCPU c {\n#include <alarm.oil>\n};'
        self.assertEqual(self.system(text, "-I", "vendor"), SYSTEM)
        self.rejects(text, "app.oil:4:10:", "alarm.oil", "-I DIR")
        self.write("parts/a.oil", "CPU c { TASK a { PRIORITY = high; }; };")
        self.refused(self.folder / "app.oil", "parts/a.oil:1:29:", command="analyze", arguments=["-Ivendor"])

    def test_mistakes(self):
        for text, *words in [
                ("", "no objects"),
                ("tasks: []", ":1:1:", "expected CPU"),
                ("CPU c { TASK a {", ":1:16:", "no closing '}'"),
                (cpu("/* open"), ":3:1:", "no closing */"),
                (cpu('OS o { X = "open; };'), ":3:12:", 'no closing "'),
                (cpu("TASK b { PRIORITY 2; };"), ":3:19:", "'=' after PRIORITY"),
                (cpu("TASK b;"), ":3:6:", "has no PRIORITY"),
                (cpu("TASK a { PRIORITY = 2; };"), ":3:21:", "but 1 at"),
                (cpu("TASK b { PRIORITY = -1; };"), "whole number"),
                (cpu("TASK b { PRIORITY = 010; };"), "octal"),
                (cpu("TASK a { SCHEDULE = FUL; };"), "did you mean 'FULL'"),
                (cpu("RESOURCE lock; TASK a { RESOURCE = lok; };"), "did you mean 'lock'"),
                (cpu("COUNTER wheel; ALARM x { COUNTER = whel; ACTION = ACTIVATETASK { TASK = a; }; };"), "'wheel'"),
                (cpu("ALARM x { COUNTER = c; };"), "has no ACTION"),
                (cpu('ALARM x { COUNTER = c; ACTION = ALARMCALLBACK { ALARMCALLBACKNAME = "f();"; }; };'), "C allows"),
                (cpu("COUNTER c; ALARM x { COUNTER = c; ACTION = INCREMENTCOUNTER { COUNTER = c; }; };"), "loop"),
                (cpu(many("RESOURCE r@ { RESOURCEPROPERTY = INTERNAL; }; TASK a { RESOURCE = r@; };", 2)), "only one"),
                (cpu("RESOURCE r { RESOURCEPROPERTY = LINKED { LINKEDRESOURCE = s; }; };"
                     "RESOURCE s { RESOURCEPROPERTY = LINKED { LINKEDRESOURCE = r; }; };"), "go round"),
                (cpu("RESOURCE r { RESOURCEPROPERTY = LINKED { LINKEDRESOURCE = r; }; };"), "itself"),
                (cpu("RESOURCE r; ISR i { CATEGORY = 1; RESOURCE = r; };"), "CATEGORY = 2"),
                (cpu("#if A > 1\n#endif"), "cpp"),
                (cpu("#ifdef A"), ":3:2:", "no #endif"),
                (cpu("# a comment"), "begins with //"),
                (cpu('#include "app.oil"'), "include itself")]:
            with self.subTest(text):
                self.rejects(text, *words)

    def test_limits(self):
        self.write("empty.oil", "")
        for make, limit in [
                (lambda n: cpu(many("TASK t@ { PRIORITY = @; };", n - 1)), 1000),
                (lambda n: cpu(many("ISR i@;", n)), 250),
                (lambda n: cpu(many("APPMODE m@;", n)), 32),
                (lambda n: cpu(many("EVENT e@; TASK a { EVENT = e@; };", n)), 32),
                (lambda n: cpu(f"TASK a {{ ACTIVATION = {n}; }};"), 255),
                (lambda n: cpu(f"TASK b {{ PRIORITY = {n}; }};"), 1_000_000_000),
                (lambda n: cpu("OS o {" + "X = Y {" * (n - 2) + "}" * (n - 1)), 32),
                (lambda n: cpu("#if 1\n" * n + "#endif\n" * n), 16),
                (lambda n: cpu(many("#define M@ 1\n", n)), 1000),
                (lambda n: cpu('#include "empty.oil"\n' * n), 1000)]:
            with self.subTest(make(3)):
                self.tickwise("analyze", self.write("app.oil", make(limit)))
                self.rejects(make(limit + 1), str(limit))

    def test_macros_that_multiply_are_refused(self):
        doubling = "#define M0 ;\n" + "".join(f"#define M{i + 1} {f'M{i} ' * 8}\n" for i in range(12))
        self.rejects(doubling + "M12", "500000 tokens")


if __name__ == "__main__":
    main()
