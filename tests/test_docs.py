"""The examples in the manual, by the language of their fenced blocks.

smt2 blocks on one page form one session. An `output` block is what the block before it prints, and a
`certificate` block proves the session so far. In a `console` block, `$` starts a command.
"""

import os
import re
import sys
import tempfile
from pathlib import Path

from harness import BUILD, ROOT, cases, check, files, run, same, solve


def run_in_folder(command, folder):
    done = run(command, cwd=folder, env={**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"})
    return done.stdout + done.stderr


def outputs(page, folder):
    """Pairs of what an example prints and what the page says that it prints."""
    session = printed = before = ""
    for language, text in re.findall(r"^```(\w*)\n(.*?)^```$", page, re.M | re.S):
        if language == "smt2":
            session += text
            whole = solve(session)
            printed, before = whole[len(before):], whole
        elif language == "python":
            printed = run_in_folder([sys.executable, "-c", text], folder)
        elif language == "output":
            yield printed, text
        elif language == "certificate":
            yield check(session + "(check-sat)", text)[1], "accepted: unsat"
        elif language == "console":
            for example in re.split(r"^\$ ", text, flags=re.M)[1:]:
                command, _, expected = example.partition("\n")
                yield run_in_folder(["sh", "-c", command], folder), expected


PAGES = {**files("docs", "*.md"), **files(".", "README.md")}


@cases({name: page for name, page in PAGES.items() if re.search("```(smt2|console)", page[0].read_text())})
def test_examples(path):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "smtlib-examples").symlink_to(ROOT / "smtlib-examples")
        pairs = list(outputs(path.read_text(), folder))
    assert pairs
    for actual, expected in pairs:
        same(actual, expected)


def test_links_lead_somewhere():
    links = [path.parent / link for path, in PAGES.values() for link in re.findall(r"\]\(([^)#]+)", path.read_text())]
    assert links
    same([link for link in links if not link.exists()], [])


def test_the_trusted_line_counts_are_current():
    rows = re.findall(r"^\| `([\w/]+)/` \| ([\d,]+) \|", (ROOT / "docs/certificates.md").read_text(), re.M)
    sources = [path for layer in ("checker", "base", "parser", "lexer") for path in (ROOT / layer).rglob("*.[chly]")]
    same({ROOT / folder for folder, _ in rows}, {path.parent for path in sources})
    for folder, stated in rows:
        lines = sum(len(path.read_text().splitlines()) for path in sources if path.parent == ROOT / folder)
        assert abs(lines - int(stated.replace(",", ""))) <= lines / 20, (folder, lines)
