// The bounds in force, as a stack that follows the trail, and the reasons for them.
//
// A reason refers only to older reasons, so they form an acyclic graph that is flattened when the search asks.
//
//   push(x, kUpper, 2, Reason::literal(p));  push(y, kUpper, 3, Reason::literal(q));
//   const Reason both = all({reason(x, kUpper), reason(y, kUpper)});
//   explain(both, out);  // p, q
#pragma once

#include <array>
#include <initializer_list>
#include <span>
#include <vector>

#include "theory/arith/delta.hpp"
#include "theory/arith/linear_form.hpp"
#include "theory/theory.hpp"

namespace herbrand::arith {

enum Side : uint8_t { kLower, kUpper };
constexpr Side opposite(Side side) { return side == kLower ? kUpper : kLower; }
// The bound of x that gives this bound of `coefficient * x`.
inline Side through(const Rational& coefficient, Side side) { return coefficient.sign() > 0 ? side : opposite(side); }
// Whether `value` lies strictly outside a bound on this side.
inline bool is_beyond(const Delta& value, Side side, const Delta& limit) {
  return side == kUpper ? value > limit : value < limit;
}

// The default is the empty conjunction: the reason of a valid fact.
struct Reason {
  enum class Type : uint8_t { All, Literal, Equality, Bound };
  Type type = Type::All;
  uint32_t first = 0;
  uint32_t second = 0;

  static Reason literal(Lit lit) { return {Type::Literal, lit.code, 0}; }
  static Reason equality(Node a, Node b) { return {Type::Equality, a.id, b.id}; }
  static Reason bound(uint32_t index) { return {Type::Bound, index, 0}; }
};

class Bounds {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;

  struct Bound {
    Delta value;
    Reason reason;
    Var var;
    uint32_t previous;  // the weaker bound that this one hides
    uint32_t explained;
    Side side;
  };

  explicit Bounds(Trail& trail) : trail_(trail) {}

  void add_variable() { current_.push_back({kNone, kNone}); }
  void push(Var var, Side side, Delta value, Reason reason);

  [[nodiscard]] uint32_t size() const { return stack_.size(); }
  [[nodiscard]] const Bound& operator[](uint32_t index) const { return stack_[index]; }
  [[nodiscard]] uint32_t index(Var var, Side side) const { return current_[var][side]; }
  [[nodiscard]] bool has(Var var, Side side) const { return index(var, side) != kNone; }
  // The bound must exist. The reference lasts until the next `push`.
  [[nodiscard]] const Delta& value(Var var, Side side) const { return stack_[index(var, side)].value; }
  [[nodiscard]] Reason reason(Var var, Side side) const { return Reason::bound(index(var, side)); }
  [[nodiscard]] bool is_free(Var var) const { return !has(var, kLower) && !has(var, kUpper); }
  [[nodiscard]] bool is_boxed(Var var) const { return has(var, kLower) && has(var, kUpper); }
  [[nodiscard]] bool is_fixed(Var var) const { return is_boxed(var) && value(var, kLower) == value(var, kUpper); }
  [[nodiscard]] bool excludes(Var var, Side side, const Delta& point) const {
    return has(var, side) && is_beyond(point, side, value(var, side));
  }
  [[nodiscard]] bool admits(Var var, const Delta& point) const {
    return !excludes(var, kLower, point) && !excludes(var, kUpper, point);
  }
  // Each variable that has a bound, once.
  [[nodiscard]] std::vector<Var> bounded_variables() const;

  // The conjunction, which lasts until backtracking.
  Reason all(std::span<const Reason> parts);
  Reason all(std::initializer_list<Reason> parts) { return all(std::span(parts)); }
  void append_both(Var var, std::vector<Reason>& parts) const {
    parts.push_back(reason(var, kLower));
    parts.push_back(reason(var, kUpper));
  }

  // A reason as the one word that the host keeps, and back.
  uint32_t to_cookie(Reason reason);
  [[nodiscard]] Reason from_cookie(uint32_t cookie) const;
  void explain(Reason reason, Explanation& out);

 private:
  struct Part {
    Reason reason;
    uint32_t explained;  // of the conjunction that starts here
  };

  void pop(uint64_t);
  void drop_parts(uint64_t size) { parts_.resize(size); }

  Trail& trail_;
  std::vector<Bound> stack_;
  std::vector<std::array<uint32_t, 2>> current_;
  std::vector<Part> parts_;
  std::vector<Reason> to_explain_;
  uint32_t explanation_stamp_ = 0;
};

}  // namespace herbrand::arith
