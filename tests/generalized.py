"""The meanings of the generalized quantifiers, on Python's sets, straight from their definitions."""

import itertools

DETERMINERS = {
    "every": lambda a, b: a <= b,
    "some": lambda a, b: bool(a & b),
    "no": lambda a, b: not a & b,
    "most": lambda a, b: len(a & b) > len(a - b),
    "even": lambda a, b: len(a & b) % 2 == 0,
    "at-least": lambda a, b, k: len(a & b) >= k,
    "at-most": lambda a, b, k: len(a & b) <= k,
    "exactly": lambda a, b, k: len(a & b) == k,
    "more-than": lambda a, b, p, q: q * len(a & b) > p * len(a),
}


def determiner(name, *indices):
    return lambda a, b: DETERMINERS[name](a, b, *indices)


def random_determiner(generator):
    """Its name and indices."""
    name = generator.choice(list(DETERMINERS))
    if name == "more-than":
        return name, generator.randint(0, 3), generator.randint(2, 4)
    return (name, generator.randint(0, 3)) if name in ("at-least", "at-most", "exactly") else (name,)


def subsets(members):
    members = list(members)
    return [frozenset(part) for size in range(len(members) + 1) for part in itertools.combinations(members, size)]


def iteration(outer, inner, a, b, r):
    return outer(a, {x for x in a if inner(b, {y for y in b if (x, y) in r})})


def cumulative(left, right, a, b, r):
    pairs = {(x, y) for x, y in r if x in a and y in b}
    return left(a, {x for x, _ in pairs}) and right(b, {y for _, y in pairs})


def branching(left, right, a, b, r):
    pairs = itertools.product([x for x in subsets(a) if left(a, x)], [y for y in subsets(b) if right(b, y)])
    return any(r.issuperset(itertools.product(x, y)) for x, y in pairs)


def ramsey(quantifier, a, r):
    return any(quantifier(a, x) and r.issuperset(itertools.permutations(x, 2)) for x in subsets(a))


def henkin(universe, r):
    functions = list(itertools.product(universe, repeat=len(universe)))
    points = list(itertools.product(universe, repeat=2))
    return any(all((x, f[x], z, g[z]) in r for x, z in points) for f in functions for g in functions)


def existential(quantifier, a, groups):
    return any(quantifier(a, x) and x in groups for x in subsets(a))


def distributive(quantifier, a, groups):
    return quantifier(a, {x for x in a if frozenset([x]) in groups})


def neutral(quantifier, a, groups):
    return quantifier(a, {x for group in groups if group <= a for x in group})
