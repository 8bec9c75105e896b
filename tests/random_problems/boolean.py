"""Random Boolean separation logic over x, y and nil, decided by trying every heap.

A heap is what locations 1 and 2 hold, or None, and its number of other cells. 0 is nil, and 3 is
any value that no variable has. A formula cannot count other cells past its size.
"""

from functools import lru_cache
from itertools import product

from .syntax import Problem


def random_formula(rng, depth):
    if not depth or rng.random() < 0.15:
        terms = (rng.choice(["x", "y", "x", "y", "nil"]), rng.choice(["x", "y", "nil"]))
        return rng.choice([("pto", *terms)] * 5 + ["emp", "emp", "true", ("=", *terms)])
    head = rng.choice(["not", "not", "and", "or", "=>", "ite", "sep", "sep", "sep", "wand", "wand"])
    return (head, *(random_formula(rng, depth - 1) for _ in range({"not": 1, "ite": 3}.get(head, 2))))


def random_boolean_problem(rng):
    left = random_formula(rng, 3)
    right = random_formula(rng, 3)
    return Problem("(declare-sort L 0) (declare-heap (L L))", {}, (("x", "L"), ("y", "L")), left, right)


@lru_cache(None)
def size(formula):
    if formula == "emp" or formula[0] == "pto":
        return 1
    if formula == "true" or formula[0] == "=":
        return 0
    return (sum if formula[0] == "sep" else max)(map(size, formula[1:]))


def is_valid(problem):
    claim = ("=>", problem.left, problem.right)
    contents = [None, 0, 1, 2, 3]

    @lru_cache(None)
    def holds(formula, heap):
        head, operands, (first, second, others) = formula[0], formula[1:], heap
        if formula in ("emp", "true"):
            return formula == "true" or heap == (None, None, 0)
        if head in ("=", "pto"):
            a, b = (env[term] for term in operands)
            return a == b if head == "=" else a != 0 and heap == ((b, None, 0), (None, b, 0))[a - 1]
        if head == "sep":
            return any(holds(operands[0], (a, b, n)) and holds(operands[1], (c, d, others - n))
                       for a, c in {(first, None), (None, first)} for b, d in {(second, None), (None, second)}
                       for n in range(others + 1))
        if head == "wand":
            return all(holds(operands[1], (a if first is None else first, b if second is None else second, others + n))
                       for a in (contents if first is None else [None])
                       for b in (contents if second is None else [None])
                       for n in range(size(formula) + 1) if holds(operands[0], (a, b, n)))
        a, b, c = ([holds(operand, heap) for operand in operands] + [None, None])[:3]
        return {"not": not a, "and": a and b, "or": a or b, "=>": not a or b, "ite": b if a else c}[head]

    for x, y in [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2)]:
        env = {"nil": 0, "x": x, "y": y}
        holds.cache_clear()
        if not all(holds(claim, heap) for heap in product(contents, contents, range(size(claim) + 1))):
            return False
    return True
