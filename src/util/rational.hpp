// Exact rational numbers: two machine words while they fit, and a GMP number only on overflow.
//
// Every value has one representation: in lowest terms, with a positive denominator, and small whenever it can be.
// Operations on small integers are inline; all else is out of line.
//
//   Rational third(1, 3);
//   third.add_mul(Rational::parse("0.5"), 4);
//   third.to_string();  // "7/3"
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace herbrand {

class Rational {
 public:
  Rational() = default;
  Rational(int64_t value) : num_(value) {}
  // The denominator must not be zero.
  Rational(int64_t numerator, int64_t denominator);
  // Reads decimal digits, perhaps with one point among them.
  static Rational parse(std::string_view text);
  // Of a natural number, in base 2 or 16.
  static Rational from_digits(std::string_view digits, int base);
  static Rational power_of_two(int64_t exponent);

  Rational(const Rational& other) : num_(other.num_), den_(other.den_) {
    if (is_big()) [[unlikely]]
      unshare();
  }
  Rational(Rational&& other) noexcept : num_(other.num_), den_(other.den_) {
    other.num_ = 0;
    other.den_ = 1;
  }
  Rational& operator=(const Rational& other) {
    if (is_big() || other.is_big()) [[unlikely]]
      return *this = Rational(other);
    num_ = other.num_;
    den_ = other.den_;
    return *this;
  }
  Rational& operator=(Rational&& other) noexcept {
    std::swap(num_, other.num_);
    std::swap(den_, other.den_);
    return *this;
  }
  ~Rational() {
    if (is_big()) [[unlikely]]
      release();
  }

  Rational& operator+=(const Rational& other) {
    int64_t sum;
    if (are_words(*this, other) && !__builtin_add_overflow(num_, other.num_, &sum)) [[likely]] {
      num_ = sum;
    } else {
      add(other, false);
    }
    return *this;
  }
  Rational& operator-=(const Rational& other) {
    int64_t difference;
    if (are_words(*this, other) && !__builtin_sub_overflow(num_, other.num_, &difference)) [[likely]] {
      num_ = difference;
    } else {
      add(other, true);
    }
    return *this;
  }
  Rational& operator*=(const Rational& other) {
    int64_t product;
    if (are_words(*this, other) && !__builtin_mul_overflow(num_, other.num_, &product)) [[likely]] {
      num_ = product;
    } else {
      multiply(other);
    }
    return *this;
  }
  // The divisor must not be zero.
  Rational& operator/=(const Rational& other) {
    if (!other.is_one()) divide(other);
    return *this;
  }
  // Adds `a * b`.
  void add_mul(const Rational& a, const Rational& b) {
    int64_t result;
    if (den_ == 1 && are_words(a, b) && !__builtin_mul_overflow(a.num_, b.num_, &result) &&
        !__builtin_add_overflow(num_, result, &result)) [[likely]] {
      num_ = result;
    } else {
      add_product(a, b);
    }
  }

  friend Rational operator+(Rational a, const Rational& b) { return std::move(a += b); }
  friend Rational operator-(Rational a, const Rational& b) { return std::move(a -= b); }
  friend Rational operator*(Rational a, const Rational& b) { return std::move(a *= b); }
  friend Rational operator/(Rational a, const Rational& b) { return std::move(a /= b); }
  Rational operator-() const { return Rational() - *this; }

  friend bool operator==(const Rational& a, const Rational& b) {
    return a.den_ == b.den_ && (a.num_ == b.num_ || (a.is_big() && a.compare(b) == 0));
  }
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    if (a.den_ == b.den_ && !a.is_big()) [[likely]]
      return a.num_ <=> b.num_;
    return a.compare(b) <=> 0;
  }

  [[nodiscard]] int sign() const { return is_big() ? big_sign() : (num_ > 0) - (num_ < 0); }
  [[nodiscard]] bool is_zero() const { return num_ == 0; }
  [[nodiscard]] bool is_one() const { return num_ == 1 && den_ == 1; }
  [[nodiscard]] bool is_integer() const { return den_ == 1 || (is_big() && is_big_integer()); }
  // Whether the number has outgrown machine words, so that computing with it is dear.
  [[nodiscard]] bool is_big() const { return den_ == 0; }

  [[nodiscard]] Rational floor() const { return den_ == 1 ? Rational(num_) : round(false); }
  [[nodiscard]] Rational ceil() const { return den_ == 1 ? Rational(num_) : round(true); }
  [[nodiscard]] Rational abs() const { return sign() < 0 ? -*this : *this; }
  [[nodiscard]] Rational inverse() const { return Rational(1) / *this; }
  [[nodiscard]] Rational numerator() const { return is_big() ? big_part(true) : Rational(num_); }
  [[nodiscard]] Rational denominator() const { return is_big() ? big_part(false) : Rational(den_); }

  // The value, if it is an integer that fits.
  [[nodiscard]] std::optional<int64_t> to_int64() const { return den_ == 1 ? std::optional(num_) : std::nullopt; }
  // As "5" or "-3/4".
  [[nodiscard]] std::string to_string() const;
  [[nodiscard]] uint64_t hash() const;

  friend Rational gcd(const Rational& a, const Rational& b);

  // Of integers, in two's complement.
  [[nodiscard]] bool bit(uint32_t index) const;
  // The natural number that `count` bits spell, from the bit `lowest` up.
  [[nodiscard]] Rational bits(uint32_t lowest, uint32_t count) const;
  friend Rational operator&(const Rational& a, const Rational& b);
  friend Rational operator|(const Rational& a, const Rational& b) { return a + b - (a & b); }
  friend Rational operator^(const Rational& a, const Rational& b) { return a + b - 2 * (a & b); }
  // Of natural numbers.
  [[nodiscard]] uint32_t bit_length() const;
  // Not of zero.
  [[nodiscard]] uint32_t trailing_zeros() const;
  // Rounded down.
  [[nodiscard]] Rational square_root() const;

 private:
  class Big;

  static bool are_words(const Rational& a, const Rational& b) { return a.den_ == 1 && b.den_ == 1; }

  void unshare();
  void release();
  void add(const Rational& other, bool negated);
  void add_product(const Rational& a, const Rational& b);
  void multiply(const Rational& other);
  void divide(const Rational& other);
  [[nodiscard]] int compare(const Rational& other) const;
  [[nodiscard]] int big_sign() const;
  [[nodiscard]] bool is_big_integer() const;
  [[nodiscard]] Rational big_part(bool numerator) const;
  [[nodiscard]] Rational round(bool up) const;

  int64_t num_ = 0;  // of a big number: the address of its GMP value
  int64_t den_ = 1;  // zero marks a big number
};

// Of integers. Neither is negative, and gcd(0, 0) is 0.
Rational gcd(const Rational& a, const Rational& b);
Rational lcm(const Rational& a, const Rational& b);

// SMT-LIB's `div` and `mod`: the remainder is never negative. The divisor must not be zero.
Rational euclidean_div(const Rational& dividend, const Rational& divisor);
Rational euclidean_mod(const Rational& dividend, const Rational& divisor);

}  // namespace herbrand
