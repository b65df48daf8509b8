// What preprocessing did, in the form that carries a certificate back.
//
// Nearly every step is undone by one kind of repair: "make this literal true wherever these others are all false",
// where the others are ones that its variable may read. Repairs of existentials mend Skolem functions, and repairs of
// universals Herbrand functions. A variable that the simplified formula lacks starts as false.
//
//   (e a b) is blocked on e, and e sees a but not b:   e := e or not a
#pragma once

#include <cstdint>
#include <vector>

#include "qbf/certificate.hpp"
#include "qbf/formula.hpp"

namespace herbrand::qbf::simplify {

class History {
 public:
  // The flags say which certificates will be carried back.
  History(const Prefix& original, bool skolem, bool herbrand)
      : next_variable_(original.variable_count()), wants_skolem_(skolem), wants_herbrand_(herbrand) {}

  // One that no step has used.
  BoolVar new_variable() { return next_variable_++; }

  void repair_existential(Lit lit, Lits unless);
  void repair_universal(Lit lit, Lits unless);
  // Where `universal` is true, `copy` took the place of `var`.
  void split(BoolVar var, BoolVar copy, BoolVar universal);
  // For a step that keeps the truth of the formula, but that Herbrand functions cannot be carried over.
  void lose_herbrand() { steps_.push_back({Kind::Loss, {}, 0, 0}); }
  [[nodiscard]] bool keeps_herbrand() const;

  [[nodiscard]] size_t size() const { return steps_.size(); }
  void truncate(size_t size) { steps_.resize(size); }

  // From a closed certificate of the simplified formula. The result is to be closed again.
  void carry_back(Certificate& certificate, const Prefix& original, Budget& budget) const;

 private:
  enum class Kind : uint8_t { Existential, Universal, Split, Loss };
  struct Step {
    Kind kind;
    Lit lit;
    uint32_t size;
    size_t start;
  };

  void add(Kind kind, Lit lit, Lits others);

  BoolVar next_variable_;
  bool wants_skolem_;
  bool wants_herbrand_;
  std::vector<Step> steps_;
  std::vector<Lit> literals_;
};

}  // namespace herbrand::qbf::simplify
