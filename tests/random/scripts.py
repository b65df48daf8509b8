"""Random scripts: lists of commands, determined by a theory, a seed and a size."""

import random

from tests.random.terms import TermGenerator
from tests.random.theories import THEORIES


def generate_script(theory_name, seed, size=1):
    theory = THEORIES[theory_name]
    rng = random.Random(f"{theory_name} {seed}")
    terms = TermGenerator(theory, rng, size)
    # Cores and later queries both restrict preprocessing, so many scripts have neither.
    cores, incremental = rng.random() < 0.3, rng.random() < 0.5
    options = ["models", "unsat-cores", "unsat-assumptions"] if cores else ["models"]
    script = [("set-option", f":produce-{option}", "true") for option in options]
    script += [("set-logic", "ALL"), *terms.declarations()]

    def add_assertions(share):
        for _ in range(max(1, round(theory.assertions * size * share * rng.uniform(0.6, 1.4)))):
            formula = terms.assertion()
            named = cores and rng.random() < 0.8
            script.append(("assert", ("!", formula, ":named", f"a{len(script)}") if named else formula))

    def add_query():
        assumptions = tuple(terms.assumption() for _ in range(rng.randint(1, 3))) if rng.random() < 0.25 else ()
        script.append(("check-sat-assuming", assumptions) if assumptions else ("check-sat",))
        # Whichever of these does not fit the answer is refused, and the script goes on.
        script.append(("get-model",))
        if cores:
            script.append(("get-unsat-core",))
        if cores and assumptions:
            script.append(("get-unsat-assumptions",))

    if not incremental:
        add_assertions(1)
        add_query()
        return script

    add_assertions(0.4)
    open_scopes = 0
    for _ in range(rng.randint(2, 5)):
        pushed = rng.choice((0, 1, 1, 1, 2))
        if pushed:
            script.append(("push", str(pushed)))
        open_scopes += pushed
        add_assertions(0.5 if pushed else 0.1)
        add_query()
        if open_scopes and rng.random() < 0.7:
            popped = rng.randint(1, open_scopes)
            script.append(("pop", str(popped)))
            open_scopes -= popped
    add_query()
    return script
