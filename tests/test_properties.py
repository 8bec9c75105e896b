"""Seeded random problems against naive semantics. EFFORT scales their number."""

import os
import random
from collections import Counter

from harness import SANITIZED, cases, check, run, same, scaled, solve
from random_problems import automata
from random_problems.arithmetic import random_arithmetic_problem
from random_problems.boolean import is_valid, random_boolean_problem
from random_problems.inductive import is_model, read_model, small_model
from random_problems.syntax import parse
from random_problems.systems import edited, random_problem

TIMEOUT = ("--timeout", "1000" if SANITIZED else "200")
LARGEST_EVALUATED = 6


def answer_with_evidence(problem, *flags):
    text = problem.text()
    output = solve(text, "--certify", *flags)
    answer = output.partition("\n")[0]
    if answer != "unknown":
        same(check(text, output), (0, f"accepted: {answer}"), text + output)
    return answer, output


def tally(name, count, trial):
    """Runs the trial on each seed. Both answers must be common, or the generator shows little."""
    answers = Counter(trial(random.Random(f"{name} {seed}")) for seed in range(scaled(count)))
    if os.environ.get("VERBOSE"):
        print(name, dict(answers), flush=True)
    total = sum(answers.values())
    assert min(answers["sat"], answers["unsat"]) >= total // 8 and answers["unknown"] <= total // 5, answers


def refuse_old_proof(rng, problem, proof):
    for _ in range(3):
        changed = edited(rng, problem)
        if small_model(changed):
            same(check(changed.text(), proof)[0], 1, changed.text() + proof)
            return


@cases({kind: (kind,) for kind in ("lists", "trees", "lengths", "keys", "terms")})
def test_inductive_entailments(kind):
    def trial(rng):
        problem = random_problem(rng, kind)
        answer, output = answer_with_evidence(problem, *TIMEOUT)
        if answer == "unsat":
            same(small_model(problem), None, problem.text())
            refuse_old_proof(rng, problem, output)
        elif answer == "sat":
            env, heap = read_model(parse(output)[1])
            assert len(heap) > LARGEST_EVALUATED or is_model(problem, env, heap), problem.text() + output
        return answer

    tally(kind, 60, trial)


@cases({kind: (kind,) for kind in ("lists", "trees", "terms")})
def test_paper_strategy_is_sound_outside_its_restrictions(kind):
    for seed in range(scaled(40)):
        problem = random_problem(random.Random(f"paper {kind} {seed}"), kind)
        if answer_with_evidence(problem, "--strategy", "paper", *TIMEOUT)[0] == "unsat":
            same(small_model(problem), None, problem.text())


@cases({"terms": (False, ()), "heaps": (True, ()),
        "terms by the paper": (False, ("--strategy", "paper")), "heaps by the paper": (True, ("--strategy", "paper"))})
def test_automata_are_decided(on_heap, flags):
    def trial(rng):
        states, transitions = automata.random_automata(rng)
        problem = automata.as_problem(states, transitions, on_heap)
        answer = answer_with_evidence(problem, *flags)[0]
        same(answer, "unsat" if automata.is_included(transitions) else "sat", problem.text())
        return answer

    tally(f"automata {on_heap} {flags}", 100, trial)


def test_boolean_formulas_are_decided():
    def trial(rng):
        problem = random_boolean_problem(rng)
        answer = answer_with_evidence(problem)[0]
        same(answer, "unsat" if is_valid(problem) else "sat", problem.text())
        return answer

    tally("boolean", 200, trial)


def test_arithmetic_agrees_with_z3():
    def trial(rng):
        problem = random_arithmetic_problem(rng)
        answer = answer_with_evidence(problem)[0]
        same(answer, run(["z3", "-in"], problem.text()).stdout.strip(), problem.text())
        return answer

    tally("arithmetic", 100, trial)
