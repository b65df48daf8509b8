"""Makes a failing script smaller while it goes on failing."""

import time

_BINDERS = ("forall", "exists", "let")
_VARIADIC = ("and", "or", "xor", "=>", "=", "distinct", "+", "-", "<", "<=", ">", ">=")


def shrink(script, still_fails, seconds):
    """Candidates may be ill-sorted; `still_fails` must reject those."""
    deadline = time.monotonic() + seconds

    def accept(candidate):
        return time.monotonic() < deadline and _scopes_balance(candidate) and still_fails(candidate)

    while True:
        smaller = _simplify_assertions(_drop_commands(script, accept), accept)
        if smaller == script:
            return script
        script = smaller


def _scopes_balance(script):
    depth = 0
    for command in script:
        if command[0] in ("push", "pop"):
            depth += int(command[1]) if command[0] == "push" else -int(command[1])
        if depth < 0:
            return False
    return True


def _drop_commands(script, accept):
    for length in (16, 8, 4, 2, 1):
        for start in reversed(range(0, len(script), length)):
            # Without its options a script fails for another reason.
            kept = [command for command in script[start : start + length] if command[0].startswith("set-")]
            candidate = script[:start] + kept + script[start + length :]
            if len(candidate) < len(script) and accept(candidate):
                script = candidate
    return script


def _simplify_assertions(script, accept):
    for index in range(len(script)):
        while script[index][0] == "assert":
            candidates = ([*script[:index], ("assert", t), *script[index + 1 :]] for t in _simpler(script[index][1]))
            smaller = next(filter(accept, candidates), None)
            if smaller is None:
                break
            script = smaller
    return script


def _simpler(term):
    """The terms that are one step smaller, the boldest steps first."""
    if isinstance(term, str) or term[0] == "as":
        return
    if term[0] in _BINDERS:
        positions = [2]
    elif term[0] in ("!", "match"):
        positions = [1]
    else:
        positions = range(1, len(term))
    yield from (term[position] for position in positions)
    if term[0] in _VARIADIC and len(term) > 3:
        yield from (term[:position] + term[position + 1 :] for position in positions)
    for position in positions:
        yield from ((*term[:position], child, *term[position + 1 :]) for child in _simpler(term[position]))
