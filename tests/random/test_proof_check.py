"""`herbrand check` on damaged proofs, on proofs of other problems, and on those of cvc5."""

import os
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from tests.cli.test_arguments import run
from tests.random.oracle import ask_z3
from tests.random.sexpr import parse, replace, show_lines, subexpressions
from tests.random.terms import TermGenerator
from tests.random.theories import THEORIES

PROBLEMS = int(os.environ.get("HERBRAND_SEEDS", "40")) // 10
NAMES = ["uf-lia", "lra", "array-lia", "datatype-lia", "bv", "quantified-uf", "quantified-uf-lia"]
LONGEST_PROOF = 20_000
ALIKE = [("and", "or", "=>", "xor"), ("<", "<=", ">", ">="), ("+", "-"), ("forall", "exists"), ("true", "false")]


def problems(name):
    for seed in range(100 * PROBLEMS):
        terms = TermGenerator(THEORIES[name], random.Random(f"{name} {seed}"), 1)
        declarations = list(terms.declarations())
        yield declarations, [("assert", terms.assertion()) for _ in range(THEORIES[name].assertions)]


def script_of(declarations, assertions):
    return show_lines([("set-logic", "ALL"), *declarations, *assertions, ("check-sat",)])


def verdict(folder, script, proof):
    (folder / "p.smt2").write_text(script)
    (folder / "proof").write_text(proof)
    result = run("check", "--work-limit=20000000", "p.smt2", "proof", cwd=folder)
    assert result.returncode in (0, 1, 3), script + proof
    return result.stdout


def without_names(expression, names):
    if isinstance(expression, str):
        return names.get(expression, expression)
    if expression[:1] == ("!",):
        names[expression[3]] = without_names(expression[1], names)
        return names[expression[3]]
    return tuple(without_names(part, names) for part in expression)


@pytest.fixture(scope="module", params=NAMES)
def proved(request, tmp_path_factory):
    """Declarations, assertions and the commands of a valid proof."""
    folder = tmp_path_factory.mktemp("proved")
    found = []
    for declarations, assertions in problems(request.param):
        script = script_of(declarations, assertions)
        (folder / "p.smt2").write_text(script)
        if run("--proof=proof", "--work-limit=2000000", "p.smt2", cwd=folder).stdout != "unsat\n":
            continue
        proof = (folder / "proof").read_text()
        if len(proof) < LONGEST_PROOF and verdict(folder, script, proof) == "valid\n":
            found.append((declarations, assertions, without_names(tuple(parse(proof)), {})))
        if len(found) == PROBLEMS:
            return found
    pytest.fail("too few problems have a valid proof")


def attribute(command, keyword):
    return command[command.index(keyword) + 1] if keyword in command else ()


def clause_of(command):
    return command[2:3] if command[0] == "assume" else command[2][1:]


def swap_of_words(expression, declarations, rng):
    """Maps a word of the expression to another of its kind."""
    words = sorted({part for part in subexpressions(expression) if isinstance(part, str)})
    signatures = {each[1]: each[2:] for each in declarations if each[0] in ("declare-fun", "declare-const")}
    swaps = [(word, other) for group in ALIKE for word in group for other in group]
    swaps += [(word, other) for word in signatures for other in signatures if signatures[word] == signatures[other]]
    swaps += [(word, str(int(word) + 1)) for word in words if word.isdigit()]
    swaps = [(word, other) for word, other in swaps if word != other and word in words]
    return dict(rng.sample(swaps, min(1, len(swaps))))


def damaged(command, proof, declarations, rng):
    if command[0] == "assume":
        return (*command[:2], replace(command[2], swap_of_words(command[2], declarations, rng)))
    parts = {
        "cl": clause_of(command),
        ":premises": attribute(command, ":premises"),
        ":args": attribute(command, ":args"),
    }
    rule = attribute(command, ":rule")
    other = rng.choice([each for each in proof if each[0] == "step"])
    key = rng.choice([key for key, items in parts.items() if items])
    items = list(parts[key])
    place = rng.randrange(len(items))
    match rng.choice(["drop", "change", "change", "negate", "rule"]):
        case "drop":
            del items[place]
        case "rule":
            rule = attribute(other, ":rule")
        case _ if key == ":premises":
            items[place] = other[1]
        case "negate":
            items[place] = ("not" if key == "cl" else "-", items[place])
        case _:
            items[place] = replace(items[place], swap_of_words(items[place], declarations, rng))
    parts[key] = tuple(items)
    discharge = (":discharge", attribute(command, ":discharge")) if ":discharge" in command else ()
    rest = (":premises", parts[":premises"], ":args", parts[":args"], *discharge)
    return ("step", command[1], ("cl", *parts["cl"]), ":rule", rule, *rest)


def doubt_in(new, position, proof):
    """Satisfiable if the new step says more than the old one. Witnesses and variables are arbitrary here."""
    lines = {each[1]: ("or", "false", *clause_of(each)) for each in proof if each[0] in ("assume", "step")}
    symbols = [each for each in proof if each[0] in ("define-fun", "declare-fun")]
    symbols = [
        ("declare-fun", each[1], tuple(sort for _, sort in each[2]), each[3]) if each[0] == "define-fun" else each
        for each in symbols
    ]
    bound = [arg for each in proof[:position] if each[0] == "anchor" for arg in attribute(each, ":args")]
    variables = dict(arg[1] if arg[0] == ":=" else arg for arg in bound)

    def claim(command):
        premises = (lines[name] for name in attribute(command, ":premises"))
        return ("=>", ("and", "true", *premises), ("or", "false", *clause_of(command)))

    constants = [("declare-const", *each) for each in variables.items()]
    return [*symbols, *constants, ("assert", claim(proof[position])), ("assert", ("not", claim(new)))]


def test_a_damaged_proof_is_refused_or_still_right(proved, tmp_path):
    rng = random.Random(0)
    outcomes = Counter()
    doubts = []
    for declarations, assertions, proof in proved:
        lines = [position for position, command in enumerate(proof) if command[0] in ("assume", "step")]
        for position in rng.choices(lines, k=25):
            new = damaged(proof[position], proof, declarations, rng)
            if [part for part in new if part not in ((), ":premises", ":args")] == [
                part for part in proof[position] if part not in ((), ":premises", ":args")
            ]:
                continue
            text = show_lines([*proof[:position], new, *proof[position + 1 :]])
            outcome = verdict(tmp_path, script_of(declarations, assertions), text).split()[0]
            outcomes[outcome] += 1
            if outcome == "valid":
                doubts.append([*declarations, *doubt_in(new, position, proof)])
    answers = zip(doubts, ask_z3(doubts), strict=True)
    assert [answer + show_lines(doubt) for doubt, answer in answers if answer not in ("unsat", "unknown")] == []
    assert outcomes["invalid"] > 2 * outcomes["valid"]


def test_no_proof_fits_a_satisfiable_variant(proved, tmp_path):
    """A word is changed throughout the proof too, so that its assumptions still fit."""
    rng = random.Random(0)
    variants = []
    for declarations, assertions, proof in proved:
        variants.append((declarations, assertions[: len(assertions) // 2], proof))
        for _ in range(8):
            assumed = tuple(("assert", command[2]) for command in proof if command[0] == "assume")
            swap = swap_of_words(assumed, declarations, rng)
            if rng.random() < 0.5:
                swap |= {other: word for word, other in swap.items()}
            changed = [
                (*each[:2], replace(each[2], swap), *each[3:]) if each[0] == "step" else replace(each, swap)
                for each in proof
            ]
            top = replace(tuple(assertions), swap)
            variants.append((declarations, top, changed))
    answers = ask_z3([[*declarations, *assertions] for declarations, assertions, _ in variants])
    assert "sat" in answers
    for (declarations, assertions, proof), answer in zip(variants, answers, strict=True):
        script = script_of(declarations, assertions)
        if answer == "sat":
            assert verdict(tmp_path, script, show_lines(proof)) != "valid\n", script + show_lines(proof)


def test_no_step_of_cvc5_is_refused(tmp_path):
    scripts = [
        script_of(*problem)
        for name in ("bool", "uf", "lra", "quantified-uf")
        for _, problem in zip(range(2 * PROBLEMS), problems(name), strict=False)
    ]
    command = [sys.executable, "-I", Path(__file__).with_name("cvc5_prover.py")]
    proofs = subprocess.run(command, input="\0".join(scripts), capture_output=True, text=True, check=True).stdout
    pairs = [(script, proof) for script, proof in zip(scripts, proofs.split("\0"), strict=True) if "(step" in proof]
    assert len(pairs) >= PROBLEMS
    for script, proof in pairs:
        assert verdict(tmp_path, script, proof).split()[0] in ("valid", "holey"), script + proof
