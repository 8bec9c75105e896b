"""Strategies and the four restrictions."""

import re

from harness import ROOT, SOLVER, cases, certified, responses, run, same, solve


def problem(name):
    return (ROOT / "tests/problems" / f"{name}.smt2").read_text()


@cases({name: (name,) for name in ("paper-trees", "paper-trees-converse", "paper-trees-forall", "paper-lists",
                                   "split-covers-product", "split-misses-a-corner", "conjunction-on-the-right",
                                   "counter-example-of-depth-77", "even-or-odd-by-structure")})
def test_the_papers_strategy(name):
    same(certified(problem(name), "--strategy", "paper"), re.search(r":status (\w+)", problem(name))[1])


def test_the_papers_strategy_uses_no_other_rule():
    certificate = solve(problem("split-covers-product"), "--strategy", "paper", "--certify")
    assert "(unfold-left" in certificate and not re.search(r"\((summary|cases|choose|upward|outside)", certificate)


@cases({"as printed": ("(LU RU* RD ∧R* SP?)* LU? RU* (AX|ID)", "unsat"),
        "with dots": ("(LU · RU* . RD . /\\R* . SP?)* . LU? . RU* . (AX | ID)", "unsat"),
        "any order": ("(lu|ru|rd|andR|&R|^R|sp)+ (ax|id)", "unsat"),
        "no ID": ("(LU RU* RD AR* SP?)* LU? RU* AX", "unknown"),
        "no RU": ("(LU RD AR* SP?)* LU? (AX|ID)", "unknown"),
        "no AX": ("(LU RU* RD AR* SP?)* ID", "unknown"),
        "too short": ("LU RU* RD SP (AX|ID)", "unknown")})
def test_a_strategy_limits_the_proof(expression, answer):
    same(certified(problem("paper-trees"), "--strategy", expression), answer)


@cases({"unknown rule": ("LU ∧R XX", 7), "open group": ("(LU RU", 7), "stray )": ("LU) AX", 3), "empty": ("", 1),
        "bare star": ("LU (*)", 5), "empty choice": ("AX|", 4)})
def test_a_bad_strategy_is_pointed_at(expression, column):
    done = run([SOLVER, "--strategy", expression])
    assert done.returncode == 2 and f"column {column}:" in done.stderr, done.stderr
    same(done.stderr.splitlines()[-2:], ["  " + expression, " " * (column + 1) + "^"])


TERMS = """(declare-datatype T ((a) (b) (g (g1 T)) (f (f1 T) (f2 T))))
(define-fun-rec q ((x T)) Bool (or (= x a) (exists ((y T)) (and (= x (g y)) (q y)))))
(define-fun-rec p ((x T)) Bool (or (= x b) (exists ((y T) (z T)) (and {}))))"""
HEAPS = """(declare-sort L 0) (declare-datatype N ((node (l L) (r L)))) (declare-heap (L N))
(define-fun-rec p ((x L)) Bool (or (and (= x nil) emp) (exists ((y L) (z L)) (and {}))))"""
TREE = "(sep (pto x (node y z)) (p y) (p z))"
ALL_TRUE = ("(:restrictions ((ranked true) (non-filtering true) (finite-variable-instantiation true)"
            " (non-overlapping true)))")


@cases({"terms": (TERMS.format("(= x (f y z)) (p y) (q z)"),), "heaps": (HEAPS.format(TREE),), "nothing": ("",)})
def test_all_restrictions_hold(system):
    same(responses(system + "(get-info :restrictions)"), [ALL_TRUE])


@cases({"terms, unranked": (TERMS.format("(= x (g y)) (p (g y))"), 'ranked false "rule 2 of p"'),
        "terms, filtering": (TERMS.format("(= x (f y z)) (= y z) (p y) (q z)"), 'non-filtering false "rule 2 of p"'),
        "terms, any instance": (TERMS.format("(= x (f y y)) (p z)"), 'instantiation false "rule 2 of p"'),
        "terms, a term as instance": (TERMS.format("(= x (g (g y))) (p y)"),
                                      'instantiation false "rule 2 of q and rule 2 of p"'),
        "terms, overlapping": (TERMS.format("(= x (g (g y))) (p y)"),
                               'non-overlapping false "rule 2 of q and rule 2 of p"'),
        "heaps, unranked": (HEAPS.format("(= x y) (p y)"), 'ranked false "rule 2 of p"'),
        "heaps, filtering": (HEAPS.format("(distinct y z) " + TREE), 'non-filtering false "rule 2 of p"'),
        "heaps, any instance": (HEAPS.format("(sep (pto x (node y y)) (p y) (p z))"),
                                'instantiation false "rule 2 of p"'),
        "heaps, overlapping": (HEAPS.format(f"(or {TREE} (pto x (node nil y)))"),
                               'non-overlapping false "rules 2 and 3 of p"'),
        "no symbolic heap": (HEAPS.format("(sep (p y) (wand (pto x (node y z)) emp))"), 'non-overlapping unknown "')})
def test_a_restriction_fails(system, verdict):
    [line] = responses(system + "(get-info :restrictions)")
    assert verdict in line, line


def test_the_papers_lists_overlap():
    same(responses(problem("paper-lists") + "(get-info :restrictions)")[1],
         ALL_TRUE.replace("overlapping true", 'overlapping false "rules 1 and 2 of lsp"'))


def test_restrictions_follow_the_scope():
    same(responses(f"(push){HEAPS.format('(= x y) (p y)')}(pop)(get-info :restrictions)"), [ALL_TRUE])
