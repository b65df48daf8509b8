// What `set-logic` changes in reading. A logic never forbids a symbol, since clients often declare too small a one.
#pragma once

#include <cstdint>
#include <string_view>

namespace herbrand::smtlib {

// Where a built-in symbol comes from. An Extension is in no standard theory.
enum class Origin : uint8_t { Core, Arithmetic, Ints, Reals, IntsAndReals, Arrays, BitVectors, Floats, Extension };

class Logic {
 public:
  Logic() = default;
  explicit Logic(std::string_view name);

  // Whether a script may not redeclare such a symbol: only if the logic names its theory.
  [[nodiscard]] bool reserves(Origin origin) const;
  [[nodiscard]] bool numerals_are_real() const { return has_reals_ && !has_ints_; }
  [[nodiscard]] bool is_higher_order() const { return is_higher_order_; }
  void admit_functions() { is_higher_order_ = true; }

 private:
  bool has_ints_ = false;
  bool has_reals_ = false;
  bool has_arrays_ = false;
  bool has_bit_vectors_ = false;
  bool has_floats_ = false;
  bool is_higher_order_ = false;
};

// The theory, known from the standard or from other solvers but not supported, that has this function or sort.
// Empty if there is none.
std::string_view foreign_theory_of_function(std::string_view name);
std::string_view foreign_theory_of_sort(std::string_view name);

}  // namespace herbrand::smtlib
