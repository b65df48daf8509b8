#include "term/evaluator.hpp"

#include <algorithm>
#include <deque>

#include "term/algebraic/evaluation.hpp"
#include "term/count.hpp"
#include "term/quantifier_plan.hpp"
#include "term/substitution.hpp"

namespace herbrand {
namespace {

// A recursive function that has opened this many frames is taken to run for ever.
constexpr size_t kMostFrames = 1 << 20;
// Finding the free variables of higher ones would take quadratic time.
constexpr uint32_t kHighestRememberedQuantifier = 400;

// Each is a term as large as its domain.
constexpr uint64_t kMostListedFunctions = 4096;

bool are_decided(Terms values) { return std::ranges::find(values, Term()) == values.end(); }

}  // namespace

// A quantifier that is being evaluated.
struct Evaluator::Enumeration {
  // The values of a variable: a list, or else one value and its successors, or else none and it is undecided.
  struct Range {
    Terms list;
    Term first;
  };
  const QuantifierPlan* plan;
  std::vector<Term> key;
  std::vector<Range> ranges;  // by level
  TupleCursor cursor{};
  uint32_t next_test = 0;
  bool is_testing = false;
};

struct Evaluator::Quantifiers {
  struct Study {
    QuantifierPlan plan;
    std::vector<Term> free_variables;
  };
  std::deque<Study> studies;
  HashMap<Term, size_t> study_by_term;
  HashMap<std::vector<Term>, Term> decided;  // by an open quantifier and the values of its free variables
  std::vector<Enumeration> running;
  uint64_t bindings_left = 1;
};

Evaluator::Evaluator(Rewriter& rewriter, Budget& budget, Values& values, const Interpretation& interpretation)
    : rewriter_(rewriter),
      terms_(rewriter.terms()),
      budget_(budget),
      values_(values),
      interpretation_(interpretation),
      quantifiers_(std::make_unique<Quantifiers>()) {}

Evaluator::~Evaluator() = default;

void Evaluator::forget() {
  if (!cache_.empty()) cache_ = {};
  if (!quantifiers_->decided.empty()) quantifiers_->decided = {};
}

Term Evaluator::evaluate(Term term, Terms variables, uint64_t most_bindings) {
  // What was undecided for want of bindings may be decided now.
  if (quantifiers_->bindings_left == 0) cache_ = {};
  // A limit may have cut the last evaluation short.
  frames_.clear();
  results_.clear();
  scopes_.clear();
  quantifiers_->running.clear();
  quantifiers_->bindings_left = most_bindings;
  bindings_.assign(variables.rbegin(), variables.rend());
  enter_scope();
  open(term);
  while (!frames_.empty()) {
    budget_.charge(2);
    // Each step ends by opening an operand or closing the frame, either of which invalidates the reference.
    Frame& frame = frames_.back();
    switch (terms_.kind(frame.term)) {
      case Kind::And: step_connective(frame, kFalse); break;
      case Kind::Or: step_connective(frame, kTrue); break;
      case Kind::Ite: step_ite(frame); break;
      case Kind::Forall: step_forall(frame); break;
      case Kind::Store: step_store(frame); break;
      case Kind::Lambda: close(close_over(frame.term)); break;
      default: step_operator(frame); break;
    }
  }
  return results_.back();
}

const Term* Evaluator::cached(Term term) const {
  const auto found = cache_.find(term);
  if (found == cache_.end() || (found->second.scope != scopes_.back() && !terms_.is_closed(term))) return nullptr;
  return &found->second.value;
}

// Puts the value of the term on `results_`, now or through a new frame.
void Evaluator::open(Term term) {
  if (terms_.is_atomic_value(term)) {
    results_.push_back(term);
  } else if (terms_.kind(term) == Kind::Var) {
    results_.push_back(bindings_[bindings_.size() - 1 - terms_.payload(term)]);
  } else if (const Term* known = cached(term)) {
    results_.push_back(*known);
  } else {
    frames_.push_back({term, static_cast<uint32_t>(results_.size())});
  }
}

void Evaluator::close(Term value) {
  cache_.insert_or_assign(frames_.back().term, Cached{value, scopes_.back()});
  results_.resize(frames_.back().first_result);
  results_.push_back(value);
  frames_.pop_back();
}

Term Evaluator::pop_result() {
  const Term value = results_.back();
  results_.pop_back();
  return value;
}

void Evaluator::enter_scope() { scopes_.push_back(++scope_count_); }

void Evaluator::leave_scope(size_t variables) {
  scopes_.pop_back();
  bindings_.resize(bindings_.size() - variables);
}

void Evaluator::step_connective(Frame& frame, Term absorbing) {
  if (frame.step > 0) {
    const Term value = pop_result();
    if (value == absorbing) return close(absorbing);
    frame.undecided |= !value;
  }
  if (frame.step == terms_.arity(frame.term)) return close(frame.undecided ? Term() : terms_.negate(absorbing));
  open(terms_.arg(frame.term, frame.step++));
}

void Evaluator::step_ite(Frame& frame) {
  const uint32_t step = frame.step++;
  if (step == 0) return open(terms_.arg(frame.term, 0));
  const Term value = pop_result();
  if (step == 2 || !value) return close(value);
  open(terms_.arg(frame.term, value == kTrue ? 1 : 2));
}

void Evaluator::step_forall(Frame& frame) {
  const Term quantifier = frame.term;
  if (frame.step++ == 0) {
    if (const Term known = begin_forall(quantifier)) return close(known);
  }
  Enumeration& enumeration = quantifiers_->running.back();
  const std::vector<QuantifierPlan::Level>& levels = enumeration.plan->levels;
  TupleCursor& cursor = enumeration.cursor;
  if (enumeration.is_testing) take_test(enumeration);
  while (!cursor.is_done() && quantifiers_->bindings_left > 0) {
    const std::vector<QuantifierPlan::Test>& tests = levels[cursor.level()].tests;
    enumeration.is_testing = enumeration.next_test < tests.size();
    if (enumeration.is_testing) return open(tests[enumeration.next_test].formula);
    if (cursor.level() + 1 < levels.size()) {
      const QuantifierPlan::Level& next = levels[cursor.level() + 1];
      const size_t ends_known = results_.size() - frame.first_result;
      if (ends_known == 0 && next.low) return open(next.low);
      if (ends_known == 1 && next.high) return open(next.high);
      take_range(enumeration, quantifier);
    } else if (cursor.is_in_doubt()) {
      frame.undecided = true;
      cursor.advance(kAllLevels);
    } else {
      return end_forall(quantifier, kFalse);
    }
    bind_level(enumeration);
  }
  end_forall(quantifier, frame.undecided || !cursor.is_done() ? Term() : kTrue);
}

// Returns the value if the quantifier has been decided for these values of its free variables; else enters its scope.
Term Evaluator::begin_forall(Term quantifier) {
  const auto [entry, is_new] = quantifiers_->study_by_term.try_emplace(quantifier, quantifiers_->studies.size());
  if (is_new) {
    const bool is_remembered =
        !terms_.is_closed(quantifier) && terms_.depth(quantifier) <= kHighestRememberedQuantifier;
    quantifiers_->studies.push_back({{}, is_remembered ? free_variables(terms_, quantifier) : std::vector<Term>()});
  }
  Quantifiers::Study& study = quantifiers_->studies[entry->second];
  if (study.plan.levels.empty()) study.plan = plan_quantifier(rewriter_, budget_, values_.cardinalities(), quantifier);
  budget_.charge(12 + study.free_variables.size());
  std::vector<Term> key;
  if (!study.free_variables.empty()) {
    key.push_back(quantifier);
    for (const Term variable : study.free_variables) key.push_back(bindings_.rbegin()[terms_.payload(variable)]);
    if (const auto known = quantifiers_->decided.find(key); known != quantifiers_->decided.end()) return known->second;
  }
  quantifiers_->running.push_back(
      {&study.plan, std::move(key), std::vector<Enumeration::Range>(study.plan.levels.size())});
  quantifiers_->running.back().cursor.start();
  bindings_.resize(bindings_.size() + terms_.binder(quantifier).sorts.size());
  enter_scope();
  return {};
}

void Evaluator::take_test(Enumeration& enumeration) {
  const QuantifierPlan::Test& test =
      enumeration.plan->levels[enumeration.cursor.level()].tests[enumeration.next_test++];
  const Term value = pop_result();
  if (!value) enumeration.cursor.doubt();
  if (value != test.satisfying) return;
  enumeration.cursor.advance(test.levels);
  bind_level(enumeration);
}

// Opens the next level. The values of the ends of its range are on `results_`.
void Evaluator::take_range(Enumeration& enumeration, Term quantifier) {
  const uint32_t at = enumeration.cursor.level() + 1;
  const QuantifierPlan::Level& level = enumeration.plan->levels[at];
  const Term high = level.high ? pop_result() : Term();
  const Term low = level.low ? pop_result() : Term();
  const Sort sort = terms_.binder(quantifier).sorts[level.variable];
  Enumeration::Range& range = enumeration.ranges[at] = {};
  uint64_t count = 1;
  if (level.range == QuantifierPlan::Range::Point) {
    range.first = low;
  } else if (level.range == QuantifierPlan::Range::Interval) {
    if (low && high) count = count_between(terms_.value(low), terms_.value(high));
    if (high && count <= kMostValuesOfVariable) range.first = low;
  } else {
    count = values_.cardinalities().count(sort);
    if (terms_.is_function(sort) && count > kMostListedFunctions) count = UINT64_MAX;
    if (count <= kMostValuesOfVariable) range.list = values_.all(sort);
  }
  enumeration.cursor.descend(count <= kMostValuesOfVariable ? count : 1, level.range_levels);
}

// Gives the variable of the cursor's level the value at its position.
void Evaluator::bind_level(Enumeration& enumeration) {
  if (enumeration.cursor.is_done()) return;
  budget_.charge(2);
  if (quantifiers_->bindings_left > 0) --quantifiers_->bindings_left;
  const uint32_t at = enumeration.cursor.level();
  const auto position = static_cast<int64_t>(enumeration.cursor.position(at));
  const Enumeration::Range& range = enumeration.ranges[at];
  Term value = range.list.empty() ? range.first : range.list[position];
  if (range.first && position > 0) value = terms_.numeral(terms_.value(value) + position, kInt);
  bindings_.rbegin()[enumeration.plan->levels[at].variable] = value;
  scopes_.back() = ++scope_count_;
  enumeration.next_test = 0;
}

void Evaluator::end_forall(Term quantifier, Term value) {
  std::vector<Term>& key = quantifiers_->running.back().key;
  if (value && !key.empty()) quantifiers_->decided.emplace(std::move(key), value);
  quantifiers_->running.pop_back();
  leave_scope(terms_.binder(quantifier).sorts.size());
  close(value);
}

// Takes a whole chain of stores at once, as the canonical forms of all its links could be of quadratic size.
void Evaluator::step_store(Frame& frame) {
  if (frame.step == 0) frame.cursor = frame.term;
  if (const Term link = frame.cursor) {
    if (frame.step++ % 2 == 1) {
      frame.cursor = terms_.arg(link, 0);
      return open(terms_.arg(link, 2));
    }
    if (terms_.kind(link) == Kind::Store && cached(link) == nullptr) return open(terms_.arg(link, 1));
    frame.cursor = Term();
    return open(link);
  }
  const Terms operands = Terms(results_).subspan(frame.first_result);
  if (!are_decided(operands)) return close(Term());
  std::vector<ArrayEntry> entries;
  for (size_t i = 0; i + 1 < operands.size(); i += 2) entries.push_back({operands[i], operands[i + 1]});
  close(values_.store(operands.back(), std::move(entries)));
}

void Evaluator::step_operator(Frame& frame) {
  const Term term = frame.term;
  const uint32_t arity = terms_.arity(term);
  if (frame.step < arity) return open(terms_.arg(term, frame.step++));
  const Terms args = Terms(results_).subspan(frame.first_result, arity);
  if (frame.step > arity) {
    leave_scope(frame.step - arity - 1);
    if (arity > 0) cache_.insert_or_assign(terms_.with_args(term, args), Cached{results_.back(), 0});
    return close(results_.back());
  }
  if (!are_decided(args)) return close(Term());
  if (terms_.kind(term) == Kind::Apply) return call(frame, args);
  if (arity > 0 && terms_.is_function(terms_.sort(args[0]))) return enter_function(frame, args);
  close(apply_operator(term, args));
}

Term Evaluator::close_over(Term lambda) {
  const Term function = rewriter_.rewrite(lambda);
  const std::vector<Term> values(bindings_.rbegin(), bindings_.rbegin() + terms_.free_limit(function));
  budget_.charge(values.size());
  if (!are_decided(values)) {
    for (const Term variable : free_variables(terms_, function)) {
      if (!values[terms_.payload(variable)]) return {};
    }
  }
  return rewriter_.substitute(function, values);
}

// A call of a function, or a comparison of some. As in `call`, the step then tells how many variables were bound.
void Evaluator::enter_function(Frame& frame, Terms operands) {
  const Kind kind = terms_.kind(frame.term);
  const Terms args = operands.subspan(1);
  if (terms_.is_function(terms_.sort(frame.term))) return close(rewriter_.call(operands[0], args));
  if (const Term* known = cached(terms_.with_args(frame.term, operands))) return close(*known);
  Term body = terms_.body(operands[0]);
  if (kind == Kind::Call) {
    frame.step += args.size();
    bindings_.insert(bindings_.end(), args.rbegin(), args.rend());
  } else if (kind == Kind::Eq) {
    body = rewriter_.pointwise_equal(operands[0], operands[1]);
  } else {
    std::vector<Term> differences;
    for (size_t i = 0; i < operands.size(); ++i) {
      for (const Term other : operands.first(i)) {
        differences.push_back(terms_.negate(rewriter_.equal(other, operands[i])));
      }
    }
    body = rewriter_.make(Kind::And, differences);
  }
  ++frame.step;
  enter_scope();
  open(body);
}

void Evaluator::call(Frame& frame, Terms args) {
  if (is_count(terms_, frame.term)) {
    // The values of the ends of an integer range gather behind the predicate.
    const Terms ends = Terms(results_).subspan(frame.first_result + 1);
    Term sum = expand_count(rewriter_, values_, args[0]);
    if (!sum && ends.size() < 2) {
      const IntegerRange range = range_of_members(rewriter_, budget_, values_.cardinalities(), args[0]);
      return range.low ? open(ends.empty() ? range.low : range.high) : close(Term());
    }
    if (!sum) {
      const uint64_t width =
          are_decided(ends) ? count_between(terms_.value(ends[0]), terms_.value(ends[1])) : UINT64_MAX;
      if (width > kMostValuesOfVariable) return close(Term());
      sum = count_in_window(rewriter_, args[0], ends[0], width);
    }
    ++frame.step;
    enter_scope();
    return open(sum);
  }
  if (const Term value = interpretation_.lookup(frame.term, args)) return close(value);
  const Term body = interpretation_.body(terms_.symbol(frame.term));
  if (!body) return close(values_.default_value(terms_.sort(frame.term)));
  if (const Term* known = cached(terms_.with_args(frame.term, args))) return close(*known);
  if (frames_.size() > kMostFrames && interpretation_.is_recursive(terms_.symbol(frame.term))) {
    frames_.clear();
    results_.emplace_back();
    return;
  }
  frame.step += 1 + args.size();
  bindings_.insert(bindings_.end(), args.rbegin(), args.rend());
  enter_scope();
  open(body);
}

Term Evaluator::apply_operator(Term term, Terms args) {
  const Kind kind = terms_.kind(term);
  if (kind >= Kind::Add && kind <= Kind::ToInt &&
      std::ranges::any_of(args, [&](Term arg) { return terms_.kind(arg) == Kind::Root; })) {
    const bool is_open = kind == Kind::RealDiv && args[1] == terms_.numeral(0, kReal);
    return is_open ? open_point(term, args) : algebraic::evaluate_on_roots(terms_, budget_, kind, args);
  }
  switch (terms_.kind(term)) {
    case Kind::Not: return boolean(args[0] == kFalse);
    case Kind::Eq: return boolean(args[0] == args[1]);
    case Kind::Distinct: {
      std::vector<Term> sorted(args.begin(), args.end());
      std::ranges::sort(sorted);
      return boolean(std::ranges::adjacent_find(sorted) == sorted.end());
    }
    case Kind::Le: return boolean(terms_.value(args[0]) <= terms_.value(args[1]));
    case Kind::Add: {
      Rational sum;
      for (const Term arg : args) sum += terms_.value(arg);
      return terms_.numeral(sum, terms_.sort(term));
    }
    case Kind::Scale: return terms_.numeral(terms_.value(args[0]) * terms_.value(args[1]), terms_.sort(term));
    case Kind::RealDiv:
    case Kind::IntDiv:
    case Kind::Mod:
      return terms_.value(args[1]) == Rational(0) ? open_point(term, args) : rewriter_.with_args(term, args);
    case Kind::FloatOp: {
      const Term value = rewriter_.with_args(term, args);
      if (terms_.is_atomic_value(value)) return value;
      return is_partial_float_op(terms_, term) ? open_point(term, args) : Term();
    }
    case Kind::Select: return values_.select(args[0], args[1]);
    case Kind::ConstArray:
    case Kind::Construct: return terms_.with_args(term, args);
    case Kind::Test: return boolean(terms_.symbol(args[0]) == terms_.symbol(term));
    case Kind::Field: {
      const SymbolInfo& selector = terms_.info(terms_.symbol(term));
      if (terms_.symbol(args[0]) != selector.constructor) return open_point(term, args);
      return terms_.arg(args[0], selector.position);
    }
    default: return rewriter_.with_args(term, args);
  }
}

// The value of a built-in operator where the standard leaves it open.
Term Evaluator::open_point(Term term, Terms args) {
  const Term value = interpretation_.lookup(term, args);
  return value ? value : values_.default_value(terms_.sort(term));
}

}  // namespace herbrand
