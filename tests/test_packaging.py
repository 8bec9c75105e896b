"""Each way of shipping solves an example from outside the checkout."""

import shutil
import tempfile
from pathlib import Path

from harness import ROOT, SANITIZED, cases, run, same

EXAMPLE = "share/doc/descent/smtlib-examples/list-append.smt2"


def succeed(*command, **options):
    done = run(command, **options)
    same(done.returncode, 0, done.stdout + done.stderr)
    return done.stdout


def solve_installed(prefix):
    certificate = succeed(prefix / "bin/descent", "--certify", prefix / EXAMPLE, cwd="/")
    same(succeed(prefix / "bin/descent-check", prefix / EXAMPLE, "-", text=certificate, cwd="/"), "accepted: unsat\n")
    assert len(list((prefix / "share/man/man1").iterdir())) == 2


# The packages do not depend on how the tests' own binaries were built, so once is enough.
@cases({} if SANITIZED else {"": ()})
def test_a_fresh_clone_installs_and_packages():
    with tempfile.TemporaryDirectory() as folder:
        clone, target = Path(folder, "clone"), Path(folder, "with space")
        if (ROOT / ".git").exists():
            succeed("git", "clone", "-q", ROOT, clone)
        else:
            shutil.copytree(ROOT, clone, ignore=shutil.ignore_patterns("build"))
        make = ("env", "-u", "MAKEFLAGS", "-u", "BUILD", "make", "-s", "-C", clone, "CFLAGS=-O0")

        succeed(*make, "-j2", "install", f"DESTDIR={target}", "PREFIX=/opt")
        solve_installed(target / "opt")
        succeed(*make, "uninstall", f"DESTDIR={target}", "PREFIX=/opt")
        same([path for path in target.rglob("*") if path.is_file()], [])

        if shutil.which("dpkg-deb"):
            succeed(*make, "deb")
            succeed("dpkg-deb", "--extract", *clone.glob("build/*.deb"), target)
            solve_installed(target / "usr")

        succeed(*make, "starexec")
        succeed("tar", "-xf", *clone.glob("build/*.tgz"), "-C", target)
        problem = Path(folder, "unsat.smt2")
        problem.write_text("(check-sat)" + (ROOT / "smtlib-examples/list-append.smt2").read_text())
        shutil.rmtree(clone)
        done = run(["env", "STAREXEC_MAX_MEM=4096", target / "bin/starexec_run_default", problem, folder], cwd="/")
        same((done.stdout, done.stderr), ("unsat\n", ""))
        assert b"ld-linux" not in (target / "bin/descent").read_bytes()[:4096]
