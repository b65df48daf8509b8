#include "frontend/tptp/operators.hpp"

#include <algorithm>
#include <charconv>

#include "term/substitution.hpp"

namespace herbrand::tptp {
namespace {

constexpr uint32_t kLargestExponent = 10'000;

// An operator with all its arguments, of the right types.
struct Use {
  Vocabulary& vocabulary;
  TermStore& terms;
  std::string_view name;
  Terms args;

  [[nodiscard]] Term make(Kind kind, std::initializer_list<Term> parts) const { return terms.make(kind, parts); }
  [[nodiscard]] Term negate(Term formula) const { return terms.negate(formula); }
  [[nodiscard]] Term implies(Term a, Term b) const { return make(Kind::Or, {negate(a), b}); }
  [[nodiscard]] bool is_numeral(Term term) const { return terms.kind(term) == Kind::Numeral; }
  [[nodiscard]] bool is_integer(Term term) const { return terms.sort(term) == kInt; }
  [[nodiscard]] Term like(Term term, const Rational& value) const { return terms.numeral(value, terms.sort(term)); }
  [[nodiscard]] Term opposite(Term a) const {
    return is_numeral(a) ? like(a, -terms.value(a)) : make(Kind::Mul, {like(a, -1), a});
  }
  [[nodiscard]] Term minus(Term a, Term b) const { return make(Kind::Add, {a, opposite(b)}); }
  [[nodiscard]] Term times(Term a, Term b) const {
    vocabulary.usage.nonlinear_fractions |= !is_integer(a) && !is_numeral(a) && !is_numeral(b);
    return make(Kind::Mul, {a, b});
  }
  [[nodiscard]] Term over(Term a, Term b) const {
    vocabulary.usage.nonlinear_fractions |= !is_numeral(b);
    return make(Kind::RealDiv, {to_real(a), to_real(b)});
  }
  [[nodiscard]] Term by_sign(Term a, Term if_natural, Term if_negative) const {
    if (is_numeral(a)) return terms.value(a).sign() >= 0 ? if_natural : if_negative;
    return make(Kind::Ite, {make(Kind::Le, {like(a, 0), a}), if_natural, if_negative});
  }
  [[nodiscard]] Term to_real(Term a) const {
    if (!is_integer(a)) return a;
    return is_numeral(a) ? terms.numeral(terms.value(a), kReal) : make(Kind::ToReal, {a});
  }
  [[nodiscard]] Term to_int(Term a) const { return is_integer(a) ? a : make(Kind::ToInt, {a}); }
  [[nodiscard]] Term floor(Term a) const { return is_integer(a) ? a : to_real(to_int(a)); }
  [[nodiscard]] Term ceiling(Term a) const { return is_integer(a) ? a : opposite(floor(opposite(a))); }
  [[nodiscard]] Term truncate(Term a) const { return is_integer(a) ? a : by_sign(a, floor(a), ceiling(a)); }
};

// Halves go to the even neighbour.
Term round_to_even(const Use& use) {
  const Term a = use.args[0];
  if (use.is_integer(a)) return a;
  const Term raised = use.make(Kind::Add, {a, use.like(a, Rational(1, 2))});
  const Term upper = use.to_int(raised);
  const Term even = use.minus(upper, use.make(Kind::Mod, {upper, use.like(upper, 2)}));
  return use.to_real(use.make(Kind::Ite, {use.make(Kind::Eq, {raised, use.to_real(upper)}), even, upper}));
}

// The name's last letter says how to round: e is Euclidean, f is down, t is towards zero.
Term whole_quotient(const Use& use) {
  const Term a = use.args[0];
  const Term b = use.args[1];
  const char rounding = use.name.back();
  if (!use.is_integer(a)) {
    const Term exact = use.over(a, b);
    if (rounding == 'e') return use.by_sign(b, use.floor(exact), use.ceiling(exact));
    return rounding == 'f' ? use.floor(exact) : use.truncate(exact);
  }
  const Term euclidean = use.make(Kind::IntDiv, {a, b});
  const Term of_opposite = use.opposite(use.make(Kind::IntDiv, {use.opposite(a), b}));
  return use.by_sign(rounding == 'f' ? b : a, euclidean, of_opposite);
}

// By zero each of these operations has values of its own.
Term whole_division(const Use& use) {
  const Term a = use.args[0];
  const Term b = use.args[1];
  const bool is_remainder = use.name.starts_with("$remainder");
  if (use.is_integer(a) && use.name.back() == 'e') return use.make(is_remainder ? Kind::Mod : Kind::IntDiv, {a, b});
  const Term quotient = whole_quotient(use);
  const Term result = is_remainder ? use.minus(a, use.times(b, quotient)) : quotient;
  if (use.is_numeral(b) && !use.terms.value(b).is_zero()) return result;
  const Term open = use.vocabulary.unspecified(use.name, a, {use.terms.sort(a)});
  return use.make(Kind::Ite, {use.make(Kind::Eq, {b, use.like(b, 0)}), open, result});
}

Term to_rational(const Use& use) {
  const Term a = use.args[0];
  if (use.is_integer(a) || use.is_numeral(a)) return use.to_real(a);
  use.vocabulary.usage.rationals = true;
  if (!use.vocabulary.guards_rationals) return a;
  return use.make(Kind::Ite,
                  {use.vocabulary.is_rational(a), a, use.vocabulary.unspecified(use.name, a, {kReal, true})});
}

Term holds_of_all(const Use& use, bool is_negated) {
  const Sort sort = use.terms.domain_of(use.terms.sort(use.args[0]))[0];
  const Term holds = use.terms.call(shift(use.terms, use.args[0], 1), {use.terms.var(0, sort)});
  return use.terms.forall({{sort}}, is_negated ? use.negate(holds) : holds);
}

enum class Takes : uint8_t { Formulas, Alike, Numbers, Branches, Predicate };

struct Operator {
  std::string_view name;
  uint32_t arity;  // the least, where any number will do
  Takes takes;
  Term (*build)(const Use&);
  bool is_variadic = false;
};

Term equal(const Use& u) { return u.terms.make(Kind::Eq, u.args); }
Term unequal(const Use& u) { return u.negate(equal(u)); }

// The frequent ones come first.
constexpr Operator kDefinedOperators[] = {
    {"|", 2, Takes::Formulas, [](const Use& u) { return u.terms.make(Kind::Or, u.args); }, true},
    {"~", 1, Takes::Formulas, [](const Use& u) { return u.negate(u.args[0]); }},
    {"&", 2, Takes::Formulas, [](const Use& u) { return u.terms.make(Kind::And, u.args); }, true},
    {"=", 2, Takes::Alike, equal},
    {"=>", 2, Takes::Formulas, [](const Use& u) { return u.implies(u.args[0], u.args[1]); }},
    {"!=", 2, Takes::Alike, unequal},
    {"<=>", 2, Takes::Formulas, equal},
    {"<~>", 2, Takes::Formulas, unequal},
    {"<=", 2, Takes::Formulas, [](const Use& u) { return u.implies(u.args[1], u.args[0]); }},
    {"~|", 2, Takes::Formulas, [](const Use& u) { return u.negate(u.terms.make(Kind::Or, u.args)); }},
    {"~&", 2, Takes::Formulas, [](const Use& u) { return u.negate(u.terms.make(Kind::And, u.args)); }},
    {"$true", 0, Takes::Formulas, [](const Use&) { return kTrue; }},
    {"$false", 0, Takes::Formulas, [](const Use&) { return kFalse; }},
    {"$ite", 3, Takes::Branches, [](const Use& u) { return u.terms.make(Kind::Ite, u.args); }},
    {"$distinct", 1, Takes::Alike,
     [](const Use& u) { return u.args.size() == 1 ? kTrue : u.terms.make(Kind::Distinct, u.args); }, true},
    {"$less", 2, Takes::Numbers,
     [](const Use& u) {
       return u.negate(u.make(Kind::Le, {u.args[1], u.args[0]}));
     }},
    {"$lesseq", 2, Takes::Numbers, [](const Use& u) { return u.terms.make(Kind::Le, u.args); }},
    {"$greater", 2, Takes::Numbers, [](const Use& u) { return u.negate(u.terms.make(Kind::Le, u.args)); }},
    {"$greatereq", 2, Takes::Numbers,
     [](const Use& u) {
       return u.make(Kind::Le, {u.args[1], u.args[0]});
     }},
    {"$sum", 2, Takes::Numbers, [](const Use& u) { return u.terms.make(Kind::Add, u.args); }},
    {"$difference", 2, Takes::Numbers, [](const Use& u) { return u.minus(u.args[0], u.args[1]); }},
    {"$product", 2, Takes::Numbers, [](const Use& u) { return u.times(u.args[0], u.args[1]); }},
    {"$uminus", 1, Takes::Numbers, [](const Use& u) { return u.opposite(u.args[0]); }},
    {"$abs", 1, Takes::Numbers, [](const Use& u) { return u.by_sign(u.args[0], u.args[0], u.opposite(u.args[0])); }},
    {"$quotient", 2, Takes::Numbers, [](const Use& u) { return u.over(u.args[0], u.args[1]); }},
    {"$quotient_e", 2, Takes::Numbers, whole_division},
    {"$quotient_t", 2, Takes::Numbers, whole_division},
    {"$quotient_f", 2, Takes::Numbers, whole_division},
    {"$remainder_e", 2, Takes::Numbers, whole_division},
    {"$remainder_t", 2, Takes::Numbers, whole_division},
    {"$remainder_f", 2, Takes::Numbers, whole_division},
    {"$floor", 1, Takes::Numbers, [](const Use& u) { return u.floor(u.args[0]); }},
    {"$ceiling", 1, Takes::Numbers, [](const Use& u) { return u.ceiling(u.args[0]); }},
    {"$truncate", 1, Takes::Numbers, [](const Use& u) { return u.truncate(u.args[0]); }},
    {"$round", 1, Takes::Numbers, round_to_even},
    {"$to_int", 1, Takes::Numbers, [](const Use& u) { return u.to_int(u.args[0]); }},
    {"$to_rat", 1, Takes::Numbers, to_rational},
    {"$to_real", 1, Takes::Numbers, [](const Use& u) { return u.to_real(u.args[0]); }},
    {"$is_int", 1, Takes::Numbers,
     [](const Use& u) {
       return u.make(Kind::Eq, {u.args[0], u.floor(u.args[0])});
     }},
    {"$is_rat", 1, Takes::Numbers,
     [](const Use& u) {
       u.vocabulary.usage.rationals = true;
       return u.vocabulary.guards_rationals ? u.vocabulary.is_rational(u.args[0]) : kTrue;
     }},
    {"@=", 2, Takes::Alike, equal},
    {"!!", 1, Takes::Predicate, [](const Use& u) { return holds_of_all(u, false); }},
    {"??", 1, Takes::Predicate, [](const Use& u) { return u.negate(holds_of_all(u, true)); }},
    {"@@+", 1, Takes::Predicate, [](const Use& u) { return u.vocabulary.choices.choice(u.args[0]); }},
    {"@@-", 1, Takes::Predicate, [](const Use& u) { return u.vocabulary.choices.description(u.args[0]); }},
};

const Operator& find_operator(std::string_view name) {
  const Operator* found = std::ranges::find(kDefinedOperators, name, &Operator::name);
  if (found != std::end(kDefinedOperators)) return *found;
  for (const std::string_view type : {"$i", "$o", "$int", "$rat", "$real", "$tType"}) {
    if (name == type) fail_polymorphic(name);
  }
  fail(name, {name, " is not supported"});
}

// The types of all its arguments, from those of the ones given.
std::vector<Sort> domain_for(const Vocabulary& vocabulary, const Operator& row, std::string_view name, Terms args) {
  const TermStore& terms = vocabulary.terms;
  const size_t count = row.is_variadic ? std::max<size_t>(row.arity, args.size()) : row.arity;
  std::vector<Sort> domain(count, kBool);
  if (row.takes == Takes::Formulas) return domain;
  const size_t telling = row.takes == Takes::Branches ? 1 : 0;
  if (args.size() <= telling) fail(name, {name, " needs an argument that tells its type"});
  const Sort sort = terms.sort(args[telling]);
  if (row.takes == Takes::Numbers && !is_numeric(sort)) {
    fail(name, {name, " takes numbers, not ", vocabulary.spell(sort)});
  }
  if (row.takes == Takes::Predicate && (terms.domain_of(sort).size() != 1 || terms.range_of(sort) != kBool)) {
    fail(name, {name, " takes a predicate of one argument, not ", vocabulary.spell(sort)});
  }
  std::fill(domain.begin() + telling, domain.end(), sort);
  return domain;
}

Rational power_of_ten(std::string_view number, std::string_view exponent) {
  const bool is_negative = exponent.starts_with('-');
  if (is_negative || exponent.starts_with('+')) exponent.remove_prefix(1);
  uint32_t zeros = 0;
  if (std::from_chars(exponent.begin(), exponent.end(), zeros).ec != std::errc() || zeros > kLargestExponent) {
    fail(number, {"the exponent is above the limit of 10000"});
  }
  const Rational power = Rational::parse(std::string("1").append(zeros, '0'));
  return is_negative ? Rational(1) / power : power;
}

}  // namespace

void check_arguments(const Vocabulary& vocabulary, std::string_view name, std::span<const Sort> domain, Terms args) {
  if (args.size() > domain.size() || (args.size() < domain.size() && !vocabulary.usage.higher_order)) {
    fail(name, {"'", name, "' takes ", std::to_string(domain.size()), domain.size() == 1 ? " argument" : " arguments",
                ", not ", std::to_string(args.size())});
  }
  for (size_t i = 0; i < args.size(); ++i) {
    const Sort found = vocabulary.terms.sort(args[i]);
    if (found == domain[i]) continue;
    fail(name, {"argument ", std::to_string(i + 1), " of '", name, "' has the type ", vocabulary.spell(found), ", not ",
                vocabulary.spell(domain[i])});
  }
}

Term call_function(Vocabulary& vocabulary, std::string_view name, Term function, Terms args) {
  if (args.empty()) return function;
  check_arguments(vocabulary, name, vocabulary.terms.domain_of(vocabulary.terms.sort(function)), args);
  return vocabulary.terms.call(function, args);
}

bool takes_formula(std::string_view name, size_t position, bool is_formula) {
  const Takes takes = find_operator(name).takes;
  return takes == Takes::Formulas || (takes == Takes::Branches && (position == 0 || is_formula));
}

Term apply_operator(Vocabulary& vocabulary, std::string_view name, Terms args) {
  TermStore& terms = vocabulary.terms;
  const Operator& row = find_operator(name);
  const std::vector<Sort> domain = domain_for(vocabulary, row, name, args);
  if (args.size() > domain.size() && row.takes != Takes::Formulas && row.takes != Takes::Numbers) {
    const Term function = apply_operator(vocabulary, name, args.first(domain.size()));
    return call_function(vocabulary, name, function, args.subspan(domain.size()));
  }
  check_arguments(vocabulary, name, domain, args);
  if (args.size() == domain.size()) return row.build({vocabulary, terms, name, args});
  const std::span<const Sort> awaited = std::span(domain).subspan(args.size());
  std::vector<Term> all;
  all.reserve(domain.size());
  for (const Term arg : args) all.push_back(shift(terms, arg, awaited.size()));
  for (const Term parameter : terms.variables(awaited)) all.push_back(parameter);
  return terms.lambda(awaited, row.build({vocabulary, terms, name, all}));
}

Term read_number(Vocabulary& vocabulary, std::string_view text) {
  const std::string_view digits = text.substr(text[0] == '-' || text[0] == '+' ? 1 : 0);
  const size_t mark = digits.find_first_of("/eE");
  Rational value = Rational::parse(digits.substr(0, mark));
  if (mark != std::string_view::npos && digits[mark] == '/') {
    const Rational denominator = Rational::parse(digits.substr(mark + 1));
    if (denominator.is_zero()) fail(text, {"a denominator cannot be zero"});
    value /= denominator;
  } else if (mark != std::string_view::npos) {
    value *= power_of_ten(text, digits.substr(mark + 1));
  }
  if (text[0] == '-') value = -value;
  return vocabulary.terms.numeral(value, digits.find_first_of("./eE") == std::string_view::npos ? kInt : kReal);
}

}  // namespace herbrand::tptp
