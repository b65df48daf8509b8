#include <algorithm>
#include <utility>

#include "qbf/preprocess/assumptions.hpp"
#include "qbf/preprocess/passes.hpp"

namespace herbrand::qbf::simplify {
namespace {

constexpr uint32_t kMostPartners = 100;
constexpr uint64_t kVisitsPerExtension = 150;
constexpr size_t kMostPivots = 60;

// A clause, extended by literals that make no difference to it, and held as the assumption that it is false.
class ExtendedClause {
 public:
  explicit ExtendedClause(Matrix& matrix) : matrix_(matrix), assumptions_(matrix) {}

  void assume_false(ClauseId id) {
    assumptions_.clear();
    covers_.clear();
    matrix_.budget.charge(2 + matrix_.clause(id).size() / 4);
    for (const Lit lit : matrix_.clause(id)) assumptions_.falsify(lit);
  }

  // Whether the resolvent with `partner` is a tautology in what the pivot sees.
  [[nodiscard]] bool clashes(Lit pivot, ClauseId partner) const {
    const Lits clause = matrix_.clause(partner);
    matrix_.budget.charge(1 + clause.size() / 8);
    return std::any_of(clause.begin(), clause.end(), [&](Lit lit) {
      return assumptions_.is_false(~lit) && lit != ~pivot && matrix_.sees(pivot, lit);
    });
  }

  bool is_blocked_on(Lit pivot) {
    if (matrix_.count(~pivot) > kMostPartners) return false;
    const std::vector<ClauseId>& partners = matrix_.occurrences(~pivot);
    return std::all_of(partners.begin(), partners.end(), [&](ClauseId partner) { return clashes(pivot, partner); });
  }

  // If the clause can go, records how to make it true again.
  bool is_redundant(ClauseId id) {
    assume_false(id);
    for (const Lit lit : matrix_.clause(id)) {
      if (!matrix_.prefix.is_existential(lit.var()) || !is_blocked_on(lit)) continue;
      matrix_.record_repair(lit, matrix_.clause(id));
      return true;
    }
    const Clause& extended = assumptions_.falsified();
    for (size_t next = 0; next < extended.size() && next < kMostPivots; ++next) {
      if (!assumptions_.propagate(id, kVisitsPerExtension)) return record_covers();
      const Lit pivot = extended[next];
      if (!matrix_.prefix.is_existential(pivot.var()) || matrix_.count(~pivot) > kMostPartners) continue;
      if (add_covered(pivot)) continue;
      record_covers();
      matrix_.record_repair(pivot, extended);
      return true;
    }
    return false;
  }

 private:
  // The literal at `position` is in every partner on `pivot` that does not clash.
  struct Cover {
    Lit pivot;
    size_t position;
  };

  // Returns false if the clause is blocked on the pivot.
  bool add_covered(Lit pivot) {
    bool has_partner = false;
    for (const ClauseId partner : matrix_.occurrences(~pivot)) {
      if (clashes(pivot, partner)) continue;
      const Lits clause = matrix_.clause(partner);
      if (!std::exchange(has_partner, true)) common_.assign(clause.begin(), clause.end());
      std::erase_if(common_, [&](Lit lit) {
        return assumptions_.is_false(lit) || assumptions_.is_false(~lit) ||
               !std::binary_search(clause.begin(), clause.end(), lit) || !matrix_.sees(pivot, lit);
      });
      if (common_.empty()) return true;
    }
    if (!has_partner) return false;
    for (const Lit lit : common_) {
      covers_.push_back({pivot, assumptions_.falsified().size()});
      assumptions_.falsify(lit);
    }
    return true;
  }

  // Where only a covered literal makes the longer clause true, the pivot may be made true.
  bool record_covers() {
    const Clause& extended = assumptions_.falsified();
    for (const Cover& cover : covers_) {
      Clause unless(extended.begin(), extended.begin() + cover.position);
      unless.push_back(~extended[cover.position]);
      matrix_.budget.charge(unless.size());
      matrix_.record_repair(cover.pivot, unless);
    }
    return true;
  }

  Matrix& matrix_;
  Assumptions assumptions_;
  std::vector<Cover> covers_;
  Clause common_;
};

}  // namespace

void eliminate_blocked_clauses(Matrix& matrix) {
  ExtendedClause extended(matrix);
  // Encoders write a gate after its inputs, and it is the outputs that are blocked first.
  for (ClauseId id = matrix.end(); id-- > 0 && matrix.propagate() && !matrix.budget.slice_over();) {
    if (matrix.is_live(id) && extended.is_redundant(id)) matrix.remove(id);
  }
}

void eliminate_blocked_literals(Matrix& matrix) {
  if (!matrix.prefix.is_linear()) return;
  ExtendedClause extended(matrix);
  for (ClauseId id = 0; matrix.propagate() && id < matrix.end() && !matrix.budget.slice_over(); ++id) {
    if (!matrix.is_live(id)) continue;
    const Lits clause = matrix.clause(id);
    extended.assume_false(id);
    const auto blocked = std::find_if(clause.begin(), clause.end(), [&](Lit lit) {
      return matrix.prefix.is_universal(lit.var()) && extended.is_blocked_on(lit);
    });
    if (blocked == clause.end()) continue;
    Clause outer(clause.begin(), clause.end());
    std::erase_if(outer, [&](Lit lit) { return lit == *blocked || !matrix.sees(*blocked, lit); });
    matrix.history.repair_universal(~*blocked, outer);
    matrix.strengthen(id, *blocked);
  }
}

}  // namespace herbrand::qbf::simplify
