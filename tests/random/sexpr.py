"""S-expressions as nested tuples of strings."""

import re

_TOKEN = re.compile(r'"(?:[^"]|"")*"|\|[^|]*\||;[^\n]*|[()]|[^\s()";|]+')


def parse(text):
    """The complete expressions of the text."""
    stack = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")" and len(stack) > 1:
            finished = tuple(stack.pop())
            stack[-1].append(finished)
        elif not token.startswith(";"):
            stack[-1].append(token)
    return stack[0]


def show(expression):
    return expression if isinstance(expression, str) else f"({' '.join(map(show, expression))})"


def show_lines(expressions):
    return "".join(show(expression) + "\n" for expression in expressions)


def subexpressions(expression):
    yield expression
    if isinstance(expression, tuple):
        for child in expression:
            yield from subexpressions(child)


def replace(expression, replacements):
    if expression in replacements:
        return replacements[expression]
    return expression if isinstance(expression, str) else tuple(replace(child, replacements) for child in expression)
