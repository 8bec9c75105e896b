"""Each command's exact response. ERROR stands for any error response."""

import re
import tempfile
from pathlib import Path

from harness import LISTS, SOLVER, cases, entails, responses, run, same, solve

ERROR = "(error"
INT = "(declare-const n Int)"
CORES = "(set-option :produce-unsat-cores true)(set-option :produce-unsat-assumptions true)"
HEAP = "(declare-sort L 0)(declare-heap (L L))(declare-const x L)(declare-const y L)"

DIALOGUES = {
    "empty stack": ("(check-sat)", "sat"),
    "print-success": ("(set-option :print-success true)(push)(reset)(exit)(check-sat)", *["success"] * 4),
    "logic once": ("(set-logic WHATEVER)(set-logic ALL)(reset)(set-logic ALL)", ERROR),
    "status is ignored": ("(set-info :status unsat)(check-sat)", "sat"),
    "options": ("(get-option :produce-models)(set-option :timeout 5)(get-option :timeout)(reset)(get-option :timeout)"
                "(get-option :regular-output-channel)", "true", "5", "0", '"stdout"'),
    "unknown option": ("(set-option :colour red)(get-option :colour)(get-info :colour)", *["unsupported"] * 3),
    "bad option value": ("(set-option :timeout true)(set-option :produce-models 1)(get-option :produce-models)",
                         ERROR, ERROR, "true"),
    "information": ("(get-info :name)(get-info :error-behavior)(push 2)(get-info :assertion-stack-levels)",
                    '(:name "descent")', "(:error-behavior continued-execution)", "(:assertion-stack-levels 2)"),
    "no reason": ("(check-sat)(get-info :reason-unknown)", "sat", ERROR),
    "echo": ('(set-option :print-success true)(echo "a ""b"" ;)")', "success", '"a ""b"" ;)"'),
    "pop too far": (INT + "(push)(assert (< n n))(pop 2)(check-sat)(pop 0)(pop)(check-sat)", ERROR, "unsat", "sat"),
    "huge push": ("(push 4000000000)(assert false)(pop 3999999999)(check-sat)", "sat"),
    "pop drops names": ("(push)" + HEAP + "(pop)(declare-const x Int)(assert (pto x x))", ERROR),
    "global declarations": ("(set-option :global-declarations true)(push)" + LISTS + "(assert false)(pop)"
                            "(reset-assertions)(assert (ls x y))(check-sat)", "sat"),
    "assumptions": (CORES + "(declare-const |a b| Bool)(declare-const q Bool)(assert |a b|)"
                    "(check-sat-assuming (q (not |a b|)))(get-unsat-assumptions)(check-sat-assuming ())",
                    "unsat", "((not |a b|))", "sat"),
    "core": (CORES + LISTS + "(assert (! (distinct x z) :named idle))(assert (! (ls x y) :named left))"
             "(assert (! (not (ls x y)) :named right))(check-sat)(get-unsat-core)", "unsat", "(left right)"),
    "core needs its option": ("(assert false)(check-sat)(get-unsat-core)", "unsat", ERROR),
    "stale model": (INT + "(check-sat)(push)(get-model)(get-value (n))(get-proof)", "sat", ERROR, ERROR, ERROR),
    "values": (INT + "(declare-datatype P ((pair (fst Int) (snd Bool))))(assert (= (+ n 4) 0))(check-sat)"
               "(get-value (n (pair (* n n) (< n 0))))", "sat", "((n (- 4)) ((pair (* n n) (< n 0)) (pair 16 true)))"),
    "value of a predicate": (LISTS + "(assert (pto x y))(check-sat)(get-value ((ls x y) emp))",
                             "sat", "(((ls x y) true) (emp false))"),
    "big numerals": (INT + f"(assert (= (+ n 1) {2 ** 200}))(check-sat)(get-value (n))",
                     "sat", f"((n {2 ** 200 - 1}))"),
    "model": (HEAP + "(assert (and (= x y) (pto x nil)))(check-sat)(get-model)", "sat",
              "((define-fun x () L (as @L_0 L))", " (define-fun y () L (as @L_0 L))",
              " (define-fun @heap () Bool (pto (as @L_0 L) (as nil L))))"),
    "missing command": ("(get-assignment)(frobnicate)", "unsupported", ERROR),
    "recovery": ('(assert (and |)| "(" ; )\n 1x))) stray (check-sat) (assert', ERROR, ERROR, ERROR, "sat", ERROR),
    "failure changes nothing": ("(define-funs-rec ((p () Bool) (q () Bool)) (true r))(declare-const p Int)"
                                "(assert (and (! false :named b) 3))(declare-const b Int)(check-sat)",
                                ERROR, ERROR, "sat"),
    "cvc5 spellings": ("(declare-heap (Int Int))(assert (sep sep.emp (pto (as sep.nil Int) 1)))(check-sat)", "unsat"),
    "empty heaps": (HEAP + "(assert (distinct (_ emp L L) (as emp L L)))(check-sat)", "unsat"),
    "own nil": (HEAP + "(declare-const nil L)(assert (pto nil x))(check-sat)", "sat"),
    "old datatypes": ("(declare-datatypes () ((T (c (f Int)) d)))(declare-const t T)"
                      "(assert (not (or (is-c t) ((_ is d) t))))(check-sat)", "unsat"),
    "parametric datatype": ("(declare-datatype List (par (E) ((none) (cons (hd E) (tl (List E))))))"
                            "(define-sort Ints () (List Int))(declare-const l Ints)"
                            "(assert (= l (cons 1 l)))(check-sat)", "unsat"),
    "define-const": ("(define-const k Int 3)(assert (distinct k 3))(check-sat)", "unsat"),
    "uninterpreted function": ("(declare-fun f (Int) Int)" + INT +
                               "(assert (and (<= n 1 n) (< (f n) (f 1))))(check-sat)", "unsat"),
    "wand under push": (HEAP + "(assert emp)(push)(assert (not (wand (pto x y) (pto x y))))(check-sat)(pop)(check-sat)",
                        "unsat", "sat"),
    "two heaps at once": (LISTS + "(assert (ls x y))(assert (pto z z))(assert (not (ls z z)))(check-sat)", "unsat"),
    "forall under not": (LISTS + "(assert (not (forall ((a L) (b L)) (=> (pto a b) (ls a b)))))(check-sat)", "unsat"),
}


@cases(DIALOGUES)
def test_dialogue(script, *expected):
    same([ERROR if line.startswith(ERROR) else line for line in responses(script)], list(expected))


@cases({"unknown symbol": ("(assert\n  (and true oops))", "line 2 column 13: unknown symbol oops"),
        "sort": (INT + "\n(assert (and n))", "line 2 column 14"),
        "no heap": (INT + "\n(assert (pto n n))", "heap"),
        "columns count characters": ("(declare-const |é| Int) (assert b)", "line 1 column 33"),
        "quoted input": ('(assert |a"b;\n(|)', "unknown symbol a")})
def test_error_says_where_and_why(script, expected):
    [line] = responses(script)
    assert re.fullmatch(r'\(error "line \d+ column \d+: [^"|;()]*"\)', line) and expected in line, line


@cases({"non-linear": (INT + "(assert (= (* n n) 2))", "linear"),
        "negated recursion": ("(define-fun-rec liar ((n Int)) Bool (not (liar n)))(assert (liar 0))", "liar"),
        "function": ("(define-fun-rec up ((n Int)) Int (up (+ n 1)))(assert (= (up 0) 1))", "structurally")})
def test_unknown_names_the_construct(script, word):
    answer, reason = responses(script + "(check-sat)(get-info :reason-unknown)")
    assert answer == "unknown" and reason.startswith("(:reason-unknown (incomplete") and word in reason, reason


def statistic(line, key):
    return int(re.search(f":{key} (\\d+)", line)[1])


def test_lemmas_are_kept_while_their_definitions_are():
    query = f"(push){entails('(sep (ls x y) (ls y z))', '(ls x z)', '')}(pop)(get-info :all-statistics)"
    lines = responses(f"(push){LISTS}{query}{query}(pop){LISTS}{query}")
    first, second, third = (statistic(line, "lemmas-tried") for line in lines[1::2])
    assert second - first < first and third - second == first, lines


def test_a_new_definition_does_not_inherit_lemmas():
    query = entails("(sep (ls x y) (ls y z))", "(ls x z)", "")
    acyclic = LISTS.replace("(sep (pto a u) (ls u b))", "(and (distinct a b) (sep (pto a u) (ls u b)))")
    same(responses(f"(push){LISTS}{query}(pop){acyclic}{query}"), ["unsat", "sat"])


def test_output_channel():
    with tempfile.TemporaryDirectory() as folder:
        same(solve(f'(set-option :regular-output-channel "{folder}/out")(check-sat)'), "")
        same(Path(folder, "out").read_text(), "sat\n")


@cases({"clean": ([], "(assert false)(check-sat)", 0), "error": ([], "(oops)(check-sat)", 1),
        "z3 flags": (["-in", "-smt2"], "", 0), "unknown flag": (["--oops"], "", 2), "no value": (["--timeout"], "", 2),
        "bad value": (["--timeout=soon"], "", 2), "no file": (["/absent.smt2"], "", 2), "folder": (["/"], "", 2),
        "help": (["--help"], "", 0), "version": (["--version"], "", 0)})
def test_exit_status(flags, script, status):
    done = run([SOLVER, *flags], script)
    same((done.returncode, bool(done.stderr)), (status, status == 2))


@cases({"last": ("(set-option :print-success true)(check-sat)(echo \"sat\")(assert false)(check-sat)(get-model)",
                 "unsat"),
        "error": ("(oops)(check-sat)", "unknown"), "no check": ("", "unknown")})
def test_competition_prints_one_word(script, answer):
    same(solve(script, "--competition"), answer + "\n")
