#include "quant/lambda/guesser.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "quant/lambda/bounds.hpp"
#include "util/options.hpp"

namespace herbrand::lambda {
namespace {

constexpr uint32_t kPricePerGeneration = 4;
constexpr uint32_t kBoundPrice = 2;
constexpr uint32_t kFormulaPrice = 2;  // where a whole formula is unified with a predicate variable
constexpr uint32_t kFunctionPrice = 2;
constexpr uint32_t kGrammarPrice = 3;
// For a variable that a trigger can bind.
constexpr uint32_t kMatchablePrice = 6;
constexpr uint32_t kPricePerFlaw = 2;
constexpr uint32_t kSubtermsPerPrice = 6;
constexpr uint32_t kLargestGuess = 200;
constexpr size_t kMostStudiedSubterms = 400;
constexpr size_t kMostOpposedAtoms = 12;

}  // namespace

Guesser::Guesser(Environment environment, const Options& options, const EGraph* egraph)
    : environment_(environment),
      terms_(environment.terms),
      options_(options),
      parameters_(environment),
      targets_(environment, parameters_),
      unification_(environment, parameters_, egraph) {}

bool Guesser::uses(std::string_view source) const { return options_.function_terms.find(source) != std::string::npos; }

void Guesser::add_quantifier(Term quantifier, uint32_t generation) {
  if (terms_.depth(quantifier) > kHighestFormula) return;
  Subject& subject = subjects_.emplace_back(Subject{quantifier, kPricePerGeneration * generation});
  schedule({Source::Study, &subject, 0});
}

uint32_t Guesser::price_of(const Task& task) {
  return task.subject->price + task.base_price + std::bit_width(task.position) + std::bit_width(task.subject->taken);
}

void Guesser::schedule(Task task) {
  environment_.budget.charge(10);
  task.price = price_of(task);
  task.arrival = arrivals_++;
  agenda_.push(task);
}

void Guesser::wake() {
  environment_.budget.charge(3 * sleeping_.size());
  std::erase_if(sleeping_, [&](const Task& task) {
    const Targets::List& list =
        task.source == Source::Functions ? targets_.functions(terms_.sort(task.term)) : targets_.like(task.term);
    if (task.position < list.size()) schedule(task);
    return task.position < list.size();
  });
}

std::optional<Guess> Guesser::next(uint64_t work_end) {
  while (!agenda_.empty() && environment_.budget.work() < work_end) {
    const Task task = agenda_.top();
    agenda_.pop();
    if (price_of(task) > task.price) {
      schedule(task);
    } else if (task.source != Source::Ready) {
      advance(task);
    } else if (given_.insert(task.term).second) {
      ++task.subject->taken;
      const auto known = values_.find(pair_key(task.subject->quantifier.id, task.term.id));
      return Guess{task.subject->quantifier, task.term, known == values_.end() ? Terms() : known->second};
    }
  }
  return std::nullopt;
}

void Guesser::study(Subject& subject) {
  const std::vector<Sort>& sorts = terms_.binder(subject.quantifier).sorts;
  subject.parameters = parameters_.make(sorts);
  subject.body = environment_.rewriter.substitute(terms_.body(subject.quantifier), subject.parameters);
  const std::vector<uint32_t> prices = study_body(subject);
  for (uint32_t i = 0; i < sorts.size(); ++i) {
    if (!terms_.is_function(sorts[i])) continue;
    if (uses("bounds") && terms_.range_of(sorts[i]) == kBool) add_bounds(subject, i, prices[i] + kBoundPrice);
    if (uses("problem")) schedule({Source::Functions, &subject, prices[i] + kFunctionPrice, subject.parameters[i], i});
    if (uses("grammar")) schedule({Source::Grammar, &subject, prices[i] + kGrammarPrice, Term(), i});
  }
}

// Makes a task of each part in which a function variable is applied. Returns the surcharge of each variable.
std::vector<uint32_t> Guesser::study_body(Subject& subject) {
  std::vector<Symbol> own;
  own.reserve(subject.parameters.size());
  for (const Term parameter : subject.parameters) {
    own.push_back(terms_.is_function(terms_.sort(parameter)) ? bare_symbol(terms_, parameter) : Symbol());
  }
  const auto variable_of = [&](Symbol symbol) -> size_t { return std::ranges::find(own, symbol) - own.begin(); };
  std::vector<uint32_t> prices(own.size());
  std::vector<Term> parts{subject.body};
  HashMap<Term, Term> opened;
  HashSet<Term> seen;
  for (size_t next = 0; next < std::min(parts.size(), kMostStudiedSubterms); ++next) {
    const Term part = parts[next];
    environment_.budget.charge(10);
    if (terms_.is_binder(part) && !bare_symbol(terms_, part)) {
      const std::vector<Term> inner = parameters_.make(terms_.binder(part).sorts);
      opened[part] = parts.emplace_back(environment_.rewriter.substitute(terms_.body(part), inner));
    }
    if (terms_.is_binder(part)) continue;
    for (const Term arg : terms_.args(part)) {
      if (seen.insert(arg).second) parts.push_back(arg);
      const bool is_matched = terms_.kind(part) == Kind::Apply && !parameters_.is_flexible(part);
      const Symbol symbol = is_matched && terms_.kind(arg) == Kind::Lambda ? bare_symbol(terms_, arg) : Symbol();
      if (symbol && variable_of(symbol) < own.size()) prices[variable_of(symbol)] = kMatchablePrice;
    }
  }
  if (!uses("match")) return prices;

  // By part: the lowest surcharge among the variables that are applied in it.
  HashMap<Term, uint32_t> lowest;
  const auto price_in = [&](Term part) { return lowest.contains(part) ? lowest.at(part) : UINT32_MAX; };
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (size_t i = parts.size(); i-- > 0;) {
      const Term part = parts[i];
      environment_.budget.charge(4);
      uint32_t price = opened.contains(part) ? price_in(opened.at(part)) : UINT32_MAX;
      for (const Term arg : terms_.args(part)) price = std::min(price, price_in(arg));
      const size_t variable = terms_.kind(part) == Kind::Apply ? variable_of(terms_.symbol(part)) : own.size();
      if (variable < own.size()) price = std::min(price, prices[variable]);
      if (price >= price_in(part)) continue;
      lowest[part] = price;
      has_changed = true;
    }
  }
  std::vector<Term> calls;
  for (const Term part : parts) {
    const Kind kind = terms_.kind(part);
    const uint32_t price = price_in(part);
    if (price == UINT32_MAX || (kind != Kind::Apply && kind != Kind::Eq && kind != Kind::Forall)) continue;
    if (kind == Kind::Eq) {
      unify(subject, terms_.arg(part, 0), terms_.arg(part, 1), price);
      unify(subject, terms_.arg(part, 1), terms_.arg(part, 0), price);
    }
    const bool is_call = parameters_.is_flexible(part);
    if (is_call && (terms_.sort(part) != kBool || variable_of(terms_.symbol(part)) == own.size())) continue;
    if (is_call) calls.push_back(part);
    schedule({Source::Unification, &subject, price + (is_call ? kFormulaPrice : 0), part});
  }
  // The body's own atoms have its own variables, which a special case keeps.
  size_t opposed = 0;
  for (const Term part : parts) {
    const Kind kind = terms_.kind(part);
    if (terms_.sort(part) != kBool || kind == Kind::Not || kind == Kind::And || kind == Kind::Or) continue;
    for (const Term call : calls) {
      if (price_in(part) != UINT32_MAX && !parameters_.is_flexible(part)) continue;
      if ((kind == Kind::Apply && terms_.symbol(part) == terms_.symbol(call)) || ++opposed > kMostOpposedAtoms)
        continue;
      unify(subject, call, part, price_in(call) + kFormulaPrice);
      unify(subject, call, terms_.negate(part), price_in(call) + kFormulaPrice);
    }
  }
  return prices;
}

void Guesser::add_bounds(Subject& subject, uint32_t variable, uint32_t price) {
  for (const bool forced : {true, false}) {
    const Bound bound = bound_of(environment_, subject.quantifier, variable, forced);
    const auto add = [&](Term value, uint32_t own_price) {
      std::vector<Term> values = terms_.variables(terms_.binder(subject.quantifier).sorts);
      values[variable] = value;
      add_ready(subject, assign_variable(environment_.rewriter, subject.quantifier, variable, value), values,
                own_price);
    };
    add(bound.whole, bound.is_exact ? 0 : price);
    if (bound.is_exact) continue;
    for (const Term part : bound.parts) add(part, price + kBoundPrice);
  }
}

void Guesser::advance(Task task) {
  Subject& subject = *task.subject;
  const uint32_t price = task.base_price + std::bit_width(task.position);
  if (task.source == Source::Study) return study(subject);
  if (task.source == Source::Grammar) {
    if (task.grammar == nullptr) {
      quant::Vocabulary vocabulary;
      vocabulary.add_symbols_of(environment_, subject.body);
      const Term own = subject.parameters[task.variable];
      std::erase(vocabulary.functions, bare_symbol(terms_, own));
      task.grammar = &grammars_.emplace_back(environment_, vocabulary);
    }
    const Term value = task.grammar->term(terms_.sort(subject.parameters[task.variable]), task.position++);
    if (!value) return;
    propose(subject, task.variable, value, price);
    return schedule(task);
  }
  const bool is_function = task.source == Source::Functions;
  const Targets::List& list = is_function ? targets_.functions(terms_.sort(task.term)) : targets_.like(task.term);
  if (task.position == list.size()) return sleeping_.push_back(task);
  const Targets::Target target = list[task.position++];
  if (is_function) {
    propose(subject, task.variable, target.term, price + target.price);
  } else {
    unify(subject, task.term, target.term, price + target.price);
    if (parameters_.is_flexible(task.term)) unify(subject, task.term, terms_.negate(target.term), price + target.price);
  }
  schedule(task);
}

void Guesser::unify(Subject& subject, Term pattern, Term target, uint32_t price) {
  for (const Unifier& unifier : unification_.unify(pattern, target)) {
    std::vector<Term> values = subject.parameters;
    for (const auto& [symbol, value] : unifier.values) {
      for (size_t i = 0; i < values.size() && terms_.is_function(terms_.sort(value)); ++i) {
        if (bare_symbol(terms_, subject.parameters[i]) == symbol) values[i] = value;
      }
    }
    propose(subject, std::move(values), price + kPricePerFlaw * unifier.flaws);
  }
}

void Guesser::propose(Subject& subject, uint32_t variable, Term value, uint32_t price) {
  std::vector<Term> values = subject.parameters;
  values[variable] = value;
  propose(subject, std::move(values), price);
}

// The values are closed, and may have any parameters.
void Guesser::propose(Subject& subject, std::vector<Term> values, uint32_t price) {
  std::vector<Term> used = subject.parameters;
  uint32_t size = 0;
  for (size_t i = 0; i < values.size(); ++i) {
    if (values[i] == subject.parameters[i]) continue;
    size += size_of(environment_, values[i], kLargestGuess);
    parameters_.collect(values[i], used);
    // One that is new would only need a guess in its turn.
    const Symbol symbol = bare_symbol(terms_, values[i]);
    if (parameters_.contains(symbol) && std::ranges::count(subject.parameters, values[i]) == 0) return;
  }
  if (size == 0 || size >= kLargestGuess) return;
  Binder binder;
  for (const Term parameter : used) {
    if (binder.sorts.size() >= values.size()) price += terms_.is_function(terms_.sort(parameter)) ? 4 : 1;
    binder.sorts.push_back(terms_.sort(parameter));
  }
  for (Term& value : values) value = abstract(environment_, value, used);
  Rewriter& rewriter = environment_.rewriter;
  const Term body = rewriter.substitute(terms_.body(subject.quantifier), values);
  add_ready(subject, rewriter.forall(binder, body), values, price + size / kSubtermsPerPrice);
}

void Guesser::add_ready(Subject& subject, Term special_case, Terms values, uint32_t price) {
  if (special_case == kTrue || special_case == subject.quantifier || given_.contains(special_case)) return;
  if (options_.wants_proof())
    values_.emplace(pair_key(subject.quantifier.id, special_case.id), value_lists_.copy(values));
  schedule({Source::Ready, &subject, special_case == kFalse ? 0 : price, special_case});
}

}  // namespace herbrand::lambda
