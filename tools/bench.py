#!/usr/bin/env python3
"""Measure descent on folders of .smt2 problems, one row for each folder, and draw a cactus plot.

A problem is sent on standard input without its set-info commands and with one final check-sat.
It counts as solved if the checker accepts the evidence. Times are wall times of a whole process,
without --certify. Where cvc5 and z3 are installed and can read a problem, they run beside it.
"""

import argparse
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from threading import Timer
from typing import Iterator, NamedTuple, Optional

from cactus import cactus_plot

TOKEN = re.compile(r';[^\n]*|\|[^|]*\||"[^"]*"|[()]|[^\s()|";]+')
PEERS = {"cvc5": ["cvc5", "--lang=smt2"], "z3": ["z3", "-in"]}


class Run(NamedTuple):
    output: str
    seconds: float

    @property
    def answer(self) -> str:
        return self.output.partition("\n")[0]


class Solved(NamedTuple):
    answer: str
    seconds: float
    certify_seconds: float
    check_seconds: float
    megabytes: float
    certificate_bytes: int


def commands(text: str) -> Iterator[str]:
    depth = start = 0
    for token in TOKEN.finditer(text):
        start = start if depth else token.start()
        depth += {"(": 1, ")": -1}.get(token[0], 0)
        if token[0] == ")" and not depth:
            yield text[start:token.end()]


def question(path: Path) -> str:
    skipped = re.compile(r"\(\s*(set-info|set-logic|check-sat|get-|exit)")
    kept = [command for command in commands(path.read_text(errors="replace")) if not skipped.match(command)]
    return "\n".join(["(set-logic ALL)", *kept, "(check-sat)\n"])


def timed(command: list[str], text: str, limit: float) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True, errors="replace") as process:
        timer = Timer(limit, process.kill)
        timer.start()
        output = process.communicate(text)[0]
        seconds = time.perf_counter() - start
        timer.cancel()
    return Run(output, seconds)


def peak_megabytes(solver: str, problem: str) -> float:
    """Read while the solver waits for more, since a child's rusage includes the size of its parent."""
    with subprocess.Popen([solver], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdin and process.stdout
        process.stdin.write(problem)
        process.stdin.flush()
        process.stdout.readline()
        status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def measure(build: Path, problem: str, limit: float) -> Optional[Solved]:
    solver = str(build / "descent")
    plain = timed([solver], problem, limit)
    if plain.answer not in ("sat", "unsat"):
        return None
    certified = timed([solver, "--certify"], problem, 2 * limit)
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(problem)
        file.flush()
        checked = timed([str(build / "descent-check"), file.name, "-"], certified.output, 10 * limit)
    if checked.answer != f"accepted: {plain.answer}":
        return None
    return Solved(plain.answer, plain.seconds, certified.seconds, checked.seconds, peak_megabytes(solver, problem),
                  len(certified.output))


def peers_for(problem: str) -> list[str]:
    if "declare-heap" not in problem:
        return ["cvc5", "z3"]
    return [] if re.search("define-funs?-rec", problem) else ["cvc5"]


def in_cvc5_dialect(problem: str) -> str:
    return re.sub(r"\(_ emp [^()]*\)", "sep.emp", problem).replace("(as nil ", "(as sep.nil ")


def row(name: str, results: list[Optional[Solved]]) -> str:
    solved = [result for result in results if result]
    if not solved:
        return f"| {name} | 0/{len(results)} | | | | | | | |"
    _, seconds, certifying, checking, megabytes, sizes = zip(*solved)
    return (f"| {name} | {len(solved)}/{len(results)} | {sum(seconds):.2f} | {1000 * median(seconds):.1f} "
            f"| {max(seconds):.2f} | {max(megabytes):.0f} | {median(sizes) / 1000:.1f} | {sum(certifying):.2f} "
            f"| {sum(checking):.2f} |")


def compare(peer: str, name: str, pairs: list[tuple[Optional[Solved], Run]]) -> str:
    agreed = [(ours, theirs) for ours, theirs in pairs if ours and ours.answer == theirs.answer]
    wrong = sum(bool(ours) and theirs.answer in ("sat", "unsat") for ours, theirs in pairs) - len(agreed)
    return (f"| {name} | {peer} | {len(agreed)}/{len(pairs)} | {wrong} | {sum(t.seconds for _, t in pairs):.2f} "
            f"| {sum(t.seconds for _, t in agreed):.2f} | {sum(ours.seconds for ours, _ in agreed):.2f} |")


def queries_per_second(build: Path) -> float:
    """Small list entailments, each between push and pop, with a wait for each answer."""
    count = 20_000
    example = Path(__file__).parent.parent / "smtlib-examples/list-append.smt2"
    queries = [b"(push)(declare-const w Loc)(assert (sep (ls x y) (pto y w) (ls w z)))(assert (not (ls x %s)))"
               b"(check-sat)(pop)" % end for end in (b"z", b"w")]
    with subprocess.Popen([build / "descent"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        assert process.stdin and process.stdout
        process.stdin.write(example.read_bytes().partition(b"(assert")[0])
        start = time.perf_counter()
        for i in range(count):
            process.stdin.write(queries[i % 2])
            if process.stdout.read(64) != (b"unsat\n", b"sat\n")[i % 2]:
                raise SystemExit("a wrong answer over the pipe")
        return count / (time.perf_counter() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--timeout", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--peer-timeout", type=float, default=5, metavar="SECONDS")
    options = parser.parse_args()
    paths = [path for folder in options.folders for path in sorted(folder.rglob("*.smt2"))]
    if not paths:
        parser.error("no .smt2 files in these folders")

    ours: dict[str, list[Optional[Solved]]] = defaultdict(list)
    theirs: dict[tuple[str, str], list[tuple[Optional[Solved], Run]]] = defaultdict(list)
    for path in paths:
        problem, division = question(path), path.parent.name
        ours[division].append(result := measure(options.build, problem, options.timeout))
        for peer in filter(shutil.which, peers_for(problem)):
            theirs[peer, division].append((result, timed(PEERS[peer], in_cvc5_dialect(problem), options.peer_timeout)))

    print("| Division | Solved | Total s | Median ms | Slowest s | Peak MB | Median certificate kB "
          "| With --certify s | Checking s |\n|---" + "|--:" * 8 + "|")
    everything = [result for results in ours.values() for result in results]
    print("\n".join(row(name, results) for name, results in [*ours.items(), ("all", everything)]))
    if theirs:
        print("\n| Division | Peer | Agrees | Contradicts a certificate | Its total s | Its s where it agrees "
              "| Our s on those |\n|---|---" + "|--:" * 5 + "|")
        print("\n".join(compare(peer, name, pairs) for (peer, name), pairs in theirs.items()))
    empty = median(timed([str(options.build / "descent")], "", 10).seconds for _ in range(201))
    print(f"\nAn empty script: {1000 * empty:.2f} ms. Over a pipe: {queries_per_second(options.build):.0f} queries "
          f"a second. Cores: {os.cpu_count()}.")

    curves = {f"descent, all {len(paths)} problems": [result.seconds for result in everything if result]}
    for peer in sorted({peer for peer, _ in theirs}):
        pairs = [pair for (own, _), some in theirs.items() if own == peer for pair in some]
        curves[f"{peer}, on {len(pairs)} of them"] = [t.seconds for o, t in pairs if o and o.answer == t.answer]
    (options.build / "cactus.svg").write_text(cactus_plot(curves))
    print(f"The plot is {options.build / 'cactus.svg'}.")


if __name__ == "__main__":
    main()
