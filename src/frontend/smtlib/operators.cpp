#include "frontend/smtlib/operators.hpp"

#include <algorithm>
#include <vector>

#include "frontend/smtlib/bit_operators.hpp"
#include "frontend/smtlib/error.hpp"
#include "term/notation.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {
namespace {

using Binary = Term (*)(TermStore&, Term, Term);

bool is_numeral(const TermStore& terms, Term term) { return terms.kind(term) == Kind::Numeral; }

Term as_real(TermStore& terms, Term number) {
  if (terms.sort(number) == kReal) return number;
  return is_numeral(terms, number) ? terms.numeral(terms.value(number), kReal) : terms.make(Kind::ToReal, {number});
}

Term opposite(TermStore& terms, Term number) {
  const Sort sort = terms.sort(number);
  if (is_numeral(terms, number)) return terms.numeral(-terms.value(number), sort);
  return terms.make(Kind::Mul, {terms.numeral(-1, sort), number});
}

template <Kind kKind>
Term binary(TermStore& terms, Term a, Term b) {
  return terms.make(kKind, {a, b});
}
Term at_least(TermStore& terms, Term a, Term b) { return terms.make(Kind::Le, {b, a}); }
Term less(TermStore& terms, Term a, Term b) { return terms.negate(terms.make(Kind::Le, {b, a})); }
Term greater(TermStore& terms, Term a, Term b) { return less(terms, b, a); }
Term implies(TermStore& terms, Term a, Term b) { return terms.make(Kind::Or, {terms.negate(a), b}); }
Term differ(TermStore& terms, Term a, Term b) { return terms.negate(terms.make(Kind::Eq, {a, b})); }

template <Notation kNotation>
Term noted(TermStore& terms, Term a, Term b) {
  return written(terms, kNotation, {a, b});
}

Term quotient(TermStore& terms, Term a, Term b) {
  if (is_numeral(terms, a) && is_numeral(terms, b) && !terms.value(b).is_zero()) {
    return terms.numeral(terms.value(a) / terms.value(b), kReal);
  }
  return terms.make(Kind::RealDiv, {a, b});
}

// `value` if `sign` is not negative, else its opposite.
Term with_sign_of(TermStore& terms, Term sign, Term value) {
  const Term is_natural = at_least(terms, sign, terms.numeral(0, terms.sort(sign)));
  return terms.make(Kind::Ite, {is_natural, value, opposite(terms, value)});
}

template <Kind kKind>
Term variadic(TermStore& terms, Arguments args) {
  if (args.empty()) return boolean(kKind == Kind::And);
  return args.size() == 1 ? args[0] : terms.make(kKind, args);
}

template <Binary kJoin>
Term left_associative(TermStore& terms, Arguments args) {
  Term result = args[0];
  for (const Term arg : args.subspan(1)) result = kJoin(terms, result, arg);
  return result;
}

template <Binary kJoin>
Term right_associative(TermStore& terms, Arguments args) {
  Term result = args.back();
  for (size_t i = args.size() - 1; i > 0; --i) result = kJoin(terms, args[i - 1], result);
  return result;
}

template <Binary kRelation>
Term chainable(TermStore& terms, Arguments args) {
  for (size_t i = 0; i + 1 < args.size(); ++i) args[i] = kRelation(terms, args[i], args[i + 1]);
  return variadic<Kind::And>(terms, args.first(args.size() - 1));
}

template <bool kValue>
Term constant(TermStore&, Arguments) {
  return boolean(kValue);
}

Term negation(TermStore& terms, Arguments args) { return terms.negate(args[0]); }
Term written_negation(TermStore& terms, Arguments args) { return terms.make(Kind::Not, args); }

Term distinct(TermStore& terms, Arguments args) { return args.size() == 1 ? kTrue : terms.make(Kind::Distinct, args); }

Term if_then_else(TermStore& terms, Arguments args) {
  coerce_argument(terms, args, 0, kBool, "ite");
  unify_sorts(terms, args, 1, "ite");
  return terms.make(Kind::Ite, args);
}

Term difference(TermStore& terms, Arguments args) {
  if (args.size() == 1) return opposite(terms, args[0]);
  for (Term& subtrahend : args.subspan(1)) subtrahend = opposite(terms, subtrahend);
  return terms.make(Kind::Add, args);
}

Term written_difference(TermStore& terms, Arguments args) {
  const bool is_number = args.size() == 1 && is_numeral(terms, args[0]);
  return is_number ? opposite(terms, args[0]) : written(terms, Notation::Minus, args);
}

Term absolute(TermStore& terms, Arguments args) { return with_sign_of(terms, args[0], args[0]); }
Term remainder(TermStore& terms, Arguments args) { return with_sign_of(terms, args[1], terms.make(Kind::Mod, args)); }
Term to_real(TermStore& terms, Arguments args) { return as_real(terms, args[0]); }

Term to_int(TermStore& terms, Arguments args) {
  return terms.sort(args[0]) == kInt ? args[0] : terms.make(Kind::ToInt, args);
}

Term is_int(TermStore& terms, Arguments args) {
  if (terms.sort(args[0]) == kInt) return kTrue;
  return terms.make(Kind::Eq, {as_real(terms, to_int(terms, args)), args[0]});
}

[[noreturn]] void fail_argument(const TermStore& terms, Arguments args, size_t index, std::string_view function,
                                std::string_view wanted) {
  fail({"argument ", std::to_string(index + 1), " of ", function, " has sort ",
        to_string(terms, terms.sort(args[index])), ", but must have ", wanted});
}

// Coerces `args[index]` to the index sort of `array`. An array of several indices is an array of arrays.
void check_index(TermStore& terms, Term array, Arguments args, size_t index, std::string_view function) {
  const Sort sort = terms.sort(array);
  if (terms.kind(sort) != SortKind::Array) {
    if (index == 1) fail_argument(terms, args, 0, function, "an array sort");
    fail({function, " is given more indices than the array has"});
  }
  coerce_argument(terms, args, index, terms.index_sort(sort), function);
}

Term select(TermStore& terms, Arguments args) {
  Term array = args[0];
  for (size_t i = 1; i < args.size(); ++i) {
    check_index(terms, array, args, i, "select");
    array = terms.make(Kind::Select, {array, args[i]});
  }
  return array;
}

Term store(TermStore& terms, Arguments args) {
  const size_t last = args.size() - 1;
  std::vector<Term> arrays{args[0]};
  for (size_t i = 1; i < last; ++i) {
    check_index(terms, arrays.back(), args, i, "store");
    if (i + 1 < last) arrays.push_back(terms.make(Kind::Select, {arrays.back(), args[i]}));
  }
  coerce_argument(terms, args, last, terms.element_sort(terms.sort(arrays.back())), "store");
  Term stored = args[last];
  for (size_t i = last - 1; i > 0; --i) stored = terms.make(Kind::Store, {arrays[i - 1], args[i], stored});
  return stored;
}

Term divisible(TermStore& terms, Arguments args) {
  if (terms.value(args[0]).is_zero()) fail({"the index of divisible must be positive"});
  return terms.make(Kind::Eq, {terms.make(Kind::Mod, {args[1], args[0]}), terms.numeral(0, kInt)});
}

Term power(TermStore& terms, Arguments args) {
  constexpr int64_t kGreatestExponent = 10'000;
  const int64_t exponent = is_numeral(terms, args[1]) ? terms.value(args[1]).to_int64().value_or(-1) : -1;
  // Solvers disagree on zero to the zero.
  if (exponent < 1 || exponent > kGreatestExponent) fail_unsupported("exponentiation");
  return exponent == 1 ? args[0] : terms.make(Kind::Mul, std::vector<Term>(exponent, args[0]));
}

using enum Operator::Operands;
constexpr uint32_t kAny = Operator::kAny;

constexpr Operator kOperators[] = {
    {"true", Origin::Core, 0, 0, Mixed, constant<true>},
    {"false", Origin::Core, 0, 0, Mixed, constant<false>},
    {"not", Origin::Core, 1, 1, Bools, negation, 0, written_negation},
    {"and", Origin::Core, 0, kAny, Bools, variadic<Kind::And>},
    {"or", Origin::Core, 0, kAny, Bools, variadic<Kind::Or>},
    {"xor", Origin::Core, 1, kAny, Bools, left_associative<differ>, 0, left_associative<noted<Notation::Xor>>},
    {"=>", Origin::Core, 2, kAny, Bools, right_associative<implies>, 0, right_associative<noted<Notation::Implies>>},
    {"=", Origin::Core, 2, kAny, Alike, chainable<binary<Kind::Eq>>},
    {"distinct", Origin::Core, 1, kAny, Alike, distinct},
    {"ite", Origin::Core, 3, 3, Mixed, if_then_else},
    {"+", Origin::Arithmetic, 1, kAny, Numbers, variadic<Kind::Add>},
    {"-", Origin::Arithmetic, 1, kAny, Numbers, difference, 0, written_difference},
    {"*", Origin::Arithmetic, 1, kAny, Numbers, variadic<Kind::Mul>},
    {"<=", Origin::Arithmetic, 2, kAny, Numbers, chainable<binary<Kind::Le>>},
    {"<", Origin::Arithmetic, 2, kAny, Numbers, chainable<less>, 0, chainable<noted<Notation::Less>>},
    {">=", Origin::Arithmetic, 2, kAny, Numbers, chainable<at_least>, 0, chainable<noted<Notation::AtLeast>>},
    {">", Origin::Arithmetic, 2, kAny, Numbers, chainable<greater>, 0, chainable<noted<Notation::Greater>>},
    {"/", Origin::Reals, 2, kAny, Reals, left_associative<quotient>},
    {"div", Origin::Ints, 2, kAny, Ints, left_associative<binary<Kind::IntDiv>>},
    {"mod", Origin::Ints, 2, 2, Ints, left_associative<binary<Kind::Mod>>},
    {"abs", Origin::Ints, 1, 1, Numbers, absolute},
    {"to_real", Origin::IntsAndReals, 1, 1, Numbers, to_real},
    {"to_int", Origin::IntsAndReals, 1, 1, Numbers, to_int},
    {"is_int", Origin::IntsAndReals, 1, 1, Numbers, is_int},
    {"select", Origin::Arrays, 2, kAny, Mixed, select},
    {"store", Origin::Arrays, 3, kAny, Mixed, store},
    {"implies", Origin::Extension, 2, kAny, Bools, right_associative<implies>, 0,
     right_associative<noted<Notation::Implies>>},
    {"iff", Origin::Extension, 2, kAny, Bools, chainable<binary<Kind::Eq>>},
    {"if", Origin::Extension, 3, 3, Mixed, if_then_else},
    {"@", Origin::Extension, 2, kAny, Mixed, call_function},
    {"rem", Origin::Extension, 2, 2, Ints, remainder},
    {"^", Origin::Extension, 2, 2, Numbers, power},
};
constexpr Operator kDivisible{"divisible", Origin::Ints, 1, 1, Ints, divisible, 1};

void coerce_all(TermStore& terms, Arguments args, size_t first, Sort sort, std::string_view function) {
  for (size_t i = first; i < args.size(); ++i) {
    if (terms.sort(args[i]) != sort) coerce_argument(terms, args, i, sort, function);
  }
}

}  // namespace

std::array<std::span<const Operator>, 3> operator_tables() {
  return {kOperators, bit_vector_operators(), float_operators()};
}

const Operator* find_indexed_operator(std::string_view name) {
  for (const auto table : {indexed_bit_vector_operators(), indexed_float_operators(), std::span(&kDivisible, 1)}) {
    if (const auto found = std::ranges::find(table, name, &Operator::name); found != table.end()) return &*found;
  }
  return nullptr;
}

Term apply_operator(TermStore& terms, const Operator& op, Arguments indices_and_args, bool as_written) {
  const Arguments args = indices_and_args.subspan(op.indices);
  if (args.size() < op.least || args.size() > op.most) fail_arity(op.name, op.least, op.most, args.size());
  switch (op.operands) {
    case Bools: coerce_all(terms, args, 0, kBool, op.name); break;
    case Ints: coerce_all(terms, args, 0, kInt, op.name); break;
    case Reals: coerce_all(terms, args, 0, kReal, op.name); break;
    case Numbers:
      if (!is_numeric(terms.sort(args[0]))) fail_argument(terms, args, 0, op.name, "sort Int or Real");
      [[fallthrough]];
    case Alike: unify_sorts(terms, args, 0, op.name); break;
    case BitVectors:
    case Floats:
    case RoundedFloats: {
      const size_t first = op.operands == RoundedFloats ? 1 : 0;
      if (first > 0) coerce_argument(terms, args, 0, terms.rounding_mode_sort(), op.name);
      expect_sort_kind(terms, args, first, op.operands == BitVectors ? SortKind::BitVector : SortKind::Float, op.name);
      unify_sorts(terms, args, first, op.name);
      break;
    }
    case Mixed: break;
  }
  return (as_written && op.build_as_written != nullptr ? op.build_as_written : op.build)(terms, indices_and_args);
}

void expect_sort_kind(const TermStore& terms, Arguments args, size_t index, SortKind kind, std::string_view function) {
  if (terms.kind(terms.sort(args[index])) == kind) return;
  fail_argument(terms, args, index, function, kind == SortKind::Float ? "a floating-point sort" : "a bit-vector sort");
}

Term call_function(TermStore& terms, Arguments operands) {
  const Sort sort = terms.sort(operands[0]);
  const std::span<const Sort> domain = terms.domain_of(sort);
  const Arguments args = operands.subspan(1);
  if (domain.empty()) fail({"a term of sort ", to_string(terms, sort), " is no function, and takes no arguments"});
  if (args.empty() || args.size() > domain.size()) {
    fail_arity(join({"a function of sort ", to_string(terms, sort)}), domain.size(), domain.size(), args.size());
  }
  for (size_t i = 0; i < args.size(); ++i) coerce_argument(terms, args, i, domain[i], "the function");
  return terms.make(Kind::Call, operands);
}

Term constant_array(TermStore& terms, Sort sort, Term element) {
  if (terms.kind(sort) != SortKind::Array) fail({"const needs an array sort, not ", to_string(terms, sort)});
  std::vector<Sort> levels{sort};
  Sort inner = terms.element_sort(sort);
  for (; inner != terms.sort(element) && terms.kind(inner) == SortKind::Array; inner = terms.element_sort(inner)) {
    levels.push_back(inner);
  }
  Term array = coerce(terms, element, inner, "the argument of const");
  for (; !levels.empty(); levels.pop_back()) array = terms.const_array(levels.back(), array);
  return array;
}

Term coerce(TermStore& terms, Term term, Sort sort, std::string_view what, std::string_view name) {
  if (terms.sort(term) == sort) return term;
  if (converts(terms.sort(term), sort)) return as_real(terms, term);
  fail({what, name, " has sort ", to_string(terms, terms.sort(term)), ", but must have sort ", to_string(terms, sort)});
}

void coerce_argument(TermStore& terms, Arguments args, size_t index, Sort sort, std::string_view function) {
  const Sort given = terms.sort(args[index]);
  if (!converts(given, sort)) fail_argument(terms, args, index, function, join({"sort ", to_string(terms, sort)}));
  if (given != sort) args[index] = as_real(terms, args[index]);
}

void unify_sorts(TermStore& terms, Arguments args, size_t first, std::string_view function) {
  Sort sort = terms.sort(args[first]);
  const auto is_real = [&](Term arg) { return terms.sort(arg) == kReal; };
  if (sort == kInt && std::any_of(args.begin() + first, args.end(), is_real)) sort = kReal;
  coerce_all(terms, args, first, sort, function);
}

void fail_arity(std::string_view function, size_t least, size_t most, size_t given) {
  fail({function, least == most ? " takes " : " takes at least ", count_of(least, "argument"), ", not ",
        std::to_string(given)});
}

}  // namespace herbrand::smtlib
