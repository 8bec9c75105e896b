"""Running the two programs, for the tests."""

import os
import select
import subprocess
import tempfile
import threading
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("BUILD", "build")
SOLVER, CHECKER = BUILD / "descent", BUILD / "descent-check"
SANITIZED = bool(os.environ.get("SANITIZED"))
# Only so that a hang fails instead of blocking the run.
PATIENCE = int(os.environ.get("PATIENCE", "300"))

LISTS = """(declare-sort L 0) (declare-heap (L L))
(define-fun-rec ls ((a L) (b L)) Bool
  (or (and (= a b) emp) (exists ((u L)) (sep (pto a u) (ls u b)))))
(declare-const x L) (declare-const y L) (declare-const z L)
"""


def cases(table):
    """Makes one test of each entry: a name and the tuple of arguments."""
    def mark(function):
        function.cases = dict(table)
        return function
    return mark


def files(folder, pattern="*.smt2"):
    paths = sorted((ROOT / folder).glob(pattern))
    assert paths, f"nothing in {folder}"
    return {path.stem: (path,) for path in paths}


def scaled(count):
    return max(1, count * int(os.environ.get("EFFORT", "100")) // 100)


def same(actual, expected, context=""):
    assert actual == expected, f"got {actual!r}\nnot {expected!r}\n{context}"


def as_bytes(text):
    return text.encode() if isinstance(text, str) else text


def run(command, text=b"", **options):
    done = subprocess.run([str(word) for word in command], input=as_bytes(text), capture_output=True,
                          timeout=PATIENCE, **options)
    done.stdout, done.stderr = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
    assert done.returncode >= 0 and "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, \
        f"{command} crashed: {done.stderr}\n{text[:3000]}"
    return done


def solve(script, *flags):
    done = run([SOLVER, *flags], script)
    same(done.stderr, "", script[:3000])
    return done.stdout


def responses(script, *flags):
    return solve(script, *flags).splitlines()


def check(problem, certificate):
    """The checker's exit status and message."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(as_bytes(problem))
        file.flush()
        done = run([CHECKER, file.name, "-"], certificate)
    return done.returncode, (done.stdout + done.stderr).strip()


def certified(problem, *flags):
    """The answer to a problem with one check-sat, once the checker has accepted its evidence."""
    output = solve(problem, "--certify", *flags)
    answer = output.partition("\n")[0]
    if answer != "unknown":
        same(check(problem, output), (0, f"accepted: {answer}"), f"{problem[:5000]}\n{output[:5000]}")
    return answer


def entails(left, right, definitions=LISTS):
    return f"{definitions}(assert {left})\n(assert (not {right}))\n(check-sat)\n"


def pigeons(holes):
    """A query that no solver of this kind finishes."""
    names = [[f"p{i}_{j}" for j in range(holes)] for i in range(holes + 1)]
    return "".join([*(f"(declare-const {name} Bool)" for row in names for name in row),
                    *(f"(assert (or {' '.join(row)}))" for row in names),
                    *(f"(assert (not (and {a[j]} {b[j]})))"
                      for j in range(holes) for a in names for b in names if a < b)])


class Pipe:
    """The solver as a client sees it."""

    def __init__(self, *flags):
        self.process = subprocess.Popen([SOLVER, *flags], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.watchdog = threading.Timer(PATIENCE, self.process.kill)

    def __enter__(self):
        self.watchdog.start()
        return self

    def __exit__(self, *_):
        self.watchdog.cancel()
        self.process.kill()
        self.process.wait()

    def tell(self, text):
        self.process.stdin.write(text)
        self.process.stdin.flush()

    def ask(self, text):
        self.tell(text)
        return self.process.stdout.readline().rstrip("\n")

    def has_output(self, seconds):
        return bool(select.select([self.process.stdout], [], [], seconds)[0])

    def resident_kilobytes(self):
        return int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") // 1024
