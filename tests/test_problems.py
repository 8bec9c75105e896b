"""Whole problems get their known answer, with evidence that the checker accepts."""

import re

from harness import cases, certified, files, responses, same


@cases({**files("tests/problems"), **files("smtlib-examples")})
def test_problem(path):
    text = path.read_text()
    same(certified(text), re.search(r":status (\w+)", text)[1])


@cases(files("tests/scripts"))
def test_script(path):
    lines = ["(error" if line.startswith("(error") else line for line in responses(path.read_bytes())]
    same(lines, path.with_suffix(".expected").read_text().splitlines())
