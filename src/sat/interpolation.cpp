#include "sat/interpolation.hpp"

#include <algorithm>

#include "sat/refutation.hpp"
#include "util/hash.hpp"

namespace herbrand::sat {
namespace {

// A gate is encoded once, by the first part that reads it. Its clauses are valid once the variables stand for their
// nodes again, so it does not matter to which side they count.
class Interpolator {
 public:
  Interpolator(Aig& aig, Edges parts, Budget& budget) : aig_(aig), budget_(budget) {
    add_clause({kTrueEdge}, 0);
    for (uint32_t part = 0; part < parts.size(); ++part) {
      add_clause({parts[part]}, part);
      while (encoded_ < nodes_.size()) {
        const uint32_t node = nodes_[encoded_++];
        if (!aig.is_and(node)) continue;
        add_clause({~Edge::to(node), aig.left(node)}, part);
        add_clause({~Edge::to(node), aig.right(node)}, part);
        add_clause({Edge::to(node), ~aig.left(node), ~aig.right(node)}, part);
      }
    }
  }

  bool prove(uint64_t work) {
    std::optional<Refutation> proof = refute(clauses_, nodes_.size(), budget_, work);
    if (!proof) return false;
    proof_ = std::move(*proof);
    std::vector<bool> is_used(proof_.size());
    is_used.back() = true;
    for (uint32_t clause = proof_.size(); clause-- > 0;) {
      if (!is_used[clause]) continue;
      used_.push_back(clause);
      for (const Resolution step : proof_[clause]) is_used[step.clause] = true;
    }
    std::reverse(used_.begin(), used_.end());
    partial_.resize(proof_.size());
    return true;
  }

  Edge interpolant(PartRange range) {
    const auto is_local = [&](BoolVar var) {
      return range.begin <= occurrences_[var].begin && occurrences_[var].end <= range.end;
    };
    for (const uint32_t clause : used_) {
      budget_.charge(1 + proof_[clause].size());
      const bool is_inside = clause < clauses_.size() && range.begin <= owners_[clause] && owners_[clause] < range.end;
      Edge result = is_inside ? kFalseEdge : kTrueEdge;
      for (const Lit lit : is_inside ? Lits(clauses_[clause]) : Lits()) {
        if (!is_local(lit.var())) result = aig_.disjoin(result, Edge::to(nodes_[lit.var()]) ^ lit.negative());
      }
      for (const Resolution& step : proof_[clause]) {
        const Edge other = partial_[step.clause];
        const bool is_first = &step == proof_[clause].data();
        result = !is_first && is_local(step.pivot) ? aig_.disjoin(result, other) : aig_.conjoin(result, other);
      }
      partial_[clause] = result;
    }
    return partial_.back();
  }

 private:
  void add_clause(std::initializer_list<Edge> edges, uint32_t part) {
    budget_.charge(10);
    std::vector<Lit>& clause = clauses_.emplace_back();
    owners_.push_back(part);
    for (const Edge edge : edges) {
      const BoolVar var = variables_.try_emplace(edge.node(), nodes_.size()).first->second;
      if (var == nodes_.size()) {
        nodes_.push_back(edge.node());
        occurrences_.push_back({part, part});
      }
      occurrences_[var].end = part + 1;
      clause.emplace_back(var, edge.negated());
    }
  }

  Aig& aig_;
  Budget& budget_;
  HashMap<uint64_t, BoolVar> variables_;
  std::vector<uint32_t> nodes_;         // by variable
  std::vector<PartRange> occurrences_;  // by variable
  size_t encoded_ = 0;
  std::vector<std::vector<Lit>> clauses_;
  std::vector<uint32_t> owners_;  // the part of each clause
  Refutation proof_;
  std::vector<uint32_t> used_;
  std::vector<Edge> partial_;
};

}  // namespace

std::optional<std::vector<Edge>> interpolate(Aig& aig, Edges parts, std::span<const PartRange> ranges, Budget& budget,
                                             uint64_t work) {
  Interpolator interpolator(aig, parts, budget);
  if (!interpolator.prove(work)) return std::nullopt;
  std::vector<Edge> interpolants;
  interpolants.reserve(ranges.size());
  for (const PartRange range : ranges) interpolants.push_back(interpolator.interpolant(range));
  return interpolants;
}

}  // namespace herbrand::sat
