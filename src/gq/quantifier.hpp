// A quantifier as a property of two numbers: how many members of its restriction are outside its scope, and inside.
//
// It is a built-in determiner, or a Boolean combination of some with at most one fraction. So it depends only on
// whether any member is outside, on the number inside up to a threshold and then on its parity, and on whether the
// fraction is exceeded. A Reader keeps just that, and is the automaton of the quantifier before it is minimised.
//
//   (and most (not every))    holds of 1 outside and 2 inside
#pragma once

#include <stdexcept>
#include <string_view>
#include <vector>

#include "frontend/smtlib/generalized.hpp"

namespace herbrand::gq {

// The text is no quantifier, or is one that cannot be handled.
class QuantifierError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Monotonicity {
  bool is_increasing = true;
  bool is_decreasing = true;
};

class Quantifier {
 public:
  // As in SMT-LIB, where `gq.` and `(_ )` may be left out. Throws QuantifierError.
  explicit Quantifier(std::string_view text);
  static bool starts_one(std::string_view word);

  [[nodiscard]] bool holds(uint64_t outside, uint64_t inside) const;
  [[nodiscard]] bool accepts(bool has_outside, uint64_t inside, bool exceeds_fraction) const;

  // The highest index of a numerical determiner.
  [[nodiscard]] uint64_t threshold() const { return threshold_; }
  // The least number that behaves like this one, but for the fraction.
  [[nodiscard]] uint64_t fold(uint64_t inside) const {
    return inside <= threshold_ ? inside : threshold_ + 1 + (inside - threshold_ - 1) % 2;
  }
  // What a member adds to a balance that is positive exactly if the fraction is exceeded; zero if there is none.
  [[nodiscard]] int64_t weight(bool is_inside) const { return is_inside ? denominator_ - numerator_ : -numerator_; }
  // Whether the fraction matters for sets of any size, so that no finite automaton will do.
  [[nodiscard]] bool needs_stack() const;

  // These take time in proportion to the threshold and the denominator.
  [[nodiscard]] Monotonicity in_restriction() const;
  [[nodiscard]] Monotonicity in_scope() const;

 private:
  enum class Connective : uint8_t { None, Not, And, Or };
  // The children come before their parent.
  struct Node {
    Connective connective;
    smtlib::Determiner determiner{};
    std::vector<size_t> children{};
  };
  using Tokens = std::span<const std::string_view>;

  size_t read(Tokens& tokens, uint32_t depth);
  size_t read_determiner(std::string_view name, Tokens& tokens);
  size_t add_fraction(smtlib::Determiner determiner);
  size_t add(Node node);
  [[nodiscard]] bool accepts(const Node& node, bool has_outside, uint64_t inside, bool exceeds_fraction) const;
  [[nodiscard]] std::vector<std::pair<uint64_t, uint64_t>> telling_points() const;

  std::vector<Node> nodes_;
  uint64_t threshold_ = 0;
  int64_t numerator_ = 0;
  int64_t denominator_ = 0;
};

// Reads the members of a restriction one by one.
class Reader {
 public:
  explicit Reader(const Quantifier& quantifier) : quantifier_(quantifier) {}

  void read(bool is_inside) {
    has_outside_ |= !is_inside;
    if (is_inside) inside_ = quantifier_.fold(inside_ + 1);
    balance_ += quantifier_.weight(is_inside);
  }
  [[nodiscard]] bool accepts() const { return quantifier_.accepts(has_outside_, inside_, balance_ > 0); }

 private:
  const Quantifier& quantifier_;
  bool has_outside_ = false;
  uint64_t inside_ = 0;
  int64_t balance_ = 0;
};

}  // namespace herbrand::gq
