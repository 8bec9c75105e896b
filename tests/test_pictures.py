"""Proofs and models for people: text and Graphviz."""

import html
import re

from harness import LISTS, cases, certified, entails, files, run, same, solve

APPEND = entails("(sep (ls x y) (ls y z))", "(ls x z)")
ODD_NAME = '<b>"&amp;{\\N}\t\u00e9'.replace("\\", "/")


def render(script):
    graph = solve(script).partition("\n")[2]
    done = run(["dot", "-Tsvg"], graph)
    same((done.returncode, done.stderr), (0, ""), graph)
    return done.stdout


def test_text_proof():
    text = solve(APPEND + "(get-proof :text)")
    assert "ls(x, y) * ls(y, z) |- ls(x, z)" in text and "x |-> " in text, text


def test_back_links_are_dashed_and_lemmas_boxed():
    svg = render(APPEND + "(get-proof :dot)")
    assert svg.count("stroke-dasharray") == 1 and svg.count('<polygon fill="aliceblue"') == svg.count("|&#45; ") > 0


def test_model_has_an_arrow_for_each_pointer():
    svg = render(LISTS + "(assert (sep (pto x y) (pto y z) (pto z x)))(check-sat)(get-model :dot)")
    assert svg.count('class="edge"') >= 3 and all(f">{name}<" in svg for name in "xyz"), svg


@cases(files("smtlib-examples"))
def test_every_example_renders(path):
    script = path.read_text()
    assert "<svg" in render(script + ("(get-model :dot)" if ":status sat" in script else "(get-proof :dot)"))


@cases({"proof": (APPEND, "(get-proof :dot)"), "model": (entails("(pto x y)", "emp"), "(get-model :dot)")})
def test_names_stay_text(problem, command):
    problem = re.sub(r"\bx\b", f"|{ODD_NAME}|", problem)
    assert certified(problem) != "unknown"
    assert ODD_NAME.replace("\t", "\\x09") in html.unescape(render(problem + command))
