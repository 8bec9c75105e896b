"""The least fixed point of an inductive system, by iteration over a small universe.

A formula denotes the set of heaps on which it holds, each a frozenset of (address, contents).
Pure formulas stand only under `and`, or in problems without a heap, whose one heap is empty.
A witness that is a term is always a field of a parameter.
"""

import operator
from itertools import product

EMPTY = frozenset()
HOLDS, FAILS = frozenset([EMPTY]), frozenset()
RELATIONS = {"=": operator.eq, "distinct": operator.ne, "<=": operator.le, "<": operator.lt}
NIL = "nil"


def value(term, env):
    if not isinstance(term, tuple):
        return env.get(term, term)
    if term[0] == "as":
        return term[1]
    args = [value(argument, env) for argument in term[1:]]
    if term[0] == "-" and len(args) == 1:
        return -args[0]
    return {"+": operator.add, "-": operator.sub}[term[0]](*args) if term[0] in "+-" else (term[0], *args)


def subterms(term):
    yield term
    for argument in term[1:] if isinstance(term, tuple) else ():
        yield from subterms(argument)


class Semantics:
    def __init__(self, problem, universe, cells=None):
        """With `cells`, only heaps made of those count."""
        self.problem, self.universe, self.cells = problem, universe, cells
        # An integer argument changes by at most 2 with each cell.
        self.largest = max(map(abs, universe["Int"])) + 2 * len(universe["L"]) + 4
        self.table, self.readers, self.stale, self.reader = {}, {}, {}, None

    def call(self, key):
        if any(isinstance(argument, int) and abs(argument) > self.largest for argument in key):
            return FAILS
        if key not in self.table:
            self.table[key], self.readers[key], self.stale[key] = FAILS, {}, True
        if self.reader:
            self.readers[key][self.reader] = True
        return self.table[key]

    def heaps(self, formula, env):
        if formula == "emp":
            return HOLDS
        head = formula[0]
        if head in RELATIONS:
            return HOLDS if RELATIONS[head](value(formula[1], env), value(formula[2], env)) else FAILS
        if head == "pto":
            cell = (value(formula[1], env), value(formula[2], env))
            return {frozenset([cell])} if cell[0] != NIL and (self.cells is None or cell in self.cells) else FAILS
        if head == "or":
            return set().union(*(self.heaps(part, env) for part in formula[1:]))
        if head == "exists":
            names, sorts = zip(*formula[1])
            domains = {**self.universe, "T": {part for v in env.values() if isinstance(v, tuple) for part in v[1:]}}
            return set().union(*(self.heaps(formula[2], {**env, **dict(zip(names, values))})
                                 for values in product(*(domains[sort] for sort in sorts))))
        if head not in ("and", "sep"):
            return self.call(value(formula, env))
        result = HOLDS
        for part in formula[1:]:
            others = self.heaps(part, env) if result else FAILS
            result = {a | b for a in result for b in others if len(dict(a | b)) == len(a) + len(b)}
        return result

    def solve(self, formula, env):
        while True:
            result = self.heaps(formula, env)
            if not self.stale:
                return result
            while self.stale:
                self.reader = key = self.stale.popitem()[0]
                parameters, rules = self.problem.definitions[key[0]]
                found = self.heaps(("or", *rules), {name: v for (name, _), v in zip(parameters, key[1:])})
                if found != self.table[key]:
                    self.table[key] = found
                    self.stale.update(self.readers[key])
            self.reader = None

    def counter_heaps(self, env):
        left = self.solve(self.problem.left, env)
        return left and left - self.solve(self.problem.right, env)


def is_model(problem, env, heap):
    parts = {part for whole in [*env.values(), *(x for cell in heap for x in cell)] for part in subterms(whole)}
    universe = {"L": [NIL, "@spare1", "@spare2", *(p for p in parts if isinstance(p, str) and p[0] == "@")],
                "Int": [0, *(p for p in parts if isinstance(p, int))]}
    return heap in Semantics(problem, universe, heap).counter_heaps(env)


SHALLOW = ["a", "b", ("g", "a"), ("g", "b"), *(("f", x, y) for x in "ab" for y in "ab")]
SMALL = {"L": [NIL, "@1", "@2", "@3"], "Int": [0, 1, 2],
         "T": SHALLOW + [("g", t) for t in SHALLOW[2:5]] + [("f", "a", ("g", "a")), ("f", ("g", "b"), ("g", "b"))]}


def small_model(problem):
    """Constants and a heap of at most three cells that refute the entailment, or None."""
    semantics = Semantics(problem, SMALL)
    names, sorts = zip(*problem.constants)
    for values in product(*(SMALL[sort] for sort in sorts)):
        used = list(dict.fromkeys(v for v in values if v in SMALL["L"][1:]))
        env = dict(zip(names, values))
        # Locations are interchangeable. A small universe may lack a witness, hence the second look.
        for heap in semantics.counter_heaps(env) if used == SMALL["L"][1:len(used) + 1] else ():
            if is_model(problem, env, heap):
                return env, heap
    return None


def read_model(entries):
    """The constants and the heap of a parsed get-model response."""
    env = {name: value(body, {}) for _, name, parameters, _, body in entries if not parameters}
    heap = env.pop("@heap", "emp")
    return env, frozenset(part[1:] for part in subterms(heap) if isinstance(part, tuple) and part[0] == "pto")
