// The general simplex method for a few dozen bounds, which gives the multipliers of a contradiction.
//
// Rows and values last while bounds come and go; each row says what its basic variable is in terms of nonbasic ones.
//
//   s = x + y,  x >= 1,  y >= 0,  s <= 0    fails with the multiplier 1 for each bound
#pragma once

#include <compare>

#include "proof/lemma/context.hpp"

namespace herbrand::proof::lemma {

// A number plus a multiple of an infinitesimal.
struct Value {
  Rational real;
  Rational tiny{};

  void add_mul(const Rational& factor, const Value& other) {
    real.add_mul(factor, other.real);
    if (!other.tiny.is_zero()) tiny.add_mul(factor, other.tiny);
  }
  [[nodiscard]] bool is_integer() const { return tiny.is_zero() && real.is_integer(); }
  [[nodiscard]] Rational floor() const { return tiny.sign() < 0 ? real.ceil() - 1 : real.floor(); }
  auto operator<=>(const Value&) const = default;
};

class Simplex {
 public:
  using Var = uint32_t;
  struct Entry {
    Var var;
    Rational coefficient;
    bool operator==(const Entry&) const = default;
  };
  // Ordered by variable.
  using Form = std::vector<Entry>;
  struct Bound {
    Value limit{};
    uint32_t reason = kAbsent;
    explicit operator bool() const { return reason != kAbsent; }
  };
  struct Multiple {
    uint32_t reason;
    Rational multiplier;
  };

  explicit Simplex(Context& context) : context_(context) {}

  void clear();
  Var add_unknown(bool is_integer, const Rational& start);
  // The variable for a form over unknowns. If they are integers, so must the coefficients be.
  Var variable_for(const Form& form);

  void drop_bounds();
  // These two return false if the bounds contradict each other.
  bool restrict(Var var, bool is_lower, Value limit, uint32_t reason);
  bool solve();
  [[nodiscard]] const std::vector<Multiple>& conflict() const { return conflict_; }

  [[nodiscard]] uint32_t size() const { return size_; }
  [[nodiscard]] const Value& value(Var var) const { return vars_[var].value; }
  [[nodiscard]] Value value(const Form& form) const;
  [[nodiscard]] const Bound& bound(Var var, bool is_lower) const { return vars_[var].bounds[is_lower ? 1 : 0]; }
  [[nodiscard]] bool is_fixed(Var var) const {
    return bound(var, true) && bound(var, false) && bound(var, true).limit == bound(var, false).limit;
  }
  [[nodiscard]] bool is_integer(Var var) const { return vars_[var].is_integer; }
  // An unknown is defined as itself.
  [[nodiscard]] const Form& definition(Var var) const { return vars_[var].definition; }
  [[nodiscard]] bool is_unknown(Var var) const { return definition(var).size() == 1; }

 private:
  struct Variable {
    Value value{};
    Bound bounds[2];
    Form definition;
    Form row;                 // empty unless it is basic
    Var next_form = kAbsent;  // links an unknown and the forms that end in it
    bool is_integer = false;
  };

  Var add_variable();
  void substitute(Form& row, const Rational& coefficient, Var basic);
  [[nodiscard]] bool is_beyond(Var var, bool is_lower) const;
  [[nodiscard]] const Entry* entering(Var basic, bool must_rise) const;
  void move(Var var, const Value& amount);
  void pivot(Var basic, Var entering);

  Context& context_;
  std::vector<Variable> vars_;  // those from `size_` on only keep their memory
  uint32_t size_ = 0;
  std::vector<Var> basics_;
  std::vector<Multiple> conflict_;
  Form merged_;
};

// Or null.
const Rational* coefficient_in(const Simplex::Form& form, Simplex::Var var);
// Also drops one variable from the target. `merged` only lends its memory.
void add_multiple(Simplex::Form& target, const Rational& factor, const Simplex::Form& source, Simplex::Var dropped,
                  Simplex::Form& merged);

}  // namespace herbrand::proof::lemma
