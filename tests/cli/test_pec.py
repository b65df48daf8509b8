"""`herbrand pec SPECIFICATION IMPLEMENTATION`."""

import itertools
import random

import pytest

from tests.herbrand import ROOT, run_herbrand

ADDER = (ROOT / "examples" / "adder.blif").read_text()
HALVES = (ROOT / "examples" / "adder-with-boxes.blif").read_text()
PORTS = ".model top\n.inputs a b c\n.outputs sum carry\n"


def pec(folder, specification, implementation, *arguments):
    (folder / "s.blif").write_text(specification)
    (folder / "i.blif").write_text(implementation)
    return run_herbrand(folder / "i.blif", ["pec", *arguments, "s.blif"])


def can_fill(folder, specification, implementation):
    """A filling, put in place of the boxes, must give an equivalent circuit."""
    answer, _, filling = pec(folder, specification, implementation).stdout.partition("\n")
    assert answer in ("REALIZABLE", "UNREALIZABLE")
    if answer == "REALIZABLE":
        filled = implementation[: implementation.index(".end\n") + 5] + filling
        assert pec(folder, specification, filled).stdout == "REALIZABLE\n"
    return answer == "REALIZABLE"


def test_half_adders_are_found(tmp_path):
    assert can_fill(tmp_path, ADDER, HALVES)


def test_a_box_sees_only_its_inputs(tmp_path):
    assert not can_fill(tmp_path, ADDER, HALVES.replace("y=c", "y=b"))


def test_without_boxes_it_is_equivalence(tmp_path):
    assert can_fill(tmp_path, ADDER, ADDER.replace("a b c sum", "c \\\n b a sum # the same"))
    assert not can_fill(tmp_path, ADDER, ADDER.replace("-11 1\n", ""))


def test_a_limit_gives_unknown(tmp_path):
    assert pec(tmp_path, ADDER, HALVES, "--work-limit=1").stdout == "UNKNOWN\n"


def cover(inputs, output, table):
    rows = "".join(f"{''.join(map(str, row))} 1\n" for row, value in table.items() if value)
    return f".names {' '.join(inputs)} {output}\n{rows}"


@pytest.mark.parametrize("seed", range(40))
def test_against_all_fillings(tmp_path, seed):
    chance = random.Random(seed)
    pairs, triples = list(itertools.product((0, 1), repeat=2)), list(itertools.product((0, 1), repeat=3))
    tables = [dict(zip(pairs, values, strict=True)) for values in itertools.product((0, 1), repeat=4)]
    parts = {"f": None, "g": None, "known": chance.choice(tables)}
    signals, cells = ["a", "b", "c"], []
    for index in range(4):
        cells.append((chance.choice(list(parts)), [chance.choice(signals[-2:]), chance.choice(signals)], f"t{index}"))
        signals.append(f"t{index}")

    def behaviour(f, g):
        result = {}
        for row in triples:
            values = dict(zip("abc", row, strict=True))
            for part, (x, y), output in cells:
                values[output] = (parts | {"f": f, "g": g})[part][values[x], values[y]]
            result[row] = values["t3"]
        return result

    wanted = behaviour(chance.choice(tables), chance.choice(tables))
    wanted[chance.choice(triples)] ^= seed % 2
    ports = ".model top\n.inputs a b c\n.outputs t3\n"
    body = "".join(
        cover((x, y), out, parts[part]) if parts[part] else f".subckt {part} x={x} y={y} z={out}\n"
        for part, (x, y), out in cells
    )
    boxes = "".join(f".model {name}\n.inputs x y\n.outputs z\n.blackbox\n.end\n" for name in "fg")
    expected = any(behaviour(f, g) == wanted for f in tables for g in tables)
    assert can_fill(tmp_path, ports + cover("abc", "t3", wanted), f"{ports}{body}.end\n{boxes}") == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ":1:1: expected .model"),
        (PORTS, ":3:10: sum has no driver"),
        (PORTS + ".names a\n", ":4:8: a has two drivers"),
        (PORTS + ".names carry sum\n.names sum carry\n", ":3:10: sum depends on itself"),
        (PORTS + ".names a sum\n11 1\n", ":5:1: expected 0, 1 or - for each input"),
        (PORTS + ".names a sum\n1 1\n0 0\n", ":6:3: the rows of a cover must end alike"),
        (PORTS + ".latch a sum\n", ":4:1: .latch is not supported"),
        (PORTS + ".subckt half x=a\n", ":4:9: half has no .model"),
        (PORTS + ".subckt top a=a b=b c=c\n", ":4:9: top is part of a model that contains itself"),
        (HALVES.replace(" y=c", ""), ":6:9: half lacks its input y"),
        (HALVES.replace("y=c", "w=c"), ":6:24: w is no port of half"),
        (ADDER.replace("carry", "out"), ": it lacks the output carry of s.blif"),
    ],
)
def test_errors(tmp_path, text, message):
    result = pec(tmp_path, ADDER, text)
    assert (result.stdout, result.returncode) == ("", 1)
    assert result.stderr.startswith(f"i.blif{message}")
