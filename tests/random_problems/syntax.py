"""Formulas as nested tuples, in the shape of their SMT-LIB text."""

import re
from typing import NamedTuple


def show(term):
    if isinstance(term, tuple):
        return "(" + " ".join(map(show, term)) + ")"
    return f"(- {-term})" if isinstance(term, int) and term < 0 else str(term)


def parse(text):
    stack = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            stack.append([])
        else:
            item = tuple(stack.pop()) if token == ")" else int(token) if token.isdigit() else token
            stack[-1].append(item)
    return stack[0]


def exists(variables, body):
    return ("exists", tuple(variables), body) if variables else body


class Problem(NamedTuple):
    """Whether `left` entails `right`. A definition is its sorted parameters and its rules."""
    header: str
    definitions: dict
    constants: tuple
    left: tuple
    right: tuple

    def text(self):
        heads = tuple((name, parameters, "Bool") for name, (parameters, _) in self.definitions.items())
        bodies = tuple(("or", *rules) for _, rules in self.definitions.values())
        commands = [("define-funs-rec", heads, bodies)] if heads else []
        commands += [("declare-const", *constant) for constant in self.constants]
        commands += [("assert", self.left), ("assert", ("not", self.right)), ("check-sat",)]
        return "\n".join([self.header, *map(show, commands), ""])
