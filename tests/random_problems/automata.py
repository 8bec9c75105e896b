"""Random pairs of tree automata, and their inclusion by the subset construction."""

from itertools import product

from .syntax import Problem, exists

ARITIES = {"a": 0, "b": 0, "g": 1, "f": 2}


def random_transition(rng, states):
    symbol = rng.choice("abggfff")
    return rng.choice(states), symbol, tuple(rng.choice(states) for _ in range(ARITIES[symbol]))


def random_automata(rng):
    """Transitions (target, symbol, children) of two automata, with the final states p0 and q0."""
    left, right = ([f"{prefix}{i}" for i in range(rng.randint(1, 4))] for prefix in "pq")
    first = [random_transition(rng, left) for _ in range(rng.randint(2, 9))] + [(rng.choice(left), "a", ())]
    second = [random_transition(rng, right) for _ in range(rng.randint(1, 9))]
    if rng.random() < 0.7:
        image = {state: [rng.choice(right), rng.choice(right)] if i else ["q0"] for i, state in enumerate(left)}
        second += [(rng.choice(image[target]), symbol, picked) for target, symbol, children in first
                   for picked in product(*(image[child] for child in children)) if rng.random() < 0.9]
    return left + right, sorted(set(first + second))


def is_included(transitions):
    subsets, size = set(), -1
    while size != len(subsets):
        size = len(subsets)
        for symbol, arity in ARITIES.items():
            for sets in product(list(subsets), repeat=arity):
                subsets.add(frozenset(target for target, own, children in transitions
                                      if own == symbol and all(c in s for c, s in zip(children, sets))))
    return all("q0" in subset for subset in subsets if "p0" in subset)


def as_problem(states, transitions, on_heap=False):
    """With `on_heap`, a term is a tree of cells."""
    def rule(symbol, children):
        fields = ("u", "v")[:len(children)]
        term, calls = (symbol, *fields) if fields else symbol, zip(children, fields)
        return exists([(field, "T") for field in fields],
                      ("sep", ("pto", "t", term), *calls) if on_heap else ("and", ("=", "t", term), *calls))

    constructors = "((a) (b) (g (g1 T)) (f (f1 T) (f2 T)))"
    header = (f"(declare-sort T 0) (declare-datatype C {constructors}) (declare-heap (T C))" if on_heap
              else f"(declare-datatype T {constructors})")
    definitions = {state: ((("t", "T"),), [rule(*t[1:]) for t in transitions if t[0] == state] or ["false"])
                   for state in states}
    return Problem(header, definitions, (("x", "T"),), ("p0", "x"), ("q0", "x"))
