"""`herbrand gq`: its automata and its verdicts agree with the definitions, and it reads CSV as people save it."""

import csv
import itertools
import random
import re
import subprocess

import pytest

from tests import generalized
from tests.herbrand import BINARY, ROOT, run_herbrand

EXAMPLES = ROOT / "examples" / "generalized"


def gq(*words, folder=EXAMPLES):
    return subprocess.run([BINARY, "gq", *words], cwd=folder, capture_output=True, text=True, timeout=60)


def random_quantifier(generator, depth):
    """Its text and its meaning. All fractions in it are one."""
    fraction = generator.choice([("most",), ("more-than", 2, 3), ("more-than", 1, 3)])

    def build(depth):
        word = generator.choice(["not", "and", "or"]) if depth > 0 and generator.random() < 0.7 else ""
        if not word:
            parts = generalized.random_determiner(generator)
            parts = fraction if parts[0] in ("most", "more-than") else parts
            return f"({' '.join(map(str, parts))})", generalized.determiner(*parts)
        parts = [build(depth - 1) for _ in range(1 if word == "not" else 2)]
        fold = {"not": lambda values: not any(values), "and": all, "or": any}[word]
        return f"({word} {' '.join(part[0] for part in parts)})", lambda a, b: fold(part[1](a, b) for part in parts)

    return build(depth)


class Automaton:
    def __init__(self, text):
        self.properties = dict(re.findall(r"^([\w-]+): (.*)$", text, re.MULTILINE))
        self.states = {
            name: (verdict, dict(re.findall(r"  (.*) -> (.*)", edges)))
            for name, verdict, edges in re.findall(r"^(s\d+) (.*)\n((?:  .*\n)*)", text, re.MULTILINE)
        }

    def accepts(self, word, state="s0"):
        stack = {"balance": 0, "inner": 0}
        for letter in word:
            edges = self.states[state][1]
            guarded = "# if inner > 0" if stack["inner"] > 0 else "# if inner <= 0"
            state, *actions = edges[letter if letter in edges else guarded].split(", ")
            for first, second in map(str.split, actions):
                stack.update({second: 0} if first == "clear" else {first: stack[first] + int(second)})
        condition = "accepts if balance > 0" if stack["balance"] > 0 else "accepts if balance <= 0"
        return self.states[state][0] in ("accepts", condition)


def holds(meaning, outside, inside):
    return meaning(set(range(outside + inside)), set(range(inside)))


def direction(steps):
    rises, falls = all(not a or b for a, b in steps), all(not b or a for a, b in steps)
    return [["not monotone", "decreasing"], ["increasing", "irrelevant"]][rises][falls]


def test_automata_are_right_and_least():
    devices, points = set(), list(itertools.product(range(18), repeat=2))
    for seed in range(36):
        generator = random.Random(seed)
        text, meaning = random_quantifier(generator, seed % 3)
        automaton = Automaton(gq(text).stdout)
        table = {point: holds(meaning, *point) for point in itertools.product(range(19), repeat=2)}
        for a, b in points:
            assert automaton.accepts(generator.sample("0" * a + "1" * b, a + b)) == table[a, b], text
        growth = [(table[a, b], table[more]) for a, b in points for more in ((a + 1, b), (a, b + 1))]
        assert automaton.properties["restriction"] == direction(growth), text
        assert automaton.properties["scope"] == direction([(table[a + 1, b], table[a, b + 1]) for a, b in points]), text

        far = {(a, b): holds(meaning, a, b) for a in (10, 11, 200) for b in (10, 11, 200, 201)}
        has_period = all(far[a, b] == far[10, 10 + b % 2] for a, b in far)
        device = "acyclic" if len(set(far.values())) == 1 else "finite" if has_period else "pushdown"
        assert automaton.properties["device"] == device + " automaton", text
        assert automaton.properties["first-order"] == ("yes" if device == "acyclic" else "no"), text
        if device != "pushdown":
            words = ["0" * a + "1" * b for a, b in points if a < 9 and b < 7]
            futures = {tuple(automaton.accepts(word, state) for word in words) for state in automaton.states}
            assert len(futures) == len(automaton.states), text
        devices.add(device)
    assert len(devices) == 3


def test_the_automaton_of_an_iteration_reads_a_word_for_each_member():
    names = [("every",), ("some",), ("even",), ("most",), ("exactly", 2), ("more-than", 2, 3)]
    generator = random.Random(0)
    for outer, inner in itertools.product(names, repeat=2):
        automaton = Automaton(gq(*map(str, outer), *map(str, inner)).stdout)
        for _ in range(40):
            a, b = set(range(generator.randint(0, 5))), set(range(generator.randint(0, 4)))
            r = {pair for pair in itertools.product(a, b) if generator.random() < 0.65}
            word = "".join("".join(str(int((x, y) in r)) for y in b) + "#" for x in a)
            meanings = generalized.determiner(*outer), generalized.determiner(*inner)
            assert automaton.accepts(word) == generalized.iteration(*meanings, a, b, r), (outer, inner, word)


def test_an_iteration_is_described():
    properties = Automaton(gq("no", "some").stdout).properties
    assert (properties["first-order"], properties["relation"]) == ("yes", "decreasing")
    assert Automaton(gq("some", "even").stdout).properties["first-order"] == "no"


def test_graphviz_has_every_state_and_edge():
    text = gq("--dot", "gq.even").stdout
    assert text.startswith("digraph")
    assert re.findall(r"(s\d) \[shape=(\w+)", text) == [("s0", "doublecircle"), ("s1", "circle")]
    assert re.findall(r's(\d) -> s(\d) \[label="(\d)"', text) == [tuple(edge) for edge in ("000", "011", "110", "101")]


def evaluate(folder, words, tables):
    """The verdict, the method, and the witness for each quantifier."""
    for i, rows in enumerate(tables):
        lines = [",".join(map(str, row)) if isinstance(row, tuple) else str(row) for row in sorted(rows)]
        (folder / f"{i}.csv").write_text("\n".join(["x,y" if "," in "".join(lines) else "x", *lines]))
    result = gq(*words, *(f"{i}.csv" for i in range(len(tables))), folder=folder)
    assert result.returncode == 0, result.stderr
    lists = re.findall(r"count: .*\n(?:witness: (.*))?", result.stdout)
    witnesses = [set(map(int, filter(None, names.split(",")))) for names in lists]
    return result.stdout.startswith("true"), "".join(re.findall("method: (.*)", result.stdout)), witnesses


@pytest.mark.parametrize("lift", ["monadic", "iteration", "cumulative", "branching", "ramsey"])
def test_verdicts_on_data_are_those_of_the_definitions(lift, tmp_path):
    verdicts = set()
    for seed in range(40):
        generator = random.Random(seed)
        count = 1 if lift in ("monadic", "ramsey") else 2
        texts, meanings = zip(*(random_quantifier(generator, seed % 2) for _ in range(count)), strict=True)
        tables = [set(generator.sample(range(7), generator.randint(0, 5))) for _ in range(2 if count == 2 else 1)]
        pairs = {pair for pair in itertools.product(range(7), repeat=2) if generator.random() < 0.7}
        tables.append({x for x, y in pairs if y == 0} if lift == "monadic" else pairs)
        expected = meanings[0](*tables) if lift == "monadic" else getattr(generalized, lift)(*meanings, *tables)
        words = texts if lift in ("monadic", "iteration") else (lift, *texts)
        verdict, _, witnesses = evaluate(tmp_path, words, tables)
        assert verdict == expected, (words, tables)
        if verdict and lift in ("branching", "ramsey"):
            assert all(own(whole, part) for own, whole, part in zip(meanings, tables, witnesses, strict=False))
            assert {(x, y) for x in witnesses[0] for y in witnesses[-1] if count == 2 or x != y} <= pairs
        verdicts.add(verdict)
    assert verdicts == {False, True}


def largest_clique(candidates, pairs):
    if not candidates:
        return 0
    first, *rest = candidates
    joined = [other for other in rest if (first, other) in pairs and (other, first) in pairs]
    with_first = 1 + largest_clique(joined, pairs)
    return with_first if len(rest) <= with_first else max(with_first, largest_clique(rest, pairs))


@pytest.mark.parametrize("lift", ["ramsey", "branching"])
def test_each_method_finds_the_largest_clique_and_no_larger(lift, tmp_path):
    methods = set()
    for seed in range(12):
        generator = random.Random(seed)
        size = (14, 22)[seed % 2] if lift == "ramsey" else (10, 13)[seed % 2]
        members = set(range(size))
        density = (0.7, 0.91, 0.95)[seed % 3]
        pairs = {pair for pair in itertools.product(members, repeat=2) if generator.random() < density}
        if lift == "ramsey":
            most, fixed, tables = largest_clique(list(members), pairs), [], [members, pairs]
        else:
            successors = [{y for x, y in pairs if x == own} for own in members]
            most = max(len(set.intersection(*rows)) for rows in itertools.combinations(successors, 7))
            fixed, tables = ["at-least 7"], [members, members, pairs]
        for wanted in (most, most + 1):
            verdict, method, witnesses = evaluate(tmp_path, [lift, *fixed, f"at-least {wanted}"], tables)
            assert verdict == (wanted == most), seed
            if verdict:
                assert len(witnesses[-1]) == wanted
                assert {(x, y) for x in witnesses[0] for y in witnesses[-1] if fixed or x != y} <= pairs
            methods.add((method, verdict))
    assert methods >= set(itertools.product(["few chosen", "few left out", "sat"], (False, True)))


def test_a_large_sparse_graph_gets_no_clause_for_each_missing_edge(tmp_path):
    size = 4200
    ring = {(x, (x + step) % size) for x in range(size) for step in range(-6, 7)}
    assert evaluate(tmp_path, ["ramsey", "at-least 8"], [range(size), ring]) == (False, "few chosen", [])


BOOKS = (EXAMPLES / "books.csv").read_text()
ROWS = list(csv.reader(BOOKS.splitlines()))
SAVED_BOOKS = {
    "plain": BOOKS.encode(),
    "byte-order mark and CRLF": BOOKS.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": "\n".join("\t".join(row) for row in ROWS).encode("utf-16"),
    "semicolons": "\n".join(";".join(row) for row in ROWS).encode(),
    "declared separator": "\n".join(["sep=:", *(":".join(row) for row in ROWS)]).encode(),
    "quotes and blanks": "\n".join(", ".join(f'"{cell}"' for cell in row) for row in ROWS).encode(),
    "title and empty rows": ("Library,,\n\n" + BOOKS.replace("\n", "\n,,\n")).encode(),
    "repeated header": (BOOKS + BOOKS).encode(),
    "index column": "\n".join(f"{i or ''},{line}" for i, line in enumerate(BOOKS.splitlines())).encode(),
}


@pytest.mark.parametrize("form", SAVED_BOOKS)
def test_a_table_reads_the_same_however_it_was_saved(form, tmp_path):
    (tmp_path / "b.csv").write_bytes(SAVED_BOOKS[form])
    most = gq("most", "b.csv:shelf=top", "b.csv:Title,colour=yellow", folder=tmp_path).stdout
    assert most == 'true\ncount: 2 of 3\nwitness: Emma,"Tom Sawyer, Detective"\n'
    every = gq("every", "b.csv", "b.csv:shelf=top", folder=tmp_path).stdout
    assert every == "false\ncount: 3 of 4\ncounterexample: Walden\n"


def test_a_file_may_have_no_header_and_cells_may_hold_anything(tmp_path):
    (tmp_path / "a:b.csv").write_text('"say ""hi""\nthere",x\nplain,y\n')
    result = gq("--no-header", "some", "a:b.csv", "a:b.csv:1,2=x", folder=tmp_path)
    assert result.stdout == 'true\ncount: 1 of 2\nwitness: "say ""hi""\nthere"\n'


def test_a_value_that_differs_only_in_case_gets_a_warning():
    result = gq("some", "books.csv", "books.csv:colour=Blue")
    assert result.stdout.splitlines()[:2] == ["false", "count: 0 of 4"]
    assert result.stderr == "books.csv:4: warning: 'blue' is not taken for 'Blue'\n"


@pytest.mark.parametrize("order", [1, -1])
def test_a_value_that_differs_only_in_width_gets_a_warning(tmp_path, order):
    plain = "Sky-blue 2~!"
    wide = "".join("\u3000" if letter == " " else chr(ord(letter) + 0xFEE0) for letter in plain)
    cell, value = (plain, wide)[::order]
    (tmp_path / "a.csv").write_text(f"name,colour\nsea,{cell}x\nsky,{cell}\n", encoding="utf-8")
    result = gq("some", "a.csv", f"a.csv:colour={value}", folder=tmp_path)
    assert result.stdout.startswith("false\n")
    assert result.stderr == f"a.csv:3: warning: '{cell}' is not taken for '{value}'\n"


@pytest.mark.parametrize(
    ("text", "source", "message"),
    [
        ("a,b\n1,2\n3,4,5\n6,7\n", "t.csv", "t.csv:3:1: the row has 3 of 2 cells"),
        ('a,b\n1,2\n"3,4\n', "t.csv", "t.csv:3:1: a quoted cell is never closed"),
        ('a,b\n1,2\n3,"4"5\n', "t.csv", "t.csv:3:6: text follows a quoted cell"),
        ("a,b\n1,2\n", "t.csv:c", "t.csv:1:1: no column is named c"),
        ("a,a\n1,2\n", "t.csv:a", "t.csv:1:1: two columns are named a"),
        ("a,b\n1,2\n", "t.csv:a,b", "t.csv:1:1: a set needs one column, not 2"),
        ("name\nRoe, Jane\nDoe, John\n", "t.csv", "t.csv:1:1: this may be a title or the header"),
        ("", "t.csv", "t.csv:1:1: the file is empty"),
        ("", "absent.csv", "absent.csv"),
    ],
)
def test_a_faulty_table_is_refused_with_the_cause(text, source, message, tmp_path):
    (tmp_path / "t.csv").write_text(text)
    result = gq("some", source, source, folder=tmp_path)
    assert (result.returncode, result.stdout) == (1, "")
    assert message in result.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "needs a quantifier"),
        (["many"], "unknown quantifier many"),
        (["at-least"], "needs a number"),
        (["(and most"], "ends too early"),
        (["more-than", "1", "0"], "denominator"),
        (["(or most (more-than 2 3))"], "only one fraction"),
        (["exactly", "1000000"], "over 5000 states"),
        (["at-least", "0", "most"], "must depend on its scope"),
        (["most", "books.csv"], "needs 2 files"),
        (["ramsey", "most", "most"], "takes one quantifier"),
    ],
)
def test_wrong_arguments_are_refused_with_the_cause(words, message):
    result = gq(*words)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.smt2")), ids=lambda file: file.name)
def test_an_example_answers_as_its_comments_say(file):
    promised = re.findall(r": (sat|unsat)\.$", file.read_text(), re.MULTILINE)
    assert len(promised) > 1
    assert re.findall(r"^(?:sat|unsat|unknown)$", run_herbrand(file).stdout, re.MULTILINE) == promised
