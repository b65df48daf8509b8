// Unit propagation from a few assumed literals, over the occurrence lists of a matrix. It treats all variables alike,
// so what it derives follows from the clauses by propositional logic alone.
#pragma once

#include <vector>

#include "qbf/preprocess/matrix.hpp"

namespace herbrand::qbf::simplify {

class Assumptions {
 public:
  static constexpr ClauseId kNoClause = UINT32_MAX;

  explicit Assumptions(Matrix& matrix) : matrix_(matrix), is_false_(matrix.literal_limit()) {}

  [[nodiscard]] bool is_false(Lit lit) const { return is_false_[lit.code] != 0; }
  // The false literals, in the order in which they became so.
  [[nodiscard]] const Clause& falsified() const { return falsified_; }

  // The literal must be open.
  void falsify(Lit lit) {
    is_false_[lit.code] = 1;
    falsified_.push_back(lit);
  }

  // Returns false on a conflict. It does not use `ignored`, and gives up after so many visits since `clear`.
  bool propagate(ClauseId ignored, uint64_t most_visits) {
    for (; propagated_ < falsified_.size(); ++propagated_) {
      const std::vector<ClauseId>& ids = matrix_.occurrences(falsified_[propagated_]);
      if (visits_ + ids.size() > most_visits) continue;
      visits_ += ids.size();
      matrix_.budget.charge(1 + ids.size() / 2);
      for (const ClauseId id : ids) {
        if (id != ignored && !visit(matrix_.clause(id))) return false;
      }
    }
    return true;
  }

  void clear() {
    for (const Lit lit : falsified_) is_false_[lit.code] = 0;
    falsified_.clear();
    propagated_ = 0;
    visits_ = 0;
  }

 private:
  bool visit(Lits clause) {
    Lit open;
    for (const Lit lit : clause) {
      if (is_false(lit)) continue;
      if (open || is_false(~lit)) return true;
      open = lit;
    }
    if (open) falsify(~open);
    return static_cast<bool>(open);
  }

  Matrix& matrix_;
  std::vector<uint8_t> is_false_;
  Clause falsified_;
  size_t propagated_ = 0;
  uint64_t visits_ = 0;
};

}  // namespace herbrand::qbf::simplify
