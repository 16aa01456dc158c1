"""Runs the program in a real terminal: a tmux server of the test's own."""
import os
import re
import shlex
import subprocess
import time

from harness import PROGRAM, Case

PATIENCE_S = 120  # against hangs; a test waits only until the screen is as expected

# The viewer has a process of its own, so that the shell around it can report how it ended.
SCRIPT = """
trap : INT QUIT
ulimit -c 0
echo before
stty -g >modes.before
sh -c 'echo $$ >pid; exec "$@"' - "$@"
status=$?
stty -g >modes.after
echo "status $status"
read -r line
"""


class Terminal(Case):
    servers = 0

    def tmux(self, *arguments):
        return subprocess.run(["tmux", "-u", "-f", os.devnull, "-S", self.socket, *map(str, arguments)],
                              cwd=self.folder, check=True, capture_output=True, encoding="utf-8",
                              env={**os.environ, "LC_ALL": "C.UTF-8", "SHELL": "/bin/sh"}).stdout

    def start(self, *arguments, size=(80, 24), until="q quit", **variables):
        self.servers += 1
        self.socket = self.folder / f"tmux{self.servers}"
        variables = {"TERM": "screen", "LC_ALL": "C.UTF-8", "NO_COLOR": "", **variables}
        words = ["exec", "env", *(f"{key}={value}" for key, value in variables.items()),
                 "sh", self.write("view.sh", SCRIPT), PROGRAM, "view", *arguments]
        self.tmux("new-session", "-d", "-x", size[0], "-y", size[1], shlex.join(map(str, words)))
        self.addCleanup(subprocess.run, ["tmux", "-S", self.socket, "kill-server"], capture_output=True)
        return self.expect(until)

    def screen(self, *options):
        return self.tmux("capture-pane", "-p", *options)

    def expect(self, *patterns):
        """Waits for a screen that matches all the patterns."""
        deadline = time.monotonic() + PATIENCE_S
        while time.monotonic() < deadline:
            screen = self.screen()
            if all(re.search(pattern, screen, re.MULTILINE) for pattern in patterns):
                return screen
            time.sleep(0.02)
        self.fail(f"{patterns} are not all on the screen:\n{screen}")

    def press(self, *keys):
        self.tmux("send-keys", *keys)

    def type(self, text):
        self.tmux("send-keys", "-l", "--", text)

    def mouse(self, *events):
        """Each is (button, column, row): 0 is a press, 3 a release, and 64 and 65 the wheel."""
        data = b"".join(b"\033[M" + bytes([32 + button, 33 + column, 33 + row])
                        for button, column, row in events)
        self.tmux("send-keys", "-H", *(f"{byte:02x}" for byte in data))

    def click(self, column, row):
        self.mouse((0, column, row), (3, column, row))

    def click_on(self, text):
        row, line = next((row, line) for row, line in enumerate(self.screen().splitlines())
                         if text in line)
        self.click(line.index(text), row)

    def send_signal(self, number):
        os.kill(int((self.folder / "pid").read_text()), number)

    def assert_restored(self, status):
        self.expect("^before", f"status {status}$")
        self.assertEqual(self.tmux("display", "-p", "#{alternate_on} #{cursor_flag} #{mouse_any_flag}"),
                         "0 1 0\n")
        self.assertEqual((self.folder / "modes.after").read_text(),
                         (self.folder / "modes.before").read_text())
