"""Random formulas of linear arithmetic with an uninterpreted function."""

from .syntax import Problem


def random_term(rng, depth):
    if not depth or rng.random() < 0.3:
        return rng.choice(["i", "j", "k", "i", "j", rng.randint(-4, 9), rng.choice([0, 1, 2 ** 64 + 1])])
    inner, constant = random_term(rng, depth - 1), rng.choice([2, 3, 4, -3, 7])
    head = rng.choice(["+", "+", "-", "*", "div", "mod", "abs", "h", "ite"])
    if head in ("*", "div", "mod"):
        return (head, inner, constant)
    if head == "ite":
        return (head, random_formula(rng, 0), inner, random_term(rng, depth - 1))
    return (head, inner) if head in ("abs", "h") else (head, inner, random_term(rng, depth - 1))


def random_formula(rng, depth):
    if not depth:
        return (rng.choice(["=", "=", "distinct", "<", "<=", ">", ">="]),
                random_term(rng, rng.randint(0, 2)), random_term(rng, rng.randint(0, 1)))
    return (rng.choice(["and", "and", "and", "or", "xor", "=>"]), *(random_formula(rng, depth - 1) for _ in range(2)))


def random_arithmetic_problem(rng):
    left = ("and", *(random_formula(rng, rng.randint(0, 1)) for _ in range(rng.randint(2, 6))))
    return Problem("(declare-fun h (Int) Int)", {}, tuple((name, "Int") for name in "ijk"), left,
                   random_formula(rng, rng.randint(0, 2)))
