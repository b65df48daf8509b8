// Simplifies a clause by itself and by the active clauses, and brings it to a canonical form.
//
// The steps: rewriting; evaluation of trivial literals; destructive equality resolution; removal of repeated literals;
// deletion of tautologies, also modulo associativity and commutativity; subsumption and subsumption resolution.
// In the result the literals are sorted, most specific first, and the variables are numbered as they occur.
//
//   X != a or p(X) or p(a)    becomes    p(a)
#pragma once

#include <vector>

#include "quant/saturation/demodulator.hpp"
#include "quant/saturation/subsumer.hpp"
#include "quant/saturation/unifier.hpp"
#include "util/truth.hpp"

namespace herbrand::saturation {

class Simplifier {
 public:
  // A new clause meets only the units, as it will most likely never be taken.
  enum class Effort : uint8_t { Units, All };

  // With an observer it repeats steps of the past, and so takes no symbol for associative and commutative.
  Simplifier(Alphabet& alphabet, Order& order, Budget& budget, Observer* observer = nullptr);

  // The clause is a result of `simplify`.
  void add(ClauseId id, Cells clause);
  void remove(ClauseId id, Cells clause);
  Demodulator& demodulator() { return demodulator_; }

  // Returns false if the clause is redundant, or too large to keep.
  bool simplify(Cells clause, Effort effort);
  // These describe the last call.
  [[nodiscard]] Cells result() const { return current_->cells(); }
  [[nodiscard]] ClauseIds helpers() const { return helpers_; }

 private:
  enum class Verdict : uint8_t { Same, Changed, Redundant };
  struct Keyed {
    uint64_t key;
    Flat literal;
    bool is_reversed;
  };

  Verdict remove_trivial_literals();
  Verdict resolve_variable_equation();
  Verdict subsume(Subsumer& subsumer);
  Verdict subsume_in_context();
  void note_helper(ClauseId id, const Subsumer& subsumer);
  void sort_literals();
  void remove_literal(Flat unwanted);
  Truth truth_of_atom(Flat literal);
  [[nodiscard]] uint64_t hash_modulo_ac(Flat term) const;
  void notice_ac_axiom(Flat equation);

  Alphabet& alphabet_;
  Order& order_;
  Budget& budget_;
  Observer* observer_;
  Demodulator demodulator_;
  Subsumer units_;
  Subsumer others_;
  Unifier unifier_;
  bool has_ac_symbol_ = false;
  bool has_unoriented_equation_;

  std::array<Buffer, 2> buffers_;
  Buffer* current_ = &buffers_[0];
  Buffer* spare_ = &buffers_[1];
  std::vector<ClauseId> helpers_;
  std::vector<Flat> kept_;
  std::vector<Keyed> keyed_;
  Renaming<kMostVariables> renaming_;
};

}  // namespace herbrand::saturation
