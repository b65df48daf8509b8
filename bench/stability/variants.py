"""Rewrites an SMT-LIB script in ways that keep its answers."""

import random
import re
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

Command = list[str]  # Its tokens.
Change = Callable[[list[Command], random.Random], list[Command]]

_TOKEN = re.compile(r';[^\n\r]*|"(?:[^"]|"")*"|\|[^|]*\||[()]|[^\s()";|]+')
_DECLARATIONS = ("declare-fun", "declare-const")
_INTRODUCTIONS = (*_DECLARATIONS, "declare-sort", "define-fun", "define-fun-rec", "define-const")
_BINDERS = ("forall", "exists", "let")
# A script may use these both as its own names and as the standard's.
_STANDARD = frozenset({"abs", "div", "mod", "select", "store", "const", "is", "par", "distinct", "to_int", "to_real"})


def _commands(text: str) -> list[Command]:
    commands: list[Command] = []
    depth = 0
    for token in _TOKEN.findall(text):
        if not token.startswith(";"):
            if depth == 0:
                commands.append([])
            commands[-1].append(token)
            depth += (token == "(") - (token == ")")
    return commands


def _text(command: Command) -> str:
    spaced = (token if previous == "(" or token == ")" else f" {token}" for previous, token in pairwise(command))
    return f"({''.join(spaced)}\n"


def _bound_names(command: Command) -> Iterator[str]:
    depth = 0
    lists: list[int] = []  # The depths of the open lists of bindings.
    for previous, token in pairwise(command):
        if previous == "(" and lists and depth == lists[-1] + 1 and token not in "()":
            yield token
        if token == "(" and previous in _BINDERS:
            lists.append(depth + 1)
        elif token == ")" and lists and depth == lists[-1]:
            lists.pop()
        depth += (token == "(") - (token == ")")


def _rename(commands: list[Command], generator: random.Random) -> list[Command]:
    declared = (command[2] for command in commands if command[1] in _INTRODUCTIONS)
    bound = (name for command in commands for name in _bound_names(command))
    names = sorted({name.strip("|") for name in (*declared, *bound)} - _STANDARD)
    numbers = generator.sample(range(10 * len(names)), len(names))
    new = {name: f"renamed{number}" for name, number in zip(names, numbers, strict=True)}
    return [command[:2] + [new.get(token.strip("|"), token) for token in command[2:]] for command in commands]


def _shuffled(commands: list[Command], generator: random.Random) -> list[Command]:
    return generator.sample(commands, len(commands))


def _shuffle(commands: list[Command], generator: random.Random) -> list[Command]:
    """Between two queries or scopes, the assertions go after the declarations; both are shuffled where they can be."""
    result: list[Command] = []
    for _, group in groupby(commands, lambda command: command[1].startswith(("assert", "declare", "define"))):
        run = list(group)
        others = [command for command in run if command[1] != "assert"]
        for are_independent, part in groupby(others, lambda command: command[1] in _DECLARATIONS):
            members = list(part)
            result += _shuffled(members, generator) if are_independent else members
        result += _shuffled([command for command in run if command[1] == "assert"], generator)
    return result


def _push_goal(commands: list[Command], _: random.Random) -> list[Command]:
    """The last assertion gets a scope of its own, unless the script closes scopes."""
    heads = [command[1] for command in commands]
    if "pop" in heads or "assert" not in heads:
        return commands
    last = len(heads) - 1 - heads[::-1].index("assert")
    return [*commands[:last], ["(", "push", "1", ")"], *commands[last:]]


VARIANTS: dict[str, tuple[Change, ...]] = {
    "renamed": (_rename,),
    "shuffled": (_shuffle,),
    "pushed": (_push_goal,),
    "renamed-shuffled": (_rename, _shuffle),
    "renamed-pushed-shuffled": (_rename, _push_goal, _shuffle),
}


def make_variant(text: str, variant: str) -> str:
    commands = _commands(text)
    generator = random.Random(variant)
    for change in VARIANTS[variant]:
        commands = change(commands, generator)
    return "".join(_text(command) for command in commands)
