#include "term/evaluator.hpp"

#include <algorithm>

namespace herbrand {
namespace {

// How many tuples of values one quantifier may run through.
constexpr uint64_t kMostTuples = 1 << 18;
// A recursive function that has opened this many frames is taken to run for ever.
constexpr size_t kMostFrames = 1 << 20;

bool are_decided(Terms values) { return std::ranges::find(values, Term()) == values.end(); }

}  // namespace

Evaluator::Evaluator(Rewriter& rewriter, Budget& budget, Values& values, const Interpretation& interpretation)
    : rewriter_(rewriter),
      terms_(rewriter.terms()),
      budget_(budget),
      values_(values),
      interpretation_(interpretation) {}

Term Evaluator::evaluate(Term term, Terms variables) {
  // A limit may have cut the last evaluation short.
  frames_.clear();
  results_.clear();
  scopes_.clear();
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
      case Kind::Lambda: close(Term()); break;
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
  const std::vector<Sort>& sorts = terms_.binder(frame.term).sorts;
  if (frame.step > 0) {
    leave_scope(sorts.size());
    const Term value = pop_result();
    if (value == kFalse) return close(kFalse);
    frame.undecided |= !value;
  }
  if (!bind_tuple(sorts, frame.step++)) {
    leave_scope(sorts.size());
    return close(frame.undecided ? Term() : kTrue);
  }
  open(terms_.body(frame.term));
}

// Enters a scope with the tuple of this number. Returns false if there are not that many.
bool Evaluator::bind_tuple(const std::vector<Sort>& sorts, uint64_t number) {
  enter_scope();
  budget_.charge(sorts.size());
  uint64_t room = kMostTuples;
  for (size_t i = sorts.size(); i-- > 0;) {
    const uint64_t count = values_.cardinalities().count(sorts[i]);
    if (count > room || terms_.kind(sorts[i]) == SortKind::Function) {
      bindings_.emplace_back();
      continue;
    }
    bindings_.push_back(values_.all(sorts[i])[number % count]);
    number /= count;
    room /= count;
  }
  return number == 0;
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
    leave_scope(arity);
    if (arity > 0) cache_.insert_or_assign(terms_.with_args(term, args), Cached{results_.back(), 0});
    return close(results_.back());
  }
  if (!are_decided(args)) return close(Term());
  if (terms_.kind(term) == Kind::Apply) return call(frame, args);
  close(apply_operator(term, args));
}

void Evaluator::call(Frame& frame, Terms args) {
  if (const Term value = interpretation_.lookup(frame.term, args)) return close(value);
  const Term body = interpretation_.body(terms_.symbol(frame.term));
  if (!body) return close(values_.default_value(terms_.sort(frame.term)));
  if (const Term* known = cached(terms_.with_args(frame.term, args))) return close(*known);
  if (frames_.size() > kMostFrames && interpretation_.is_recursive(terms_.symbol(frame.term))) {
    frames_.clear();
    results_.emplace_back();
    return;
  }
  ++frame.step;
  bindings_.insert(bindings_.end(), args.rbegin(), args.rend());
  enter_scope();
  open(body);
}

Term Evaluator::apply_operator(Term term, Terms args) {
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
