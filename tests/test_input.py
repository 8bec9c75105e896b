"""Files as people save them, and input at the stated limits."""

import codecs

from harness import LISTS, SANITIZED, cases, certified, check, entails, responses, same, solve

CLEAN = "; Größe\n" + entails("(ls |é| y)", "(ls |é| y)", LISTS + "(declare-const |é| L) ; fin\n")


@cases({"byte-order mark": (CLEAN.encode("utf-8-sig"),), "Latin-1": (CLEAN.encode("latin-1"),),
        "UTF-16 LE": (codecs.BOM_UTF16_LE + CLEAN.encode("utf-16-le"),),
        "UTF-16 BE": (codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),),
        "CRLF": (CLEAN.replace("\n", "\r\n"),), "CR": (CLEAN.replace("\n", "\r"),),
        "no final newline": (CLEAN.rstrip(),), "no-break spaces": (CLEAN.replace(" ", "\u00a0"),)})
def test_same_answer_as_the_clean_file(text):
    same(responses(text), ["unsat"])
    same(check(text, solve(text, "--certify")), (0, "accepted: unsat"))


@cases({"curly quote": ("(echo \u201chi\u201d)", "curly quote"), "zero byte": ("(assert \0)", "byte 0x00"),
        "open string": ('(echo "hi', "not closed"), "zero width": ("(assert \u200btrue)", "U+200B")})
def test_odd_character_is_named(text, word):
    [line] = responses(text)
    assert word in line, line


DEPTH = 20_000 if SANITIZED else 100_000
NAT = "(declare-datatype N ((z) (s (p N))))(declare-const n N)"
SHARED = "".join(f"(let ((b{i + 1} (and b{i} (or b{i} q)))) " for i in range(DEPTH))


@cases({"not": ("(assert " + "(not " * DEPTH + "false" + ")" * DEPTH + ")", "unsat"),
        "let": (f"(declare-const b0 Bool)(declare-const q Bool)(assert {SHARED}b{DEPTH}{')' * DEPTH})", "sat"),
        "sum": ("(declare-const n Int)(assert (= n " + "(+ 1 " * DEPTH + "n" + ")" * DEPTH + "))", "unsat"),
        "term": (NAT + "(assert (= n " + "(s " * DEPTH + "z" + ")" * DEPTH + "))", "sat"),
        "sep": (LISTS + "(assert " + "(sep emp " * DEPTH + "(ls x y)" + ")" * DEPTH + ")", "sat"),
        "macros": ("(declare-const m0 Int)" + "".join(f"(define-fun m{i + 1} () Int (+ m{i} m{i}))" for i in range(200))
                   + "(assert (= m200 1))", "unsat")})
def test_deep_or_shared_input(script, answer):
    same(certified(script + "(check-sat)"), answer)


@cases({"nesting": (lambda: "(assert " + "(" * 250_001 + ")" * 250_002, "nesting is deeper"),
        "symbol": (lambda: "(assert " + "a" * (4 << 20) + "a)", "token is longer"),
        "string": (lambda: '(echo "' + "a" * (5 << 20) + '")', "token is longer"),
        "command": (lambda: "(assert (and " + ("a" * 9999 + " ") * 13_500 + "))", "command is longer")})
def test_past_a_limit(make, complaint):
    error, answer = responses(make() + "(check-sat)")
    assert complaint in error and answer == "sat", error


def test_a_long_model():
    length = 2000 if SANITIZED else 30_000
    same(certified(f"""(declare-sort L 0) (declare-heap (L L)) (declare-const x L)
        (define-fun-rec len ((a L) (n Int)) Bool
          (or (and (= a nil) (= n 0) emp) (exists ((u L)) (sep (pto a u) (len u (- n 1))))))
        (assert (len x {length})) (check-sat)"""), "sat")
