"""The REPL, through a pseudo-terminal."""

import os
import pty
import select
import signal
import tempfile
import termios
import time
from contextlib import contextmanager

from harness import PATIENCE, SOLVER, pigeons, same

UP, CONTROL_C, CONTROL_D = "\x1b[A", "\x03", "\x04"


class Terminal:
    def __init__(self, home):
        self.pid, self.descriptor = pty.fork()
        if not self.pid:
            os.execve(SOLVER, [str(SOLVER)], {"HOME": home, "TERM": "xterm", "LC_ALL": "C.UTF-8"})
        self.unread = ""

    def expect(self, text):
        """Returns what came before the text."""
        while text not in self.unread:
            assert select.select([self.descriptor], [], [], PATIENCE)[0], f"no {text!r} in {self.unread!r}"
            self.unread += os.read(self.descriptor, 65536).decode(errors="replace").replace("\r\n", "\n")
        before, _, self.unread = self.unread.partition(text)
        return before

    def type(self, keys):
        os.write(self.descriptor, keys.encode())

    def at(self, prompt, keys):
        """Types once the line editor has taken over the terminal."""
        before = self.expect(prompt)
        while termios.tcgetattr(self.descriptor)[3] & termios.ICANON:
            time.sleep(0.01)
        self.type(keys)
        return before

    def enter(self, keys):
        return self.at("descent> ", keys)

    def leave(self):
        self.enter(CONTROL_D)
        status, self.pid = os.waitpid(self.pid, 0)[1], None
        return os.waitstatus_to_exitcode(status)


@contextmanager
def terminal(home=None):
    with tempfile.TemporaryDirectory() as own:
        screen = Terminal(home or own)
        try:
            yield screen
        finally:
            if screen.pid:
                os.kill(screen.pid, signal.SIGKILL)
            os.close(screen.descriptor)


def test_continuation_and_end_of_input():
    with terminal() as screen:
        screen.enter("(assert\n")
        screen.at("...> ", "false) (check-sat)\n")
        screen.expect("\nunsat\n")
        same(screen.leave(), 0)


def test_completion():
    with terminal() as screen:
        screen.enter("(declare-c\t a-long-name Bool)\n")
        screen.enter("(ass\t (not a-l\t))(check-sat)(get-v\t (a-lo\t))\n")
        screen.expect("((a-long-name false))")
        screen.enter("(get-unsat-\t")
        screen.expect("get-unsat-core  get-unsat-assumptions")


def test_history_outlives_the_process():
    with tempfile.TemporaryDirectory() as home:
        with terminal(home) as screen:
            screen.enter("(get-info :name)\n")
            screen.leave()
        with terminal(home) as screen:
            screen.enter(UP + "\n")
            screen.expect('(:name "descent")')


def test_error_has_a_caret():
    with terminal() as screen:
        screen.enter("(assert (not oops))\n")
        screen.expect("unknown symbol oops\")\n  (assert (not oops))\n               ^\n")


def test_help():
    with terminal() as screen:
        screen.enter("(help)\n")
        screen.expect("(get-proof :dot)")


def test_control_c_drops_the_input():
    with terminal() as screen:
        screen.enter("(assert false\n")
        screen.at("...> ", "junk")
        screen.expect("junk")
        time.sleep(0.1)
        screen.type(CONTROL_C)
        screen.enter("(check-sat)\n")
        screen.expect("\nsat\n")


def test_progress_line_and_control_c_in_a_query():
    with terminal() as screen:
        query = pigeons(12).replace("(assert", "\n(assert").replace("(declare", "\n(declare").split("\n")
        for start in range(0, len(query), 20):
            screen.enter("".join(query[start:start + 20]) + "\n")
        screen.enter("(check-sat)\n")
        screen.expect("searching for 1 s")
        screen.type(CONTROL_C)
        screen.expect("unknown\n")
        same(screen.leave(), 0)
