#include "quant/finite/expansion.hpp"

#include <algorithm>

namespace herbrand::quant {
namespace {

constexpr uint64_t kMostExpandedValues = 64;
constexpr uint64_t kMostExpandedTuples = 20'000;
constexpr uint64_t kMostTuplesWithFunctions = 1024;
constexpr uint64_t kMostPointsOfArgument = 256;

}  // namespace

Expansion::Expansion(Environment environment, const Sizes& sizes)
    : environment_(environment),
      terms_(environment.terms),
      rewriter_(environment.rewriter),
      values_(terms_, environment.budget) {
  for (const auto& [sort, size] : sizes) values_.set_universe_size(sort, size);
}

Terms Expansion::all(Sort sort) {
  std::vector<Term>& list = listed_[sort];
  if (list.empty()) {
    for (const Term value : values_.all(sort)) list.push_back(rewriter_.rewrite(value));
  }
  return list;
}

Term Expansion::expand(Term formula) {
  if (stack_.empty() && !images_.contains(formula)) open(formula);
  while (!stack_.empty()) {
    if (has_failed_ || environment_.budget.slice_over()) return {};
    environment_.budget.charge(4);
    Frame& top = stack_.back();
    if (top.next == top.operands.size()) {
      const Term image = close(top);
      images_.emplace(top.term, image);
      stack_.pop_back();
    } else if (const auto known = images_.find(top.operands[top.next]); known != images_.end()) {
      top.operands[top.next++] = known->second;
    } else {
      open(top.operands[top.next]);
    }
  }
  return images_.at(formula);
}

void Expansion::open(Term term) {
  const Kind kind = terms_.kind(term);
  const Terms args = terms_.args(term);
  environment_.budget.charge(12);
  if (kind == Kind::Forall && !is_expandable(term)) {
    atoms_.push_back(term);
    images_.emplace(term, term);
  } else if (kind == Kind::Forall) {
    stack_.push_back({term, instances_of(term)});
  } else if (kind == Kind::Eq && terms_.is_function(terms_.sort(args[0]))) {
    stack_.push_back({term, {rewriter_.pointwise_equal(args[0], args[1])}});
  } else {
    stack_.push_back({term, flatten(args)});
  }
}

bool Expansion::is_expandable(Term quantifier) {
  uint64_t tuples = 1;
  uint64_t most = kMostExpandedTuples;
  for (const Sort sort : terms_.binder(quantifier).sorts) {
    const uint64_t count = values_.cardinalities().count(sort);
    if (count > kMostExpandedValues) return false;
    if (terms_.is_function(sort)) most = kMostTuplesWithFunctions;
    tuples *= count;
    if (tuples > most) return false;
  }
  return true;
}

// One variable at a time, so that what does not depend on the others is shared.
std::vector<Term> Expansion::instances_of(Term quantifier) {
  Binder rest{terms_.binder(quantifier).sorts};
  const Sort sort = rest.sorts.back();
  rest.sorts.pop_back();
  std::vector<Term> values = terms_.variables(rest.sorts);
  std::vector<Term> instances;
  for (const Term value : all(sort)) {
    values.push_back(value);
    instances.push_back(rewriter_.forall(rest, rewriter_.substitute(terms_.body(quantifier), values)));
    values.pop_back();
  }
  return instances;
}

// Each function is replaced by its results at all points.
std::vector<Term> Expansion::flatten(Terms args) {
  std::vector<Term> flat;
  for (const Term arg : args) {
    std::vector<std::vector<Term>> points(1);
    for (const Sort sort : terms_.domain_of(terms_.sort(arg))) {
      has_failed_ |= values_.cardinalities().count(sort) > kMostPointsOfArgument / points.size();
      if (has_failed_) return {};
      std::vector<std::vector<Term>> longer;
      for (const std::vector<Term>& point : points) {
        for (const Term value : all(sort)) longer.emplace_back(point).push_back(value);
      }
      points = std::move(longer);
    }
    for (const std::vector<Term>& point : points) flat.push_back(rewriter_.call(arg, point));
  }
  return flat;
}

Term Expansion::close(const Frame& frame) {
  const Kind kind = terms_.kind(frame.term);
  const auto is_function = [&](Term arg) { return terms_.is_function(terms_.sort(arg)); };
  const bool takes_function = std::ranges::any_of(terms_.args(frame.term), is_function);
  if (kind == Kind::Forall || (kind == Kind::Eq && takes_function)) return rewriter_.make(Kind::And, frame.operands);
  if (takes_function && kind != Kind::Apply) {
    has_failed_ = true;
    return kTrue;
  }
  const Term image = takes_function ? terms_.apply(twin_of(terms_.symbol(frame.term), frame.operands), frame.operands)
                                    : rewriter_.with_args(frame.term, frame.operands);
  const Sort sort = terms_.sort(image);
  const bool is_free = terms_.kind(image) != Kind::Element && terms_.kind(image) != Kind::Ite;
  if (terms_.kind(sort) != SortKind::Uninterpreted || !is_free) return image;
  if (all(sort).size() == 1) return all(sort)[0];
  if (confined_.insert(image).second) {
    std::vector<Term> cases;
    for (const Term element : all(sort)) cases.push_back(rewriter_.equal(image, element));
    constraints_.push_back(rewriter_.make(Kind::Or, cases));
  }
  return image;
}

Symbol Expansion::twin_of(Symbol symbol, Terms flat) {
  if (const auto known = twins_.find(symbol); known != twins_.end()) return known->second;
  std::vector<Sort> domain;
  domain.reserve(flat.size());
  for (const Term arg : flat) domain.push_back(terms_.sort(arg));
  twinned_.push_back(symbol);
  return twins_[symbol] = terms_.fresh_symbol(SymbolKind::Internal, "twin", domain, terms_.info(symbol).range);
}

void Expansion::define_symbols(Model& model) {
  for (const Symbol symbol : twinned_) {
    model.define(symbol, terms_.apply(twins_.at(symbol), flatten(terms_.variables(terms_.info(symbol).domain))));
  }
}

}  // namespace herbrand::quant
