"""Random well-sorted terms. Terms are often reused, since theories only conflict over shared terms."""

from collections import defaultdict
from contextlib import contextmanager

from tests.random import bits, datatypes
from tests.random.sexpr import parse, subexpressions

_NUMBERS = ("Int", "Real")
_WORD_BOUNDARIES = (2**31 - 1, 2**31, 2**32, 2**62, 2**63 - 1, 2**63, 2**64 + 1)


def _is_array(sort):
    return sort[0] == "Array"


class TermGenerator:
    def __init__(self, theory, rng, size):
        self.theory, self.rng = theory, rng
        self.constructors = {}
        for family in theory.datatypes.split():
            self.constructors |= datatypes.constructors(family)
        self.data_sorts = [*parse(theory.sorts), *self.constructors]
        self.sorts = ["Bool", *self.data_sorts]
        self.constants = {
            sort: [f"c{index}_{n}" for n in range(self._constant_count(sort, size))]
            for index, sort in enumerate(self.sorts)
        }
        self.functions = self._choose_functions() if theory.has("functions") else []
        self.bound = []
        self.earlier = defaultdict(list)

    def declarations(self):
        yield from (("declare-sort", sort, "0") for sort in self.sorts if sort in ("U", "V"))
        yield from map(datatypes.declaration, self.theory.datatypes.split())
        yield from (("declare-const", name, sort) for sort, names in self.constants.items() for name in names)
        yield from (("declare-fun", *function) for function in self.functions)

    def assertion(self):
        if self.theory.has("quantifiers") and self._chance(0.3):
            return self._quantified("forall", 2)
        if self._chance(0.15):
            return self._connective(self.rng.randint(1, 3))
        return self._clause(self.rng.choice((1, 1, 2) if self.data_sorts else (2, 3, 3)), 2)

    def assumption(self):
        return self._maybe_negated(self.rng.choice(self.constants["Bool"]))

    def term(self, sort, depth):
        if depth <= 0 or self._chance(0.25):
            return self._leaf(sort)
        if self.earlier[sort] and self._chance(0.3):
            return self.rng.choice(self.earlier[sort])
        return self._compound(sort, depth)

    def _constant_count(self, sort, size):
        if not self.data_sorts:
            return 6 * size
        return self.rng.randint(2, 3 + size) + (size if self.theory.has("differences") else 0)

    def _choose_functions(self):
        def parameters():
            count = self.rng.choice((1, 1, 2))
            return tuple("Bool" if self._chance(0.1) else self.rng.choice(self.data_sorts) for _ in range(count))

        ranges = [*self.sorts, self.rng.choice(self.data_sorts)]
        return [(f"f{index}", parameters(), sort) for index, sort in enumerate(ranges)]

    def _chance(self, probability):
        return self.rng.random() < probability

    def _terms(self, sorts, depth):
        return tuple(self.term(sort, depth) for sort in sorts)

    def _maybe_negated(self, formula):
        return ("not", formula) if self._chance(0.45) else formula

    @contextmanager
    def _binding(self, sorts):
        variables = tuple((f"v{len(self.bound) + offset}", sort) for offset, sort in enumerate(sorts))
        self.bound += variables
        yield variables
        del self.bound[len(self.bound) - len(variables) :]

    def _leaf(self, sort):
        variables = [name for name, bound_sort in self.bound if bound_sort == sort]
        if variables and self._chance(0.7):
            return self.rng.choice(variables)
        if sort in _NUMBERS and self._chance(0.2):
            return self._number(sort)
        if bits.has_bits(sort) and self._chance(0.7 if sort == bits.MODE else 0.25):
            return bits.value(sort, self.rng)
        if sort == "Bool" and self._chance(0.03):
            return self.rng.choice(("true", "false"))
        return self.rng.choice(self.constants[sort])

    def _compound(self, sort, depth):
        weights, builders = zip(*self._builders(sort, depth - 1), strict=True)
        term = self.rng.choices(builders, weights)[0]()
        if not self.bound:
            self.earlier[sort].append(term)
        return term

    def _builders(self, sort, depth):
        """The ways to build a term of the sort, each with its weight."""
        yield 1, lambda: ("ite", *self._terms(("Bool", sort, sort), depth))
        yield 0.3, lambda: self._let(sort, depth)
        for operator, parameters in self._operators(sort):
            yield 3, lambda operator=operator, parameters=parameters: (operator, *self._terms(parameters, depth))
        if sort == "Bool":
            yield 2, lambda: self._connective(depth + 1)
            if self.data_sorts:
                yield 20, lambda: self._comparison(depth + 1)
        elif sort in _NUMBERS and not self.theory.has("differences"):
            yield 8, lambda: self._arithmetic(sort, depth)
        elif _is_array(sort) and self.theory.has("constant-arrays"):
            yield 1, lambda: self._value(sort)
        elif sort in self.constructors:
            yield 6, lambda: self._construction(sort, depth)
        if self.constructors:
            yield 0.5, lambda: self._match(sort, depth)

    def _operators(self, sort):
        """The operators of fixed signature that yield the sort, with their parameter sorts."""
        yield from ((name, parameters) for name, parameters, result in self.functions if result == sort)
        yield from (("select", (array, array[1])) for array in self.sorts if _is_array(array) and array[2] == sort)
        yield from bits.operators(sort, self.sorts, self.rng)
        if _is_array(sort):
            yield "store", (sort, *sort[1:])
        for datatype, constructors in self.constructors.items():
            for _, *fields in constructors:
                yield from ((selector, (datatype,)) for selector, field in fields if field == sort)
            if sort == "Bool":
                yield ("_", "is", self.rng.choice(constructors)[0]), (datatype,)
        conversions = {"Int": ("to_int", ("Real",)), "Real": ("to_real", ("Int",)), "Bool": ("is_int", ("Real",))}
        if sort in conversions and all(number in self.sorts for number in _NUMBERS):
            yield conversions[sort]

    def _let(self, sort, depth):
        sorts = self.rng.choices(self.sorts, k=self.rng.randint(1, 2))
        values = self._terms(sorts, depth)
        with self._binding(sorts) as variables:
            bindings = tuple((name, value) for (name, _), value in zip(variables, values, strict=True))
            return "let", bindings, self.term(sort, depth)

    def _literal(self, depth):
        plain = self._chance(0.1 if self.data_sorts else 0.9)
        return self._maybe_negated(self._leaf("Bool") if plain else self._compound("Bool", depth))

    def _clause(self, width, depth):
        literals = [self._literal(depth) for _ in range(width)]
        return literals[0] if width == 1 else ("or", *literals)

    def _connective(self, depth):
        if self.theory.has("quantifiers") and self._chance(0.3):
            return self._quantified(self.rng.choice(("forall", "exists")), depth - 1)
        operator = self.rng.choice(("and", "or", "or", "=>", "xor", "=", "distinct"))
        count = 3 if operator != "distinct" and self._chance(0.25) else 2
        return operator, *(self._maybe_negated(term) for term in self._terms(["Bool"] * count, depth - 1))

    def _comparison(self, depth):
        sort = self.rng.choice([*self.data_sorts, *(sort for _, sort in self.bound if sort != "Bool")])
        operators = ("=", "=", "distinct", "<", "<=", ">", ">=") if sort in _NUMBERS else ("=", "=", "=", "distinct")
        operator = self.rng.choice((*operators, *bits.comparisons(sort)))
        if self.theory.has("differences"):
            return operator, ("-", *self._different_terms(sort, 2, self.theory.has("functions"))), self._number(sort)
        return operator, *self._different_terms(
            sort, 3 if self._chance(0.1) and not operator.startswith("bv") else 2, depth
        )

    def _different_terms(self, sort, count, depth):
        """Comparing a term with itself tests only the rewriter, so it is made rare."""
        for _ in range(3):
            terms = self._terms([sort] * count, depth)
            if len(set(terms)) == count:
                break
        return terms

    def _number(self, sort, nonzero=False):
        magnitude = self.rng.randint(int(nonzero), self.rng.choice((2, 4, 12)))
        if not nonzero and self._chance(0.02):
            magnitude = self.rng.choice(_WORD_BOUNDARIES)
        number = str(magnitude)
        if sort == "Real":
            number = self.rng.choice((f"{number}.0", f"{number}.0", f"{number}.25", ("/", f"{number}.0", "3.0")))
        return ("-", number) if self._chance(0.35) else number

    def _arithmetic(self, sort, depth):
        def factor():
            nonlinear = self.theory.has("nonlinear") and self._chance(0.4)
            return self.term(sort, depth) if nonlinear else self._number(sort, nonzero=True)

        operators = ["+", "+", "-", "*", "*"]
        if sort == "Real":
            operators.append("/")
        elif self.theory.has("division"):
            operators += ["div", "mod", "abs"]
        match operator := self.rng.choice(operators):
            case "+":
                count = self.rng.randint(2, 3)
                return "+", *(
                    ("*", factor(), t) if self._chance(0.4) else t for t in self._terms([sort] * count, depth)
                )
            case "-":
                return "-", *self._terms([sort] * self.rng.randint(1, 3), depth)
            case "abs":
                return "abs", self.term(sort, depth)
            case _:
                return operator, self.term(sort, depth), factor()

    def _value(self, sort):
        if _is_array(sort):
            return ("as", "const", sort), self._value(sort[2])
        if bits.has_bits(sort):
            return bits.value(sort, self.rng)
        return self.rng.choice(("true", "false")) if sort == "Bool" else self._number(sort)

    def _construction(self, sort, depth):
        name, *fields = self.rng.choice(self.constructors[sort])
        if fields:
            return name, *self._terms([field for _, field in fields], depth)
        return name if isinstance(sort, str) else ("as", name, sort)

    def _match(self, sort, depth):
        datatype = self.rng.choice(list(self.constructors))
        constructors = self.constructors[datatype]
        listed = self.rng.sample(constructors, self.rng.randint(1, len(constructors)))
        cases = []
        for name, *fields in listed:
            with self._binding([field for _, field in fields]) as variables:
                pattern = (name, *(variable for variable, _ in variables)) if fields else name
                cases.append((pattern, self.term(sort, depth)))
        if len(listed) < len(constructors):
            with self._binding([datatype]) as ((variable, _),):
                cases.append((variable, self.term(sort, depth)))
        return "match", self.term(datatype, depth), tuple(cases)

    def _quantified(self, quantifier, depth):
        with self._binding(self.rng.choices(self.sorts + 4 * self.data_sorts, k=self.rng.randint(1, 2))) as variables:
            body = self._clause(self.rng.randint(1, 3), depth)
        patterns = self._patterns(body, {name for name, _ in variables})
        if patterns and self._chance(0.3):
            body = ("!", body, ":pattern", (self.rng.choice(patterns),))
        return quantifier, variables, body

    def _patterns(self, body, variables):
        """The flat applications in the body that hold exactly these variables."""
        heads = {"select", *(name for name, _, _ in self.functions)}
        constants = {name for names in self.constants.values() for name in names}
        parts = [term for term in subexpressions(body) if isinstance(term, tuple)]
        # Under a binder that shadows a variable, the same name may have another sort.
        scopes = [term for term in parts if term[0] in ("forall", "exists", "let", "match")]
        hidden = {term for scope in scopes for term in subexpressions(scope)}
        return [
            term for term in parts if term[0] in heads and term not in hidden and set(term[1:]) - constants == variables
        ]
