#include "quant/saturation/clausifier.hpp"

#include <algorithm>
#include <exception>
#include <iterator>
#include <utility>

#include "term/linear_sum.hpp"
#include "term/substitution.hpp"
#include "term/traversal.hpp"
#include "util/sorting.hpp"

namespace herbrand::saturation {
namespace {

constexpr uint32_t kDeepestUnnamed = 100;
constexpr uint32_t kLargestSharedUnnamed = 50;
constexpr uint32_t kLargestUnnamedTerm = 400;
constexpr size_t kLargestProduct = 12;
constexpr size_t kMostCopiedCells = 2000;

struct TooLarge : std::exception {};

using Word = std::vector<Cell>;

void append_word(Word& word, const Word& more) { word.insert(word.end(), more.begin(), more.end()); }

Word compound(Head head, Word arguments) {
  if (arguments.size() >= kMostCells) throw TooLarge();
  arguments.insert(arguments.begin(), Cell::symbol(head, arguments.size() + 1));
  return arguments;
}

Word with_sign(Word atom, bool is_asserted) {
  if (!is_asserted) atom[0] = atom[0].negated();
  return atom;
}

void sort_uniquely(Word& variables) {
  sort_distinct(variables, [](Cell a, Cell b) { return a.code() < b.code(); });
}

bool is_equivalence(const TermStore& terms, Term term) {
  const Kind kind = terms.kind(term);
  return (kind == Kind::Eq || kind == Kind::Ite) && terms.sort(terms.arg(term, 1)) == kBool;
}

// Whether the translation of a Boolean term is more than its operator applied to its arguments.
bool is_logical(Kind kind) {
  return kind == Kind::Not || kind == Kind::And || kind == Kind::Or || kind == Kind::Eq || kind == Kind::Distinct ||
         kind == Kind::Le || kind == Kind::Forall;
}

}  // namespace

Clausifier::Clausifier(TermStore& terms, Alphabet& alphabet, Budget& budget, Terms formulas, Glossary* glossary)
    : terms_(terms), alphabet_(alphabet), budget_(budget), glossary_(glossary) {
  const auto enter = [&](Term term) {
    budget_.charge(2);
    const bool is_pattern = terms.kind(term) == Kind::Pattern || terms.kind(term) == Kind::NoPattern;
    return !is_pattern && measures_[term].uses++ == 0;
  };
  for (const Term formula : formulas) walk(terms, formula, enter, [&](Term term) { subterms_.push_back(term); });
  for (const Term term : subterms_) measure(term);
}

// The operands of an equivalence are translated twice, so nested ones would double at each level.
void Clausifier::measure(Term term) {
  Measure& own = measures_[term];
  const bool doubles = is_equivalence(terms_, term);
  uint64_t size = 1;
  own.has_equivalence = doubles;
  for (const Term arg : terms_.args(term)) {
    Measure& part = measures_[arg];
    part.is_named |= doubles && part.has_equivalence && part.size > kLargestSharedUnnamed;
    size += (part.is_named ? 1 : part.size) * uint64_t{doubles ? 2U : 1U};
    own.has_equivalence |= part.has_equivalence && !part.is_named;
  }
  own.size = std::min<uint64_t>(size, 1 << 24);
  own.is_named =
      (own.uses > 1 && size > kLargestSharedUnnamed) || (terms_.sort(term) != kBool && size > kLargestUnnamedTerm);
}

void Clausifier::add(Term formula, const InputClause& origin) {
  origin_ = origin;
  begin_passage(0);
  try {
    emit(expand(formula, true, 0), {});
  } catch (const TooLarge&) {
    // Fewer clauses are still sound.
  }
  origin_.rule = Inference::Axiom;
  while (!undefined_.empty()) {
    const Definition definition = undefined_.back();
    undefined_.pop_back();
    try {
      define(definition);
    } catch (const TooLarge&) {
      continue;
    }
  }
}

void Clausifier::begin_passage(uint32_t scope_size) {
  scope_.assign(scope_size, {});
  variable_count_ = 0;
  if (glossary_ != nullptr) glossary_->passages.emplace_back();
}

void Clausifier::define(const Definition& definition) {
  const Term term = definition.term;
  budget_.charge(10 + terms_.free_limit(term));
  begin_passage(terms_.free_limit(term));
  for (const Term variable : names_.at(pair_key(term.id, definition.use == Use::Value)).variables) {
    binding(variable) = new_variable(terms_.sort(variable));
  }
  const Word own = name(term, definition.use);
  const Sort sort = terms_.sort(term);
  if (definition.use != Use::Value) {
    emit(expand(term, definition.use == Use::Asserted, 0), with_sign(own, definition.use == Use::Denied));
  } else if (sort == kBool) {
    for (const bool truth : {true, false}) emit(expand(term, !truth, 0), has_truth_value(own, truth));
  } else if (terms_.kind(term) == Kind::Ite) {
    for (const bool truth : {true, false}) {
      const Word branch = value(terms_.arg(term, truth ? 1 : 2), 1);
      emit(formula(terms_.arg(term, 0), !truth, 1), equation(own, branch, sort, true));
    }
  } else if (!terms_.is_binder(term)) {
    emit({Word()}, equation(application(term, false, 0), own, sort, true));
  }
}

void Clausifier::emit(Conjunction conjunction, const Word& extra) {
  HashMap<uint64_t, uint32_t> numbers;
  for (Word& clause : conjunction) {
    append_word(clause, extra);
    budget_.charge(15 + clause.size());
    numbers.clear();
    for (Cell& cell : clause) {
      if (cell.is_variable()) cell = Cell::variable(numbers.try_emplace(cell.index(), numbers.size()).first->second);
    }
    if (clause.size() > kMostCells || numbers.size() > kMostVariables) continue;
    clauses_.push_back({std::move(clause), origin_.rule, origin_.fact, origin_.is_from_goal});
    if (glossary_ == nullptr) continue;
    std::vector<uint32_t> variables(numbers.size());
    for (const auto& [variable, number] : numbers) variables[number] = variable;
    clauses_.back().source = glossary_->sources.size();
    glossary_->sources.push_back({static_cast<uint32_t>(glossary_->passages.size() - 1), std::move(variables)});
  }
}

Clausifier::Conjunction Clausifier::formula(Term term, bool is_asserted, uint32_t depth) {
  if (terms_.arity(term) == 0 || (!measures_.get(term).is_named && depth < kDeepestUnnamed)) {
    return expand(term, is_asserted, depth);
  }
  return {with_sign(name(term, is_asserted ? Use::Asserted : Use::Denied), is_asserted)};
}

Clausifier::Conjunction Clausifier::expand(Term term, bool is_asserted, uint32_t depth) {
  budget_.charge(12);
  const Kind kind = terms_.kind(term);
  const Terms args = terms_.args(term);
  ++depth;
  switch (kind) {
    case Kind::True:
    case Kind::False: return Conjunction(is_asserted == (kind == Kind::True) ? 0 : 1);
    // Equality resolution then puts in the value for which the literal is false.
    case Kind::Var: return {with_sign(has_truth_value(binding(term), !is_asserted), false)};
    case Kind::Not: return formula(args[0], !is_asserted, depth);
    case Kind::And:
    case Kind::Or: {
      const uint32_t first_inner_variable = variable_count_;
      std::vector<Conjunction> parts;
      parts.reserve(args.size());
      for (const Term arg : args) parts.push_back(formula(arg, is_asserted, depth));
      if (is_asserted == (kind == Kind::Or)) return disjunction(std::move(parts), first_inner_variable);
      Conjunction all;
      for (Conjunction& part : parts) std::ranges::move(part, std::back_inserter(all));
      return all;
    }
    case Kind::Ite: return conditional(args[0], args[1], is_asserted, args[2], is_asserted, depth);
    case Kind::Eq: {
      if (terms_.sort(args[0]) == kBool)
        return conditional(args[0], args[1], is_asserted, args[1], !is_asserted, depth);
      const Word left = value(args[0], depth);
      return {equation(left, value(args[1], depth), terms_.sort(args[0]), is_asserted)};
    }
    case Kind::Forall: return quantified(term, is_asserted, depth);
    case Kind::Le: return {comparison(term, is_asserted, depth)};
    case Kind::Distinct: return is_asserted && terms_.is_closed(term) ? distinct(term, depth) : Conjunction();
    default: return {with_sign(application(term, true, depth), is_asserted)};
  }
}

Clausifier::Conjunction Clausifier::conditional(Term condition, Term then, bool is_then_asserted, Term otherwise,
                                                bool is_otherwise_asserted, uint32_t depth) {
  Conjunction all;
  for (const bool holds : {true, false}) {
    const uint32_t first_inner_variable = variable_count_;
    std::vector<Conjunction> parts{
        formula(condition, !holds, depth),
        formula(holds ? then : otherwise, holds ? is_then_asserted : is_otherwise_asserted, depth)};
    std::ranges::move(disjunction(std::move(parts), first_inner_variable), std::back_inserter(all));
  }
  return all;
}

// Multiplies out, the part with the most clauses last.
Clausifier::Conjunction Clausifier::disjunction(std::vector<Conjunction> parts, uint32_t first_inner_variable) {
  std::stable_sort(parts.begin(), parts.end(), [](const auto& a, const auto& b) { return a.size() < b.size(); });
  Conjunction product(1);
  for (Conjunction& part : parts) {
    if (part.empty()) return {};
    const bool is_too_many = product.size() > 1 && product.size() * part.size() > kLargestProduct;
    if (part.size() > 1 && (is_too_many || product[0].size() * part.size() > kMostCopiedCells)) {
      part = abbreviate(std::move(part), first_inner_variable);
    }
    const size_t count = product.size();
    product.resize(count * part.size());
    for (size_t i = product.size(); i-- > 0;) {
      if (i >= count) product[i] = product[i % count];
      append_word(product[i], part[i / count]);
      budget_.charge(4 + (i >= count ? product[i] : part[0]).size() / 8);
    }
  }
  return product;
}

Clausifier::Conjunction Clausifier::abbreviate(Conjunction conjunction, uint32_t first_inner_variable) {
  Word variables;
  for (const Word& clause : conjunction) {
    std::ranges::copy_if(clause, std::back_inserter(variables),
                         [&](Cell cell) { return cell.is_variable() && cell.index() < first_inner_variable; });
  }
  sort_uniquely(variables);
  const Word atom = compound(new_symbol(Meaning::Predicate, variables.size(), kBool), variables);
  if (glossary_ != nullptr)
    explain(atom[0].head(), {Glossary::Role::Abbreviation, {}, kBool, 0, variables, conjunction});
  emit(std::move(conjunction), with_sign(atom, false));
  return {atom};
}

Clausifier::Conjunction Clausifier::quantified(Term quantifier, bool is_asserted, uint32_t depth) {
  Word variables;
  if (!is_asserted) {
    for (const Term outer : variables_of(quantifier)) {
      std::ranges::copy_if(binding(outer), std::back_inserter(variables), [](Cell cell) { return cell.is_variable(); });
    }
    sort_uniquely(variables);
  }
  const std::vector<Sort>& sorts = terms_.binder(quantifier).sorts;
  for (auto sort = sorts.rbegin(); sort != sorts.rend(); ++sort) {
    budget_.charge(5 + variables.size());
    scope_.push_back(is_asserted ? new_variable(*sort) : new_witness(variables, *sort));
    if (!is_asserted && *sort == kBool)
      emit({has_truth_value(scope_.back(), true)}, has_truth_value(scope_.back(), false));
  }
  if (glossary_ != nullptr) glossary_->passages.back().openings.push_back({quantifier, is_asserted, scope_});
  Conjunction result = formula(terms_.body(quantifier), is_asserted, depth);
  scope_.resize(scope_.size() - sorts.size());
  return result;
}

// Some function numbers the terms.
Clausifier::Conjunction Clausifier::distinct(Term term, uint32_t depth) {
  const Head number = new_symbol(Meaning::Function, 1, kInt);
  if (glossary_ != nullptr) explain(number, {Glossary::Role::Numbering, term});
  Conjunction all;
  for (const Term arg : terms_.args(term)) {
    const Word own = value(terms_.numeral(static_cast<int64_t>(all.size()), kInt), depth);
    all.push_back(equation(compound(number, value(arg, depth)), own, kInt, true));
  }
  return all;
}

// The normal form x - y <= -1 would match nothing; it is written as not y <= x.
Clausifier::Word Clausifier::comparison(Term term, bool is_asserted, uint32_t depth) {
  const Term limit = terms_.arg(term, 1);
  if (terms_.kind(limit) != Kind::Numeral) return with_sign(application(term, true, depth), is_asserted);
  const Sort sort = terms_.sort(limit);
  const Term sum = terms_.arg(term, 0);
  std::array<std::vector<Term>, 2> sides;
  for (const Term monomial : terms_.kind(sum) == Kind::Add ? terms_.args(sum) : Terms(&sum, 1)) {
    if (terms_.kind(monomial) != Kind::Scale || terms_.value(terms_.arg(monomial, 0)).sign() > 0) {
      sides[0].push_back(monomial);
      continue;
    }
    const Rational coefficient = -terms_.value(terms_.arg(monomial, 0));
    const Term factor = factor_of(terms_, monomial);
    sides[1].push_back(coefficient.is_one() ? factor
                                            : terms_.make(Kind::Scale, {terms_.numeral(coefficient, sort), factor}));
  }
  Rational constant = terms_.value(limit);
  if (sort == kInt && constant.sign() < 0) {
    std::swap(sides[0], sides[1]);
    constant = -constant - 1;
    is_asserted = !is_asserted;
  }
  if (!constant.is_zero()) sides[1].push_back(terms_.numeral(constant, sort));
  const auto total = [&](const std::vector<Term>& side) {
    return side.empty() ? terms_.numeral(0, sort) : side.size() == 1 ? side[0] : terms_.make(Kind::Add, side);
  };
  return with_sign(application(terms_.make(Kind::Le, {total(sides[0]), total(sides[1])}), true, depth), is_asserted);
}

Clausifier::Word Clausifier::value(Term term, uint32_t depth) {
  budget_.charge(8);
  const Kind kind = terms_.kind(term);
  if (kind == Kind::Var) return binding(term);
  const bool needs_name = kind == Kind::Ite || kind == Kind::Lambda || is_logical(kind) ||
                          measures_.get(term).is_named || (depth >= kDeepestUnnamed && terms_.arity(term) > 0);
  return needs_name ? name(term, Use::Value) : application(term, false, depth);
}

Clausifier::Word Clausifier::application(Term term, bool is_atom, uint32_t depth) {
  const Head head = operator_of(term, is_atom);
  const bool is_chain = alphabet_[head].is_evaluated() && !is_atom;
  Word arguments;
  size_t count = 0;
  for (const Term arg : terms_.args(term)) {
    if (is_chain && count++ >= 2) arguments = compound(head, std::move(arguments));
    append_word(arguments, value(arg, depth + 1));
  }
  return is_chain && count == 1 ? arguments : compound(head, std::move(arguments));
}

Clausifier::Word Clausifier::name(Term term, Use use) {
  const uint64_t key = pair_key(term.id, use == Use::Value);
  if (!names_.contains(key)) {
    std::vector<Term> variables = variables_of(term);
    const Head head =
        new_symbol(use == Use::Value ? Meaning::Function : Meaning::Predicate, variables.size(), terms_.sort(term));
    if (glossary_ != nullptr) explain(head, {Glossary::Role::Name, term});
    names_.emplace(key, Name{head, std::move(variables)});
  }
  if (defined_.insert(pair_key(term.id, static_cast<uint32_t>(use))).second) undefined_.push_back({term, use});
  const Name& known = names_.at(key);
  Word arguments;
  for (const Term variable : known.variables) append_word(arguments, binding(variable));
  return compound(known.head, std::move(arguments));
}

// A predicate among arguments has a twin: the function to `true` and `false` that agrees with it.
Head Clausifier::operator_of(Term term, bool is_atom) {
  if (alphabet_.is_full()) throw TooLarge();
  const Kind kind = terms_.kind(term) == Kind::Scale ? Kind::Mul : terms_.kind(term);
  if (kind == Kind::Numeral) return alphabet_.numeral(term);
  const Sort sort = terms_.sort(term);
  const bool is_chain = kind == Kind::Add || kind == Kind::Mul;
  std::vector<uint64_t> key{pair_key(static_cast<uint32_t>(kind), is_atom), pair_key(terms_.payload(term), sort.id)};
  if (!is_chain && kind != Kind::Apply) {
    for (const Term arg : terms_.args(term)) key.push_back(terms_.sort(arg).id);
  }
  if (const auto found = operators_.find(key); found != operators_.end()) return found->second;

  Meaning meaning = is_atom ? Meaning::Predicate : Meaning::Function;
  if (kind == Kind::Le) meaning = Meaning::AtMost;
  if (is_chain) meaning = kind == Kind::Add ? Meaning::Sum : Meaning::Product;
  if (kind == Kind::Construct || terms_.is_atomic_value(term)) meaning = Meaning::Constructor;
  const Head head = new_symbol(meaning, is_chain ? 2 : terms_.arity(term), sort);
  operators_.emplace(std::move(key), head);
  if (glossary_ != nullptr) explain(head, {Glossary::Role::Operator, term});
  if (sort == kBool && meaning == Meaning::Function) {
    Word variables;
    variables.reserve(terms_.arity(term));
    for (uint32_t i = 0; i < terms_.arity(term); ++i) variables.push_back(Cell::variable(i));
    const Word atom = compound(operator_of(term, true), variables);
    for (const bool truth : {true, false}) {
      Word clause = has_truth_value(compound(head, variables), truth);
      append_word(clause, with_sign(atom, !truth));
      clauses_.push_back({std::move(clause), Inference::Axiom, 0, false});
    }
  }
  return head;
}

Head Clausifier::new_symbol(Meaning meaning, size_t arity, Sort sort) {
  if (alphabet_.is_full() || arity > kMostVariables) throw TooLarge();
  return alphabet_.add(meaning, arity, sort);
}

Clausifier::Word Clausifier::equation(const Word& left, const Word& right, Sort sort, bool is_asserted) {
  if (alphabet_.is_full()) throw TooLarge();
  Word sides = left;
  append_word(sides, right);
  return with_sign(compound(alphabet_.equality(sort), std::move(sides)), is_asserted);
}

Clausifier::Word Clausifier::has_truth_value(const Word& term, bool truth) {
  return equation(term, application(boolean(truth), false, 0), kBool, true);
}

Clausifier::Word Clausifier::new_variable(Sort sort) {
  if (variable_count_ == kMostSymbols) throw TooLarge();
  if (glossary_ != nullptr) glossary_->passages.back().sorts.push_back(sort);
  return {Cell::variable(variable_count_++)};
}

Clausifier::Word Clausifier::new_witness(const Word& variables, Sort sort) {
  const Head head = new_symbol(Meaning::Function, variables.size(), sort);
  if (glossary_ != nullptr) explain(head, {Glossary::Role::Witness, {}, sort, 0, variables});
  return compound(head, variables);
}

void Clausifier::explain(Head head, Glossary::Entry entry) {
  entry.passage = glossary_->passages.size() - 1;
  glossary_->entries.emplace(number_of(head), std::move(entry));
}

std::vector<Term> Clausifier::variables_of(Term term) {
  if (terms_.is_closed(term)) return {};
  budget_.charge(20 + 4 * (std::min(measures_.get(term).size, 10'000U) + terms_.depth(term)));
  return free_variables(terms_, term);
}

}  // namespace herbrand::saturation
