#include "quant/projection/linear_system.hpp"

#include <algorithm>

namespace herbrand::projection {
namespace {

Rational common_denominator(const Form& form) {
  Rational result = 1;
  for (const Form::Entry& entry : form.entries) {
    if (!entry.coefficient.is_integer()) result = lcm(result, entry.coefficient.denominator());
  }
  return result;
}

}  // namespace

const Rational* Form::find(ColumnId column) const {
  const auto found = std::ranges::lower_bound(entries, column, {}, &Entry::column);
  return found != entries.end() && found->column == column ? &found->coefficient : nullptr;
}

void Form::add(const Form& other, const Rational& multiplier) {
  constant.add_mul(other.constant, multiplier);
  std::vector<Entry> merged;
  merged.reserve(entries.size() + other.entries.size());
  auto own = entries.begin();
  for (const Entry& entry : other.entries) {
    while (own != entries.end() && own->column < entry.column) merged.push_back(std::move(*own++));
    Rational coefficient = entry.coefficient * multiplier;
    if (own != entries.end() && own->column == entry.column) coefficient += own++->coefficient;
    if (!coefficient.is_zero()) merged.push_back({entry.column, std::move(coefficient)});
  }
  std::move(own, entries.end(), std::back_inserter(merged));
  entries = std::move(merged);
}

void Form::multiply(const Rational& multiplier) {
  if (multiplier.is_one()) return;
  for (Entry& entry : entries) entry.coefficient *= multiplier;
  constant *= multiplier;
}

bool is_linear_operation(const TermStore& terms, Term term) {
  switch (terms.kind(term)) {
    case Kind::Add:
    case Kind::Scale:
    case Kind::ToReal:
    case Kind::ToInt:
    case Kind::Le: return true;
    case Kind::Eq: return is_numeric(terms.sort(terms.arg(term, 0)));
    case Kind::IntDiv:
    case Kind::Mod:
      return terms.kind(terms.arg(term, 1)) == Kind::Numeral && terms.value(terms.arg(term, 1)).sign() > 0;
    default: return false;
  }
}

void LinearSystem::add_literal(Term literal) {
  const bool negated = terms_.kind(literal) == Kind::Not;
  const Term atom = negated ? terms_.arg(literal, 0) : literal;
  Form difference = form_of(terms_.arg(atom, negated ? 1 : 0));
  difference.add(form_of(terms_.arg(atom, negated ? 0 : 1)), -1);
  if (terms_.kind(atom) == Kind::Eq) return add({std::move(difference), negated ? Relation::Unequal : Relation::Equal});
  add({std::move(difference), negated ? Relation::Less : Relation::AtMost});
}

void LinearSystem::add(Constraint constraint) {
  Form& form = constraint.form;
  if (form.entries.empty()) return;
  budget_.charge(10 + form.entries.size() * (form.entries[0].coefficient.is_big() ? 100 : 10));
  form.multiply(common_denominator(form));
  Rational divisor = 0;
  for (size_t i = 0; i < form.entries.size() && !divisor.is_one(); ++i) {
    divisor = gcd(divisor, form.entries[i].coefficient);
  }
  form.multiply(divisor.inverse());
  if (is_integral(form)) {
    if (constraint.relation == Relation::Unequal && !form.constant.is_integer()) return;
    form.constant = constraint.relation == Relation::Less ? form.constant.floor() + 1 : form.constant.ceil();
    if (constraint.relation == Relation::Less) constraint.relation = Relation::AtMost;
  }
  constraints.push_back(std::move(constraint));
}

ColumnId LinearSystem::add_column(Column column) {
  column_terms_.push_back(column.term);
  columns.push_back(std::move(column));
  return columns.size() - 1;
}

Form LinearSystem::form_of(Term root) {
  const auto enter = [&](Term term) {
    if (forms_.contains(term)) return false;
    budget_.charge(12);
    const Kind kind = terms_.kind(term);
    if (kind == Kind::Add || kind == Kind::Scale || kind == Kind::ToReal) return true;
    const bool has_variable = dependence_.has_variable(term);
    if (has_variable && terms_.arity(term) > 0) return true;
    const Rational& number = terms_.value(model_.evaluate(term));
    forms_.emplace(term, kind == Kind::Numeral
                             ? Form{{}, number}
                             : Form::of(add_column({term, number, terms_.sort(term) == kInt, has_variable})));
    return false;
  };
  walk(terms_, root, enter, [&](Term term) { forms_.emplace(term, translate(term)); });
  return forms_.at(root);
}

Form LinearSystem::translate(Term term) {
  const Terms args = terms_.args(term);
  Form form;
  switch (terms_.kind(term)) {
    case Kind::Scale: form.add(forms_.at(args[1]), terms_.value(args[0])); return form;
    case Kind::ToInt: return round_down(forms_.at(args[0]));
    case Kind::IntDiv:
    case Kind::Mod: {
      const uint64_t key = pair_key(args[0].id, args[1].id);
      if (!quotients_.contains(key)) {
        form.add(forms_.at(args[0]), terms_.value(args[1]).inverse());
        quotients_.emplace(key, round_down(std::move(form)));
      }
      if (terms_.kind(term) == Kind::IntDiv) return quotients_.at(key);
      Form remainder = forms_.at(args[0]);
      remainder.add(quotients_.at(key), -terms_.value(args[1]));
      return remainder;
    }
    default:
      for (const Term arg : args) {
        budget_.charge(4 + form.entries.size());
        form.add(forms_.at(arg), 1);
      }
      return form;
  }
}

Form LinearSystem::round_down(Form form) {
  Form rounded = Form::of(add_column({Term(), value(form).floor(), true, true}));
  form.add(rounded, -1);
  Form negation = form;
  negation.multiply(-1);
  form.constant -= 1;
  add({std::move(negation), Relation::AtMost});
  add({std::move(form), Relation::Less});
  return rounded;
}

Rational LinearSystem::value(const Form& form) const {
  budget_.charge(2 + 4 * form.entries.size());
  Rational sum = form.constant;
  for (const auto& [column, coefficient] : form.entries) sum.add_mul(coefficient, columns[column].value);
  return sum;
}

bool LinearSystem::is_integral(const Form& form) const {
  return std::ranges::all_of(form.entries, [&](const Form::Entry& entry) { return columns[entry.column].is_integer; });
}

Term LinearSystem::term_of(const Form& form, Terms column_terms) {
  budget_.charge(10 + 10 * form.entries.size());
  const bool is_int = is_integral(form) && form.constant.is_integer() && common_denominator(form).is_one();
  LinearSum sum(terms_);
  sum.constant = form.constant;
  for (const auto& [column, coefficient] : form.entries) {
    const Term term = column_terms[column];
    sum.add(is_int || terms_.sort(term) == kReal ? term : rewriter_.make(Kind::ToReal, {term}), coefficient);
  }
  return sum.build(is_int ? kInt : kReal);
}

Term LinearSystem::floor_of(const Form& form, Terms column_terms) {
  if (!is_integral(form)) return rewriter_.make(Kind::ToInt, {term_of(form, column_terms)});
  const Rational divisor = common_denominator(form);
  Form dividend = form;
  dividend.multiply(divisor);
  dividend.constant = dividend.constant.floor();
  return rewriter_.make(Kind::IntDiv, {term_of(dividend, column_terms), terms_.numeral(divisor, kInt)});
}

void LinearSystem::append_literals(std::vector<Term>& literals) {
  struct Tightest {
    size_t position;
    const Constraint* constraint;
  };
  HashMap<Term, Tightest> by_sum;
  for (const Constraint& constraint : constraints) {
    const auto& [form, relation] = constraint;
    const Term sum = term_of({form.entries, 0});
    const Term limit = terms_.numeral(-form.constant, terms_.sort(sum));
    if (relation == Relation::Equal || relation == Relation::Unequal) {
      const Term equality = rewriter_.equal(sum, limit);
      literals.push_back(relation == Relation::Equal ? equality : terms_.negate(equality));
      continue;
    }
    const auto [known, is_new] = by_sum.try_emplace(sum, Tightest{literals.size(), &constraint});
    const std::strong_ordering order = form.constant <=> known->second.constraint->form.constant;
    if (is_new) {
      literals.emplace_back();
    } else if (order < 0 || (order == 0 && relation == Relation::AtMost)) {
      continue;
    }
    known.value().constraint = &constraint;
    literals[known->second.position] =
        relation == Relation::Less ? rewriter_.less(sum, limit) : rewriter_.at_most(sum, limit);
  }
}

}  // namespace herbrand::projection
