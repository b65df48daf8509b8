"""Reads a solver's responses to a script as claims that another solver can test."""

import re
from dataclasses import dataclass

from tests.random.sexpr import replace, show, subexpressions

_QUERIES = ("check-sat", "check-sat-assuming")
_SORT_DECLARATIONS = ("declare-sort", "declare-datatype", "declare-datatypes")
_SYMBOL_DECLARATIONS = ("declare-const", "declare-fun")


@dataclass(frozen=True)
class Claim:
    subject: str  # "answer", "model", "core" or "assumptions".
    status: str  # What the commands are claimed to be: sat, unsat or unknown.
    commands: list


class BadResponseError(Exception):
    pass


def expects_response(command):
    return command[0] in _QUERIES or command[0].startswith("get-")


def claims_of(script, responses):
    responses = iter(responses)
    scopes = [[]]
    status, assumptions = None, ()
    for command in script:
        if command[0] == "push":
            scopes += [[] for _ in range(int(command[1]))]
        elif command[0] == "pop":
            del scopes[-int(command[1]) :]
        elif not expects_response(command):
            scopes[-1].append(command)
        else:
            response = next(responses)
            context = _Context([command for scope in scopes for command in scope])
            if command[0] in _QUERIES:
                status, assumptions = response, command[1] if command[0] == "check-sat-assuming" else ()
                _require(status in ("sat", "unsat", "unknown"), command, response)
                yield Claim("answer", status, context.declarations + context.assertions(assumptions))
            elif command[0] == "get-model" and "(Array (Array" in show(response):
                continue  # Z3 takes such an index sort to be infinite, which in the model it need not be.
            elif status == ("sat" if command[0] == "get-model" else "unsat"):
                yield _claim_of_evidence(command, response, context, assumptions)


class _Context:
    """The declarations and assertions in force."""

    def __init__(self, commands):
        self.sorts = [command for command in commands if command[0] in _SORT_DECLARATIONS]
        self.declarations = self.sorts + [command for command in commands if command[0] in _SYMBOL_DECLARATIONS]
        formulas = [command[1] for command in commands if command[0] == "assert"]
        self.named = {formula[3]: formula[1] for formula in formulas if formula[0] == "!"}
        self.unnamed = [formula for formula in formulas if formula[0] != "!"]

    def assertions(self, assumptions, names=None):
        named = [self.named[name] for name in (self.named if names is None else names)]
        return [("assert", formula) for formula in (*self.unnamed, *named, *assumptions)]


def _require(condition, command, response):
    if not condition:
        raise BadResponseError(f"{show(command)} gave {show(response)}")


def _claim_of_evidence(command, response, context, assumptions):
    _require(isinstance(response, tuple), command, response)
    if command[0] == "get-model":
        _require(all(entry[:1] == ("define-fun",) for entry in response), command, response)
        # The claim is satisfiability, not validity: a model leaves division by zero and misapplied selectors open.
        return Claim("model", "sat", context.sorts + _definitions(response) + context.assertions(assumptions))
    if command[0] == "get-unsat-core":
        _require(set(response) <= context.named.keys(), command, response)
        return Claim("core", "unsat", context.declarations + context.assertions(assumptions, response))
    _require(set(response) <= set(assumptions), command, response)
    return Claim("assumptions", "unsat", context.declarations + context.assertions(response))


def _definitions(model):
    """The model as commands, with distinct constants for the elements `(as @U_0 U)` of uninterpreted sorts."""
    elements = {
        term: re.sub(r"\W", "element-", term[1])
        for term in subexpressions(model)
        if term[:1] == ("as",) and term[1].startswith("@")
    }
    commands = [("declare-const", name, element[2]) for element, name in elements.items()]
    for sort in dict.fromkeys(element[2] for element in elements):
        names = [name for element, name in elements.items() if element[2] == sort]
        if len(names) > 1:
            commands.append(("assert", ("distinct", *names)))
    return commands + list(replace(model, elements))
