#include "preprocess/unification/discrimination_tree.hpp"

#include <algorithm>

#include "util/sorting.hpp"

namespace herbrand::unification {
namespace {

constexpr uint32_t kIndexedDepth = 3;
constexpr uint32_t kIndexedArguments = 4;
// This also bounds the depth of recursion.
constexpr uint32_t kMostStepsPerQuery = 500;

}  // namespace

bool DiscriminationTree::is_wildcard(Place place) const {
  return place.depth > kIndexedDepth || terms_.kind(place.term) == Kind::Var;
}

uint32_t DiscriminationTree::indexed_arity(Term term) const {
  return terms_.is_binder(term) ? 0 : std::min(terms_.arity(term), kIndexedArguments);
}

uint64_t DiscriminationTree::wildcard_key(uint32_t node, Sort sort) const {
  return hash_step(1, pair_key(node, sort.id));
}

uint64_t DiscriminationTree::edge_key(uint32_t node, Place place) const {
  const Term term = place.term;
  const uint64_t key = wildcard_key(node, terms_.sort(term));
  if (is_wildcard(place)) return key;
  // Binders that differ in their names are equal.
  const uint32_t payload = terms_.is_binder(term) ? 0 : terms_.payload(term);
  return hash_step(hash_step(key, static_cast<uint64_t>(terms_.kind(term))), pair_key(payload, indexed_arity(term)));
}

void DiscriminationTree::push_arguments(Place place, bool swapped) {
  for (uint32_t i = indexed_arity(place.term); i-- > 0;) {
    pending_.push_back({terms_.arg(place.term, swapped ? 1 - i : i), place.depth + 1});
  }
}

void DiscriminationTree::insert(Term term, uint32_t value) {
  uint32_t node = 0;
  for (pending_.assign(1, {term, 0}); !pending_.empty();) {
    const Place place = pending_.back();
    pending_.pop_back();
    budget_.charge(3);
    const auto [edge, is_new] = edges_.try_emplace(edge_key(node, place), nodes_.size());
    if (is_new) {
      nodes_[node].children.push_back(nodes_.size());
      nodes_.push_back({is_wildcard(place) ? 0 : indexed_arity(place.term)});
    }
    node = edge->second;
    if (!is_wildcard(place)) push_arguments(place, false);
  }
  nodes_[node].values.push_back(value);
}

const std::vector<uint32_t>& DiscriminationTree::find_unifiable(Term query, uint32_t strong_variables) {
  found_.clear();
  pending_.assign(1, {query, 0});
  strong_variables_ = strong_variables;
  steps_left_ = kMostStepsPerQuery;
  descend(0);
  budget_.charge(2 + kMostStepsPerQuery - steps_left_ + found_.size());
  sort_distinct(found_);
  return found_;
}

// Matches the pending terms from this node on, and leaves them as they were.
void DiscriminationTree::descend(uint32_t node) {
  if (steps_left_ == 0) return;
  --steps_left_;
  if (pending_.empty()) {
    const std::vector<uint32_t>& values = nodes_[node].values;
    found_.insert(found_.end(), values.begin(), values.begin() + std::min<uint32_t>(values.size(), steps_left_));
    return;
  }
  const Place place = pending_.back();
  pending_.pop_back();
  const bool is_variable = terms_.kind(place.term) == Kind::Var;
  if (is_variable && terms_.payload(place.term) >= strong_variables_) {
    skip(node, 1);
  } else {
    follow(wildcard_key(node, terms_.sort(place.term)));
    // The sides of an equality are ordered by age, which a substitution does not keep.
    const int orders = is_wildcard(place) ? 0 : 1 + static_cast<int>(terms_.kind(place.term) == Kind::Eq);
    for (int order = 0; order < orders; ++order) {
      push_arguments(place, order == 1);
      follow(edge_key(node, place));
      pending_.resize(pending_.size() - indexed_arity(place.term));
    }
  }
  pending_.push_back(place);
}

void DiscriminationTree::follow(uint64_t key) {
  if (const auto edge = edges_.find(key); edge != edges_.end()) descend(edge->second);
}

void DiscriminationTree::skip(uint32_t node, uint32_t terms) {
  if (terms == 0) return descend(node);
  for (const uint32_t child : nodes_[node].children) {
    if (steps_left_ == 0) return;
    --steps_left_;
    skip(child, terms - 1 + nodes_[child].arity);
  }
}

}  // namespace herbrand::unification
