// Formulas of linear temporal logic: hash-consed, simplified as they are made, and always in negation normal form.
//
// A formula and its negation are made together and differ in the lowest bit, so each rule is written for one of two
// dual operators. Operands are older than their parent. F a is `true U a`, G a is `false R a`, a W b is `b R (a | b)`.
//
//   ~formulas.always(p) == formulas.eventually(~p);    formulas.next(formulas.always(formulas.eventually(p))) is G F p
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <vector>

#include "util/budget.hpp"
#include "util/hash.hpp"

namespace herbrand::synth {

// The default value is "none".
struct Formula {
  uint32_t id = UINT32_MAX;

  static constexpr Formula constant(bool value) { return {value ? 0U : 1U}; }
  [[nodiscard]] constexpr bool is_odd() const { return (id & 1) != 0; }
  constexpr Formula operator~() const { return {id ^ 1}; }
  constexpr Formula operator^(bool flip) const { return {id ^ (flip ? 1U : 0U)}; }
  constexpr explicit operator bool() const { return id != UINT32_MAX; }
  constexpr auto operator<=>(const Formula&) const = default;
};

inline constexpr Formula kTruth = Formula::constant(true);
inline constexpr Formula kFalsity = Formula::constant(false);

// Truth is the empty And and falsity the empty Or. An odd Signal is negated.
enum class Op : uint8_t { Signal, And, Or, Next, Until, Release };

class Formulas {
 public:
  Formulas();

  Formula signal(uint32_t index) { return intern(Op::Signal, {}, index); }
  Formula all(const std::vector<Formula>& operands);
  Formula any(std::vector<Formula> operands);
  Formula implies(Formula a, Formula b) { return any({~a, b}); }
  Formula iff(Formula a, Formula b);
  Formula next(Formula a, uint64_t steps = 1);
  Formula until(Formula a, Formula b);
  Formula release(Formula a, Formula b) { return ~until(~a, ~b); }
  Formula weak_until(Formula a, Formula b) { return release(b, any({a, b})); }
  Formula eventually(Formula a) { return until(kTruth, a); }
  Formula always(Formula a) { return release(kFalsity, a); }

  [[nodiscard]] size_t size() const { return nodes_.size(); }
  [[nodiscard]] Op op(Formula f) const { return nodes_[f.id].op; }
  // Making a formula may move these.
  [[nodiscard]] const std::vector<Formula>& operands(Formula f) const { return nodes_[f.id].operands; }
  [[nodiscard]] Formula left(Formula f) const { return operands(f).front(); }
  [[nodiscard]] Formula right(Formula f) const { return operands(f).back(); }
  [[nodiscard]] uint32_t signal_of(Formula f) const { return nodes_[f.id].signal; }
  [[nodiscard]] uint32_t height(Formula f) const { return nodes_[f.id].height; }

  [[nodiscard]] bool is_temporal(Formula f) const { return nodes_[f.id].is_temporal; }
  // Without it the formula is a safety property; without a Release, the negation of one.
  [[nodiscard]] bool has_until(Formula f) const { return nodes_[f.id].has_until; }
  [[nodiscard]] bool has_release(Formula f) const { return has_until(~f); }
  // No Release is under an Until, so the formula has a deterministic Büchi automaton.
  [[nodiscard]] bool is_recurrence(Formula f) const { return nodes_[f.id].is_recurrence; }
  [[nodiscard]] bool is_eventually(Formula f) const { return op(f) == Op::Until && left(f) == kTruth; }
  [[nodiscard]] bool is_always(Formula f) const { return is_eventually(~f); }
  [[nodiscard]] bool is_infinitely_often(Formula f) const { return is_always(f) && is_eventually(right(f)); }

  // Each after its operands, and `f` last.
  [[nodiscard]] std::vector<Formula> subformulas(Formula f, Budget& budget) const;
  // In increasing order.
  [[nodiscard]] std::vector<uint32_t> signals(Formula f, Budget& budget) const;
  // Formulas whose conjunction is `f`, with G and X moved inside conjunctions that are temporal.
  std::vector<Formula> conjuncts(Formula f, Budget& budget);
  // Puts `image(g)` for each outermost subformula g that has one.
  Formula replace(Formula f, const std::function<Formula(Formula)>& image, Budget& budget);

 private:
  struct Node {
    Op op;
    std::vector<Formula> operands;
    uint32_t signal = 0;
    uint32_t height = 0;
    bool is_temporal = false;
    bool has_until = false;
    bool is_recurrence = true;
    bool is_eventual = false;  // it equals F of itself
  };

  [[nodiscard]] bool is_eventual(Formula f) const { return nodes_[f.id].is_eventual; }
  Formula intern(Op op, std::vector<Formula> operands, uint32_t signal = 0);
  void append(Op op, std::vector<Formula> operands, uint32_t signal);
  Formula eventually_always(Formula a);
  Formula with_operands(Formula like, const std::vector<Formula>& operands);

  std::vector<Node> nodes_;
  HashMap<std::vector<uint32_t>, Formula> table_;
};

}  // namespace herbrand::synth
