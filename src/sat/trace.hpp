// Every clause that a search has been given or has learned, the latter with those that imply it by unit propagation.
// Nothing is forgotten, so memory grows with the conflicts.
#pragma once

#include <span>
#include <vector>

#include "sat/literal.hpp"
#include "util/arena.hpp"
#include "util/handle.hpp"

namespace herbrand::sat {

using TraceId = Handle<struct TraceTag>;

class Trace {
 public:
  struct Clause {
    Lits literals;
    std::span<const TraceId> antecedents;  // in the order of a chain of resolutions; none if it was given
    Lits units;                            // they held for good, and are resolved last
  };

  TraceId add(Lits literals, std::span<const TraceId> antecedents = {}, Lits units = {}) {
    clauses_.push_back({literals_.copy(literals), antecedents_.copy(antecedents), literals_.copy(units)});
    return TraceId(clauses_.size() - 1);
  }
  const Clause& operator[](TraceId id) const { return clauses_[id.id]; }
  [[nodiscard]] size_t size() const { return clauses_.size(); }

 private:
  std::vector<Clause> clauses_;
  Arena<Lit> literals_;
  Arena<TraceId> antecedents_;
};

}  // namespace herbrand::sat
