"""Spot confirms the automata, answers and circuits of `herbrand synth` on seeded random formulas."""

import random
import subprocess

import pytest
import spot

from tests.herbrand import BINARY

PORTS = ["--inputs=a,b", "--outputs=x,y"]
PRINTER = BINARY.parent / "print_automaton"
ENCODINGS = ["game", "antichain", "sat", "qbf", "dqbf", "uf", "smt", "smt-unrolled"]


def formula_of(rng, depth, signals="abxy"):
    if depth == 0 or rng.random() < 0.1:
        return rng.choice(signals)
    operator = rng.choice(["!", "X", "F", "G", "G", "&&", "||", "->", "<->", "U", "R", "W"])
    right = formula_of(rng, depth - 1, signals)
    return (
        f"({operator} {right})" if operator in "!XFG" else f"({formula_of(rng, depth - 1, signals)} {operator} {right})"
    )


def specification_of(seed):
    rng = random.Random(seed)
    if seed % 2:
        return f"({formula_of(rng, 2, 'ab')} <-> {formula_of(rng, 2, 'axy')})"
    return f"(G {formula_of(rng, 2, 'abx')} -> (G {formula_of(rng, 2)} && G {formula_of(rng, 2)}))"


def herbrand(*arguments, text=""):
    return subprocess.run([BINARY, *arguments, *PORTS], input=text, capture_output=True, text=True, timeout=120).stdout


def synthesise(formula, *options):
    answer, _, controller = herbrand("synth", "--model", f"--formula={formula}", *options).partition("\n")
    assert answer in ("REALIZABLE", "UNREALIZABLE")
    return (formula if answer == "REALIZABLE" else f"!{formula}"), controller


def satisfies(machine, formula):
    return not machine.intersects(spot.translate(f"!({formula})", dict=machine.get_dict()))


def machine_of(aiger):
    return spot.aiger_circuit(aiger).as_automaton()


@pytest.mark.skipif(not PRINTER.exists(), reason="make test builds print_automaton")
def test_an_automaton_has_the_language_of_its_formula():
    formulas = [formula_of(random.Random(seed), 4) for seed in range(200)]
    lines = subprocess.run([PRINTER, *formulas], capture_output=True, text=True, check=True).stdout.splitlines()
    for formula, hoa in zip(formulas, lines, strict=True):
        assert spot.are_equivalent(spot.automaton(hoa + "\n"), spot.formula(formula)), formula


@pytest.mark.parametrize("seed", range(64))
def test_the_winner_has_a_circuit(seed):
    formula = specification_of(seed)
    won, aiger = synthesise(formula, f"--encoding={ENCODINGS[seed // 2 % len(ENCODINGS)]}")
    assert satisfies(machine_of(aiger), won)
    won_by_default, hoa = synthesise(formula, "--format=hoa")
    assert won_by_default == won
    machine = spot.automaton(hoa)
    assert not machine.is_empty()
    assert satisfies(machine, won)


@pytest.mark.parametrize("seed", range(8))
def test_check_agrees_with_spot(seed):
    rng = random.Random(seed)
    _, aiger = synthesise(f"G ((x <-> a) && (X y <-> (y <-> {formula_of(rng, 0, 'ab')})))")
    for _ in range(8):
        formula = formula_of(rng, 3)
        verdict = herbrand("check", f"--formula={formula}", "-", text=aiger).split()[0]
        assert verdict == ("valid" if satisfies(machine_of(aiger), formula) else "invalid")
