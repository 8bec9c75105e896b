"""A pair for each side condition: a certificate that is accepted, and one edit that has it rejected.

An edit applies to the problem or to the certificate, whichever has its text.
"""

import random

from harness import CHECKER, LISTS, ROOT, cases, check, entails, files, run, same, solve


def proof(*items):
    return "unsat (proof (version 1)\n" + "\n".join(items) + ")"


def sequent(head, variables, atoms, sides, step, facts=""):
    declared = " ".join(f"({v} {'Int' if v in 'kmn' else 'T' if v in 'st' else 'L'})" for v in variables.split())
    return f"({head} ({declared}) (facts {facts}) (atoms {atoms}) (entail {sides}) {step})"


def side(atoms, variables="", facts=""):
    return f"(exists ({variables}) ({facts}) ({atoms}))"


APPEND = entails("(sep (ls x y) (ls y z))", "(ls x z)"), proof(sequent(
    "root 0", "x y z", "(h0 (ls x y)) (h1 (ls y z))", side("(ls x z)"),
    """(unfold-left h0
         (case () () (axiom 0 () () (h1)))
         (case (u) (h2 h3)
           (cut (use 0 (u y z) (h3 h1))
                (case (0 0 () (h4)) (axiom 0 () () ((unfold-right 1 (u) (h2 h4))))))))"""))

FRAME = entails("(sep (pto x y) (pto y z))", "(sep (pto x y) true)"), proof(sequent(
    "root 0", "x y z", "(h0 (pto x y)) (h1 (pto y z))", side("(pto x y) true"), "(axiom 0 () () (h0 true))"))

CLASH = entails("(sep (pto x y) (pto x z))", "false"), proof(sequent(
    "root 0", "x y z", "(h0 (pto x y)) (h1 (pto x z))", "", "absurd"))

CASES = entails("(pto x y)", "(or (pto x x) (and (distinct x y) (pto x y)))"), proof(sequent(
    "root 0", "x y", "(h0 (pto x y))", side("(pto x x)") + side("(pto x y)", facts="(distinct x y)"),
    "(cases (= x y) (axiom 0 () () (h0)) (axiom 1 () () (h0)))"))

NUMBERS = "(declare-const n Int)\n"
CHOOSE = entails("(>= n 0)", "(exists ((m Int)) (and (>= m 0) (> n (- m 1))))", NUMBERS), proof(sequent(
    "root 0", "n", "", side("", "(m Int)", "(>= m 0) (>= n m)"),
    "(choose ((k Int)) ((>= k 0) (>= n k)) (axiom 0 () (k) ()))", "(>= n 0)"))

NONEMPTY = LISTS + "(define-fun-rec ne ((a L) (b L)) Bool (or (pto a b) (exists ((u L)) (sep (pto a u) (ne u b)))))"
SUMMARY = entails("(sep (ne x y) (pto x z))", "false", NONEMPTY), proof(
    "(summary ne ((a L) (b L)) (allocates a) (exists () ((distinct a nil)) ()))",
    sequent("root 0", "x y z", "(h0 (ne x y)) (h1 (pto x z))", "", "absurd"))

ENDLESS = LISTS + "(define-fun-rec far ((a L)) Bool (exists ((u L)) (sep (pto a u) (far u))))"
EMPTY = entails("(far x)", "false", ENDLESS), proof(
    "(summary far ((a L)) false)", sequent("root 0", "x", "(h0 (far x))", "", "absurd"))

OUTSIDE = entails("(sep (pto x y) (pto z z))", "(sep (and (distinct x z) (pto x y)) (pto z z))"), proof(
    sequent("root 0", "x y z", "(h0 (pto x y)) (h1 (pto z z))", side("(pto x y) (pto z z)", facts="(distinct x z)"),
            "(cut (use 1 (x y z) (h0)) (case (0 0 () (h2)) (axiom 0 () () (h2 h1))))"),
    sequent("lemma 1", "a b c", "(g (pto a b))", side("(pto a b)", facts="(distinct a c)"),
            "(axiom 0 () () (g))", "(outside c)"))
EXCLUDED = OUTSIDE[0], OUTSIDE[1].replace("(h0))", "(h0) (outside 0 absurd))")

TERMS = """(declare-datatype T ((a) (g (g1 T)) (f (f1 T) (f2 T))))
(define-funs-rec ((all ((t T)) Bool) (even ((t T)) Bool) (odd ((t T)) Bool))
  ((or (= t a) (exists ((u T)) (and (= t (g u)) (all u))))
   (or (= t a) (exists ((u T)) (and (= t (g u)) (odd u))))
   (exists ((u T)) (and (= t (g u)) (even u)))))
(declare-const s T) (declare-const t T)
"""
PARITY = sequent("lemma 1", "t", "(h0 (all t))", side("(even t)") + side("(odd t)"), """(unfold-left h0
  (case () () (axiom 0 () () ((unfold-right 0 () ()))))
  (case (u) (h1) (cut (use 1 (u) (h1))
    (case (0 0 () (h2)) (axiom 1 () () ((unfold-right 0 (u) (h2)))))
    (case (0 1 () (h2)) (axiom 0 () () ((unfold-right 1 (u) (h2))))))))""")
LAST_CHOICE = "(case (0 1 () (o)) (1 1 () (p)) (axiom 2 () () (o p)))"
SPLIT = entails("(and (all s) (all t))", "(or (even s) (even t) (and (odd s) (odd t)))", TERMS), proof(sequent(
    "root 0", "s t", "(h0 (all s)) (h1 (all t))", side("(even s)") + side("(even t)") + side("(odd s) (odd t)"),
    f"""(cut (use 1 (s) (h0)) (use 1 (t) (h1))
          (case (0 0 () (e)) (axiom 0 () () (e))) (case (1 0 () (e)) (axiom 1 () () (e))) {LAST_CHOICE})"""), PARITY)

# The leaf has `all` on the right as well as what its pivot has.
LINK = entails("(all t)", "(or (even t) (odd t) (all t))", TERMS), proof(sequent(
    "root 0", "t", "(h0 (all t))", side("(even t)") + side("(odd t)") + side("(all t)"),
    "(cut (use 1 (t) (h0)) (case (0 0 () (e)) (axiom 0 () () (e))) (case (0 1 () (e)) (axiom 1 () () (e))))"), PARITY)

# The first cycle shrinks s and the second t. Each must also keep the other's measure.
BOTH_WAYS = TERMS + """(define-fun-rec grows ((t T)) Bool (or (exists ((u T)) (and (= t (g u)) (grows u)))))"""
TWO_CYCLES = entails("(and (grows s) (grows t))", "false", BOTH_WAYS), proof(sequent(
    "root 0", "s t", "(h0 (grows s)) (h1 (grows t))", "", """(cases (= s t)
      (unfold-left h0 (case (u) (h2) (cut (use 0 (u t) (h2 h1)))))
      (unfold-left h1 (case (v) (h3) (cut (use 0 (s v) (h0 h3))))))"""))
REBUILT = ("(use 0 (u t) (h2 h1)))))\n      (unfold-left h1 (case (v) (h3) (cut (use 0 (s v) (h0 h3))",
           "(use 0 (u (g t)) (h2 (unfold-right 0 (t) (h1)))))))\n"
           "(unfold-left h1 (case (v) (h3) (cut (use 0 ((g s) v) ((unfold-right 0 (s) (h0)) h3))")

TWO_PARTS = entails("(sep (pto x y) (pto y z))", "(sep (ls x y) (ls y z))"), proof(
    sequent("root 0", "x y z", "(h0 (pto x y)) (h1 (pto y z))", side("(ls x y) (ls y z)"),
            """(cut (use 1 (x y) (h0)) (use 1 (y z) (h1))
                 (case (0 0 () (p)) (1 0 () (q)) (axiom 0 () () (p q))))"""),
    sequent("lemma 1", "a b", "(g (pto a b))", side("(ls a b)"),
            "(axiom 0 () () ((unfold-right 1 (b) (g (unfold-right 0 () ())))))"),
    sequent("lemma 2", "a b c", "(g (pto a b)) (h (pto b c))", side("true"), "(axiom 0 () () (true))"))

OPAQUE = entails("(sep (ls x y) (wand (pto z z) emp))", "(sep (ls x y) (wand (pto z z) emp))")

UPWARD = entails("(all t)", "(or (even t) (odd t))", TERMS), proof("(upward (all even) (all odd) (implies all 0 1))")

BY_SHAPE = entails("(sep (pto x y) (not emp))", "(sep (not emp) (pto x y))"), proof("(by-shape 0)")
INSTANCE = entails("(sep (pto x y) (not emp))", "(sep (not emp) (not emp))"), proof(
    "(boolean ((x L) (y L) (u L)) (split 0 0 1 1))")
CONFLICT = entails("(> n 1)", "(> n 0)", NUMBERS), proof("(boolean ((n Int)) (conflict (> n 1) (<= n 0)))")
EXTENSION = entails("(and emp (distinct x nil) (wand (not emp) (not (pto x y))))", "false"), proof(
    "(boolean ((x L) (y L) (u L) (v L)) (extend 0 0 (0 y)))")

CELL = "(pto (as @L_0 L) (as @L_1 L))"
MODEL = entails("(ls x y)", "emp"), f"""sat ((define-fun x () L (as @L_0 L)) (define-fun y () L (as @L_1 L))
  (define-fun @heap () Bool (sep {CELL})))"""
LEAST = entails("(pto x x)", "(far x)", ENDLESS), """sat ((define-fun x () L (as @L_0 L))
  (define-fun @heap () Bool (pto (as @L_0 L) (as @L_0 L))))"""
INTEGER_HEAP = "(declare-heap (Int Int)) (assert (pto 1 2)) (check-sat)", """sat ((define-fun @nil () Int 0)
  (define-fun @heap () Bool (pto 1 2)))"""

PAIRS = {
    "version": (APPEND, "(version 1)", "(version 2)", "this version of the format is not known"),
    "foreign root": (APPEND, "(not (ls x z))", "(not (ls z x))", "this is not the sequent of the problem"),
    "missing root": (CLASH, "(assert (sep (pto x y) (pto x z)))", "(assert (or (sep (pto x y) (pto x z)) (ls x y)))",
                     "a sequent of the problem is not proved"),
    "normal form": (CLASH, "(version 1)", "(version 1) as-writen", "expected a summary"),
    "numbering": (OUTSIDE, "(lemma 1", "(lemma 2", "lemmas are numbered in order"),
    "unknown rule": (CLASH, "absurd", "trust-me", "there is no such rule"),
    "absurd": (CASES, "(axiom 0 () () (h0))", "absurd", "the left side is not contradictory"),
    "missed rule": (APPEND, "(case () () (axiom 0 () () (h1)))", "", "there must be one case for each rule"),
    "unfolded cell": (FRAME, "(axiom 0 () () (h0 true))", "(unfold-left h0)", "only a predicate can be unfolded"),
    "captured variable": (APPEND, "(case (u)", "(case (z)", "this variable is not fresh"),
    "variable out of scope": (APPEND, "(axiom 0 () () (h1))", "(cases (= u x) absurd absurd)", "unknown symbol u"),
    "unfolded atom": (APPEND, "(h3 h1))", "(h0 h1))", "this atom is gone from the heap"),
    "consumed atom": (APPEND, "(h2 h4)", "(h2 h3)", "this atom is gone from the heap"),
    "unknown atom": (FRAME, "(h0 true)", "(h7 true)", "no atom has this label"),
    "atom twice": (APPEND, "(h3 h1))", "(h1 h1))", "this atom is used twice"),
    "other atom": (APPEND, "(h2 h4)", "(h4 h2)", "this atom is of another kind"),
    "other arguments": (FRAME, "(h0 true)", "(h1 true)", "the facts do not entail what the right side needs"),
    "leftover": (TWO_PARTS, "(g (unfold-right 0 () ()))", "(g true)", "this atom does not hold of everything"),
    "leak": (APPEND, "((unfold-right 1 (u) (h2 h4)))", "((unfold-right 0 () ()))", "a part of the heap is left over"),
    "folded cell": (FRAME, "(h0 true)", "((unfold-right 0 () ()) true)", "this atom has no rules that give it"),
    "rule number": (APPEND, "(unfold-right 1", "(unfold-right 2", "the number of a rule is out of range"),
    "ill-sorted witness": (APPEND, "(unfold-right 1 (u)", "(unfold-right 1 (7)", "sort"),
    "cases": (CASES, "(cases (= x y)", "(cases (distinct x y)", "the facts do not entail what the right side needs"),
    "choose": (CHOOSE, "((>= k 0) (>= n k))", "((>= k 0) (> n k))", "such values need not exist"),
    "open witness": (CHOOSE, "(axiom 0 () (k) ())", "(axiom 0 ((j Int)) ((+ j j n 1 (* 2 k) (- j) (- j))) ())",
                     "the facts do not entail what the right side needs"),
    "lemma instance": (APPEND, "(use 0 (u y z)", "(use 0 (x y z)", "the facts do not entail the left side"),
    "no progress": (APPEND, "(case () () (axiom 0 () () (h1)))",
                    """(case () () (cut (use 0 (y y z) ((unfold-right 0 () ()) h1))
                         (case (0 0 () (h)) (axiom 0 () () (h)))))""", "a cycle through this lemma makes no progress"),
    "two cycles that undo each other": (TWO_CYCLES, *REBUILT, "a cycle through this lemma makes no progress"),
    "inclusion reversed": (LINK, "(use 1 (u) (h1))", "(use 0 (u) (h1))", "the cases miss a choice of right sides"),
    "missed choice": (SPLIT, LAST_CHOICE, "", "the cases miss a choice of right sides"),
    "overlap": (TWO_PARTS, "(use 1 (y z) (h1))", "(use 2 (x y z) (h0 h1))", "two parts overlap"),
    "part twice": (TWO_PARTS, "(use 1 (y z) (h1))", "(use 1 (x y) (h0))", "a part is replaced twice"),
    "outside": (OUTSIDE, "(use 1 (x y z)", "(use 1 (x y x)", "an address that must be outside the part may be in it"),
    "exclusion": (EXCLUDED, "(use 1 (x y z)", "(use 1 (x y x)", "the left side is not contradictory"),
    "summary allocation": (SUMMARY, "(allocates a)", "(allocates a b)", "the summary is not inductive"),
    "summary fact": (SUMMARY, "(distinct a nil)", "(distinct a b)", "the summary is not inductive"),
    "summary atom": (SUMMARY, "((distinct a nil)) ()", "() ((ne a b))", "a summary has no atoms"),
    "summary sort": (SUMMARY, "((a L) (b L)) (allocates", "((a L) (b Int)) (allocates", "a parameter has the wrong"),
    "empty summary": (EMPTY, "(sep (pto a u) (far u))", "(or (pto a u) (far u))", "the summary is not inductive"),
    "second summary": (EMPTY, "(root 0", "(summary far ((a L)) false) (root 0", "has a summary already"),
    "complement": (EMPTY, "(summary far", "(summary (not far)", "only a pure, structural predicate has a complement"),
    "universal": (EMPTY, "(summary far", "(summary (is L)", "only a datatype has a universal predicate"),
    "invariant": (UPWARD, "(implies all 0 1)", "(implies all 0)", "the invariant is not inductive"),
    "weak invariant": (UPWARD, "(all odd)", "(all)", "allows a term that no right side accepts"),
    "invariant and root": (UPWARD, "(or (even t) (odd t))", "(or (even t))", "allows a term that no right side"),
    "no automata": (UPWARD, "(or (even t) (odd t))", "(or (even t) (odd s))", "no inclusion of automata"),
    "shape": (BY_SHAPE, "(sep (not emp) (pto x y))", "(sep (not emp) (pto y x))", "does not contradict the others"),
    "shape of a predicate": (BY_SHAPE, "(sep (pto x y) (not emp))", "(ls x y)", "has quantifiers or predicates"),
    "split instance": (INSTANCE, "(split 0 0 1 1)", "(split 0 0 0 0)", "leave an assignment"),
    "kind of proxy": (INSTANCE, "(split 0 0 1 1)", "(extend 0 0)", "this proxy is of the other kind"),
    "boolean variables": (CONFLICT, "((n Int))", "((n Bool))", "these are not the variables of the problem"),
    "conflict": (CONFLICT, "(<= n 0)", "(<= n 2)", "these literals do not contradict each other"),
    "extension": (EXTENSION, "(0 y)", "(0 x)", "leave an assignment"),
    "later witness": (EXTENSION, "(v L)) (extend 0 0 (0 y))", "(v L) (w L)) (extend 0 0 (0 w))", "does not exist yet"),
    "cell at nil": (MODEL, f"(sep {CELL})", f"(sep {CELL} (pto nil nil))", "a cell is at nil"),
    "cell at integer nil": (INTEGER_HEAP, "Int 0", "Int 1", "a cell is at nil"),
    "cell too many": (MODEL, f"(sep {CELL})", f"(sep {CELL} (pto (as @L_2 L) nil))", "assertion 1 is false"),
    "cell twice": (MODEL, f"(sep {CELL})", f"(sep {CELL} {CELL})", "two cells have the same address"),
    "negated predicate": (MODEL, "(not emp)", "(not (ls x y))", "assertion 2 is false"),
    "greatest fixed point": (LEAST, "(assert (pto x x))", "(assert (far x))", "assertion 1 is false"),
    "open value": (MODEL, "y () L (as @L_1 L)", "y () L x", "a model holds only values and ite"),
    "two values": (MODEL, "(define-fun y", "(define-fun x", "this symbol has a value already"),
    "redefinition": (MODEL, "(define-fun y", "(define-fun ls", "the problem declares no such symbol"),
}


@cases(PAIRS)
def test_side_condition(example, old, new, reason):
    problem, certificate = example
    same(check(problem, certificate), (0, "accepted: " + certificate.split()[0]))
    assert (old in problem) != (old in certificate), "the edit must apply to exactly one"
    status, message = check(problem.replace(old, new, 1), certificate.replace(old, new, 1))
    assert status == 1 and reason in message, message


def test_rejection_names_the_step_and_its_place():
    column = CLASH[1].splitlines()[1].index("absurd") + 1
    same(check(*(text.replace("(pto x z)", "(pto z z)") for text in CLASH)),
         (1, f"rejected: certificate line 2 column {column}, in absurd: the left side is not contradictory"))


def test_rules_of_an_opaque_formula_do_not_give_it():
    certificate = solve(OPAQUE, "--certify")
    same(check(OPAQUE, certificate)[0], 0)
    status, message = check(OPAQUE, certificate.replace("(h0 h1)", "(h0 (unfold-right 0 () (h1)))"))
    assert status == 1 and "no rules that give it" in message, message


def test_a_proof_as_written_is_about_the_other_normal_form():
    problem = entails("(one x y)", "(ls x y)", LISTS + "(define-fun-rec one ((a L) (b L)) Bool (pto a b))")
    certificate = solve(problem, "--certify", "--strategy", "paper")
    same(check(problem, certificate)[0], 0)
    assert "not the sequent of the problem" in check(problem, certificate.replace("as-written", ""))[1]


@cases({"empty": ("",), "unknown": ("unknown",), "no evidence": ("unsat",), "cut short": (APPEND[1][:-9],),
        "binary": (bytes(range(256)),)})
def test_unreadable_certificate(certificate):
    status, message = check(APPEND[0], certificate)
    assert status == 2 and message.startswith("unreadable: certificate"), message


def test_evidence_of_the_other_kind():
    same(check(APPEND[0], APPEND[1].replace("unsat", "sat"))[0], 1)
    same(check(MODEL[0], "un" + MODEL[1])[0], 1)


def test_the_last_check_counts():
    problem = LISTS + "(push) (assert (distinct x x)) (check-sat) (pop) (check-sat)"
    output = solve(problem, "--certify")
    same(check(problem, output), (0, "accepted: sat"))
    same(check(problem, output.partition("\nsat")[0])[0], 1)


def test_missing_file():
    done = run([CHECKER, ROOT / "absent.smt2", "-"])
    assert done.returncode == 2 and "absent.smt2" in done.stderr


@cases({name: (example,) for name, example in {"cyclic": APPEND, "split": SPLIT, "boolean": EXTENSION,
                                               "upward": UPWARD, "model": MODEL}.items()})
def test_garbled_certificates_never_crash(example):
    rng, words = random.Random(1), example[1].replace("(", " ( ").replace(")", " ) ").split()
    statuses = set()
    for _ in range(40):
        garbled = list(words)
        garbled[rng.randrange(len(words))] = rng.choice([*words, "()", "4294967296"])
        statuses.add(check(example[0], " ".join(garbled))[0])
    assert 1 in statuses and statuses <= {0, 1, 2}, statuses


@cases(files("tests/certificates", "*.certificate"))
def test_stored_certificates_stay_valid(path):
    """These are version 1. They are never regenerated."""
    same(check(path.with_suffix(".smt2").read_text(), path.read_text())[0], 0)
