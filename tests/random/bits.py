"""The operators and values of bit-vectors and floats, for the term generator."""

MODE = "RoundingMode"
_MODES = ("RNE", "RNA", "RTP", "RTN", "RTZ")
_WORD_OPERATORS = """bvand bvor bvxor bvnand bvnor bvxnor bvshl bvlshr bvashr
bvadd bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod"""
_WORD_PREDICATES = "bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge"
_OVERFLOWS = "bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo"
_FLOAT_TESTS = "fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN fp.isNegative fp.isPositive"


def is_word(sort):
    return sort[:2] == ("_", "BitVec")


def is_float(sort):
    return sort[:2] == ("_", "FloatingPoint")


def has_bits(sort):
    return sort == MODE or is_word(sort) or is_float(sort)


def _width(sort):
    return sum(map(int, sort[2:]))


def _indexed(name, *indices):
    return "_", name, *map(str, indices)


def comparisons(sort):
    if is_word(sort):
        return _WORD_PREDICATES.split()
    return ["fp.lt", "fp.leq", "fp.gt", "fp.geq", "fp.eq"] if is_float(sort) else []


def value(sort, rng):
    if sort == MODE:
        return rng.choice(_MODES)
    width = _width(sort)
    if is_float(sort) and rng.random() < 0.3:
        return _indexed(rng.choice(("+oo", "-oo", "+zero", "-zero", "NaN")), *sort[2:])
    half = 2 ** (width - 1)
    number = rng.choice(
        (0, 1, -1, half, half - 1, 2 ** rng.randrange(width), rng.getrandbits(width), rng.getrandbits(3))
    )
    word = f"#b{number % 2**width:0{width}b}"
    return word if is_word(sort) else (_indexed("to_fp", *sort[2:]), word)


def _word_operators(sort, sorts, rng):
    width = _width(sort)
    yield from ((name, (sort, sort)) for name in rng.sample(_WORD_OPERATORS.split(), 5))
    rotation = _indexed(rng.choice(("rotate_left", "rotate_right")), rng.randrange(2 * width))
    yield rng.choice(("bvnot", "bvneg", rotation)), (sort,)
    for other in sorts:
        if is_word(other) and (more := width - _width(other)) != 0:
            if more < 0:
                lowest = rng.choice((0, rng.randint(0, -more)))
                yield _indexed("extract", lowest + width - 1, lowest), (other,)
                continue
            yield _indexed(rng.choice(("zero_extend", "sign_extend")), more), (other,)
            if (rest := _indexed("BitVec", more)) in sorts:
                yield "concat", (other, rest)
        elif is_float(other):
            yield _indexed(rng.choice(("fp.to_ubv", "fp.to_sbv")), width), (MODE, other)
        elif other == "Int":
            yield _indexed("int2bv", width), (other,)


def _float_operators(sort, sorts, rng):
    yield from ((name, (MODE, sort, sort)) for name in rng.sample(("fp.add", "fp.sub", "fp.mul", "fp.div"), 2))
    yield rng.choice(("fp.sqrt", "fp.roundToIntegral")), (MODE, sort)
    yield rng.choice(("fp.neg", "fp.abs")), (sort,)
    yield rng.choice(("fp.min", "fp.max")), (sort, sort)
    for other in sorts:
        if is_word(other):
            yield _indexed(rng.choice(("to_fp", "to_fp_unsigned")), *sort[2:]), (MODE, other)
        elif is_float(other):
            yield _indexed("to_fp", *sort[2:]), (MODE, other)


def operators(sort, sorts, rng):
    """Some operators that yield the sort, with their parameter sorts."""
    if is_word(sort):
        yield from _word_operators(sort, sorts, rng)
    elif is_float(sort):
        yield from _float_operators(sort, sorts, rng)
    for other in sorts:
        if is_word(other) and sort in ("Bool", "Int"):
            yield (rng.choice(_OVERFLOWS.split()), (other, other)) if sort == "Bool" else ("bv2nat", (other,))
        elif is_float(other) and sort in ("Bool", "Real"):
            yield rng.choice(_FLOAT_TESTS.split()) if sort == "Bool" else "fp.to_real", (other,)
