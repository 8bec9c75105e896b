"""Random inductive systems and entailments. Predicates resemble each other, so that many hold."""

from .syntax import Problem, exists


def related_definitions(rng, names, parameters, random_rule):
    """Each predicate after the first takes most of its rules from an earlier one."""
    definitions = {}
    for name in names:
        rules = [random_rule(name, base=True)] + [random_rule(name, base=False) for _ in range(rng.choice([1, 1, 2]))]
        if definitions and rng.random() < 0.8:
            source = rng.choice(list(definitions))
            copied = [rename(rule, source, name if rng.random() < 0.8 else source) for rule in definitions[source][1]]
            rules = [rule for rule in copied if rng.random() < 0.9] + rng.sample(rules, rng.choice([0, 1, 1]))
        definitions[name] = (parameters, rules or [random_rule(name, base=True)])
    return definitions


def rename(term, old, new):
    return tuple(rename(part, old, new) for part in term) if isinstance(term, tuple) else new if term == old else term


def conjunction(literals, last):
    return ("and", *literals, last) if literals else last


class Heaps:
    """Lists and trees; `kind` adds lengths or keys."""

    def __init__(self, rng, kind):
        self.rng, self.kind, self.names = rng, kind, ["p", "q", "r"][:rng.choice([1, 2, 2, 3])]
        self.integers = kind in ("lengths", "keys")

    def literals(self, locations, integers, chance):
        rng, found = self.rng, []
        while rng.random() < chance:
            if self.integers and rng.random() < 0.5:
                found.append((rng.choice(["<=", "<", "=", "distinct"]), *rng.sample([*integers, 0, 1], 2)))
            else:
                found.append((rng.choice(["=", "distinct", "distinct"]), *rng.sample([*locations, "nil"], 2)))
        return found

    def cell(self, address, target, other, key):
        return ("pto", address, {"trees": ("c", target, other), "keys": ("c", target, key)}.get(self.kind, target))

    def call(self, name, start, end, number):
        return (name, start, end, number) if self.integers else (name, start, end)

    def rule(self, name, base):
        rng = self.rng
        callee = name if rng.random() < 0.7 else rng.choice(self.names)
        literals = self.literals(["a", "b"], ["n"], 0.25)
        if base:
            literals += [("=", "n", rng.choice([0, 0, 1]))] * (self.kind == "lengths" and rng.random() < 0.9)
            if rng.random() < 0.6:
                return ("and", *literals, ("=", "a", rng.choice(["b", "b", "b", "nil"])), "emp")
            return conjunction(literals, self.cell("a", "b", "nil", "n"))
        variables, rest = [("u", "L")], ("-", "n", rng.choice([1, 1, 1, 2]))
        if self.kind == "keys":
            variables, rest = [("u", "L"), ("k", "Int")], "k"
            literals.append((rng.choice(["<=", "<=", "<", "="]), *rng.sample(["n", "k"], 2)))
        shape = rng.random()
        if shape < 0.06 and not self.integers:
            atoms = [(callee, "a", "u"), (rng.choice(self.names), "u", "b")]
        elif shape < 0.2:
            atoms = [self.cell("u", "b", "nil", "k"), self.call(callee, "a", "u", rest)]
        elif shape < 0.6 and self.kind == "trees":
            variables.append(("v", "L"))
            atoms = [self.cell("a", *rng.sample("uv", 2), 0), (callee, "u", "b"), (rng.choice(self.names), "v", "nil")]
        else:
            atoms = [self.cell("a", "u", rng.choice(["nil", "nil", "b"]), "k"), self.call(callee, "u", "b", rest)]
        literals += self.literals(["u", "a", "b"], ["n"], 0.08)
        return exists(variables, conjunction(literals, ("sep", *atoms)))

    def chain(self, points, numbers, cells):
        rng = self.rng
        atoms = [self.cell(a, b, "nil", n) if rng.random() < cells else self.call(rng.choice(self.names), a, b, n)
                 for a, b, n in zip(points, points[1:], numbers)]
        return conjunction(self.literals([p for p in points if p != "nil"], ["i", "j"], 0.15), ("sep", *atoms))

    def side(self, points):
        rng = self.rng
        total = rng.choice(["i", "i", "j", ("+", "i", "j"), ("+", "i", 1)] if self.kind == "lengths" else "iij")
        shape = rng.random()
        if shape < 0.15:
            return exists([("w", "L")], self.chain([points[0], "w", points[-1]], "ij", 0.2))
        return self.chain(points, "ij", 0.1) if shape < 0.35 else self.chain([points[0], points[-1]], [total], 0)

    def problem(self):
        rng = self.rng
        parameters = (("a", "L"), ("b", "L"), ("n", "Int"))[:2 + self.integers]
        header = "(declare-sort L 0) (declare-heap (L L))"
        if self.kind in ("trees", "keys"):
            header = (f"(declare-sort L 0) (declare-datatype C ((c (c1 L) (c2 {'Int' if self.integers else 'L'}))))"
                      " (declare-heap (L C))")
        points = rng.choice([["x", "y"], ["x", "nil"], ["x", "y", "z"], ["x", "y", "z"], ["x", "y", "nil"]])
        constants = (("x", "L"), ("y", "L"), ("z", "L"), ("i", "Int"), ("j", "Int"))[:5 if self.integers else 3]
        return Problem(header, related_definitions(rng, self.names, parameters, self.rule), constants,
                       self.chain(points, "ij", 0.25),
                       ("or", *(self.side(points) for _ in range(rng.choice([1, 1, 2, 3])))))


class Terms:
    """Relations over the terms made of a, b, g and f."""

    def __init__(self, rng):
        self.rng, self.names, self.arity = rng, ["p", "q", "r"][:rng.choice([2, 3])], rng.choice([1, 2])

    def call(self, variables, name=None):
        return (name or self.rng.choice(self.names), *(self.rng.choice(variables) for _ in range(self.arity)))

    def rule(self, name, base):
        rng, parameters = self.rng, ["s", "t"][:self.arity]
        literals, variables = [], []
        for parameter in parameters:
            head = rng.choice(["a", "b", None] if base else ["g", "g", "f", None])
            fields = [f"{parameter}{i}" for i in range({"g": 1, "f": 2}.get(head, 0))]
            variables += fields
            if head:
                literals.append(("=", parameter, (head, *fields) if fields else head))
        scope = variables + parameters[:not variables or rng.random() < 0.2]
        if rng.random() < 0.2 or not literals:
            literals.append((rng.choice(["=", "distinct"]), rng.choice(scope), rng.choice([*scope, "a"])))
        calls = [self.call(scope, rng.choice([name, None])) for _ in range(0 if base else rng.choice([1, 1, 2]))]
        return exists([(v, "T") for v in variables], ("and", *literals, *calls))

    def problem(self):
        rng = self.rng
        parameters, args = (("s", "T"), ("t", "T"))[:self.arity], ("x", "y")[:self.arity]

        def conjuncts(names):
            return ("and", (rng.choice(names), *args), *[self.call(args)] * (rng.random() < 0.25))

        first = rng.choice(self.names)
        others = [name for name in self.names if name != first or rng.random() < 0.1]
        return Problem("(declare-datatype T ((a) (b) (g (g1 T)) (f (f1 T) (f2 T))))",
                       related_definitions(rng, self.names, parameters, self.rule), tuple((v, "T") for v in args),
                       conjuncts([first]), ("or", *(conjuncts(others) for _ in range(rng.choice([1, 1, 2])))))


def random_problem(rng, kind):
    return (Terms(rng) if kind == "terms" else Heaps(rng, kind)).problem()


def edited(rng, problem):
    """The problem with a rule less, a rule of another predicate more, or its sides exchanged."""
    if rng.random() < 0.2:
        return problem._replace(left=problem.right, right=problem.left)
    name, other = (rng.choice(list(problem.definitions)) for _ in range(2))
    parameters, rules = problem.definitions[name]
    rules = list(rules)
    at = rng.randrange(len(rules))
    rules[at:at + 1] = rng.sample(problem.definitions[other][1], len(rules) == 1 or rng.random() < 0.6)
    return problem._replace(definitions={**problem.definitions, name: (parameters, rules)})
