#include "util/rational.hpp"

#include <gmp.h>

#include <cassert>
#include <cstring>
#include <numeric>

#include "util/hash.hpp"

namespace herbrand {

namespace {

static_assert(sizeof(mp_limb_t) == sizeof(int64_t) && sizeof(long) == sizeof(int64_t));

uint64_t magnitude(int64_t word) { return word < 0 ? -static_cast<uint64_t>(word) : word; }

// With a positive word, so that the result fits. One division first: the sizes often differ widely.
int64_t word_gcd(int64_t any, int64_t positive) {
  if (positive == 1) return 1;
  return static_cast<int64_t>(std::gcd(magnitude(any) % positive, static_cast<uint64_t>(positive)));
}

}  // namespace

// Any number as GMP reads it. A small one borrows limbs from this object, so reading allocates nothing.
class Rational::Big {
 public:
  explicit Big(const Rational& number) {
    if (number.is_big()) {
      value_ = *of(number);
      return;
    }
    limbs_[0] = magnitude(number.num_);
    limbs_[1] = number.den_;
    mpz_roinit_n(mpq_numref(&value_), &limbs_[0], number.sign());
    mpz_roinit_n(mpq_denref(&value_), &limbs_[1], 1);
  }
  Big(const Big&) = delete;
  Big& operator=(const Big&) = delete;

  [[nodiscard]] mpq_srcptr get() const { return &value_; }
  [[nodiscard]] mpz_srcptr num() const { return mpq_numref(&value_); }
  [[nodiscard]] mpz_srcptr den() const { return mpq_denref(&value_); }

  static mpq_ptr of(const Rational& big) { return reinterpret_cast<mpq_ptr>(big.num_); }

  // Gives `number` GMP storage of its own, holding zero. What it had is not freed.
  static mpq_ptr attach(Rational& number) {
    auto* const value = new __mpq_struct;
    mpq_init(value);
    number.num_ = reinterpret_cast<int64_t>(value);
    number.den_ = 0;
    return value;
  }

  // Goes back to machine words if the value fits them.
  static void shrink(Rational& big) {
    const mpq_srcptr value = of(big);
    if (!mpz_fits_slong_p(mpq_numref(value)) || !mpz_fits_slong_p(mpq_denref(value))) return;
    const int64_t num = mpz_get_si(mpq_numref(value));
    const int64_t den = mpz_get_si(mpq_denref(value));
    big.release();
    big.num_ = num;
    big.den_ = den;
  }

  // The number that `fill` writes over a zero.
  template <class Fill>
  static Rational make(Fill&& fill) {
    Rational result;
    fill(attach(result));
    shrink(result);
    return result;
  }

  static void update(Rational& target, void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& operand) {
    const Big right(operand);
    if (target.is_big()) {
      operation(of(target), of(target), operand.is_big() ? of(operand) : right.get());
      shrink(target);
    } else {
      const Big left(target);
      target = make([&](mpq_ptr result) { operation(result, left.get(), right.get()); });
    }
  }

 private:
  __mpq_struct value_{};
  mp_limb_t limbs_[2] = {};
};

Rational::Rational(int64_t numerator, int64_t denominator) : num_(numerator) { *this /= denominator; }

Rational Rational::parse(std::string_view text) {
  constexpr size_t kDigitsInWord = 18;
  const size_t point = text.find('.');
  const size_t places = point == std::string_view::npos ? 0 : text.size() - point - 1;
  if (text.size() <= kDigitsInWord) {
    int64_t digits = 0;
    int64_t scale = 1;
    for (const char digit : text) {
      if (digit != '.') digits = digits * 10 + (digit - '0');
    }
    for (size_t place = 0; place < places; ++place) scale *= 10;
    return {digits, scale};
  }
  std::string digits(text);
  std::erase(digits, '.');
  return Big::make([&](mpq_ptr result) {
    mpz_set_str(mpq_numref(result), digits.c_str(), 10);
    mpz_ui_pow_ui(mpq_denref(result), 10, places);
    mpq_canonicalize(result);
  });
}

void Rational::unshare() {
  const mpq_srcptr source = Big::of(*this);
  mpq_set(Big::attach(*this), source);
}

// Inlined, this would make GCC warn of freeing a small number, on a path that is never taken.
[[gnu::noinline]] void Rational::release() {
  mpq_clear(Big::of(*this));
  delete Big::of(*this);
}

// Knuth's way: only the denominators' common factor can cancel in the sum.
void Rational::add(const Rational& other, bool negated) {
  if (!is_big() && !other.is_big()) {
    const int64_t common = den_ == other.den_ ? den_ : den_ == 1 ? 1 : word_gcd(den_, other.den_);
    const int64_t own_rest = common == 1 ? den_ : den_ / common;
    const int64_t other_rest = common == 1 ? other.den_ : other.den_ / common;
    int64_t left;
    int64_t right;
    int64_t num;
    int64_t den;
    if (!__builtin_mul_overflow(num_, other_rest, &left) && !__builtin_mul_overflow(other.num_, own_rest, &right) &&
        !(negated ? __builtin_sub_overflow(left, right, &num) : __builtin_add_overflow(left, right, &num)) &&
        !__builtin_mul_overflow(own_rest, other.den_, &den)) {
      const int64_t cancelled = word_gcd(num, common);
      num_ = cancelled == 1 ? num : num / cancelled;
      den_ = cancelled == 1 ? den : den / cancelled;
      return;
    }
  }
  Big::update(*this, negated ? mpq_sub : mpq_add, other);
}

void Rational::add_product(const Rational& a, const Rational& b) {
  if (!a.is_zero() && !b.is_zero()) *this += a * b;
}

void Rational::multiply(const Rational& other) {
  if (!is_big() && !other.is_big()) {
    int64_t nums[] = {num_, other.num_};
    int64_t dens[] = {other.den_, den_};
    for (int side = 0; side < 2; ++side) {
      if (const int64_t common = word_gcd(nums[side], dens[side]); common != 1) {
        nums[side] /= common;
        dens[side] /= common;
      }
    }
    int64_t num;
    int64_t den;
    if (!__builtin_mul_overflow(nums[0], nums[1], &num) && !__builtin_mul_overflow(dens[0], dens[1], &den)) {
      num_ = num;
      den_ = den;
      return;
    }
  }
  Big::update(*this, mpq_mul, other);
}

void Rational::divide(const Rational& other) {
  assert(!other.is_zero());
  if (other.is_big() || other.num_ == INT64_MIN) {
    Big::update(*this, mpq_div, other);
    return;
  }
  Rational reciprocal;
  reciprocal.num_ = other.num_ < 0 ? -other.den_ : other.den_;
  reciprocal.den_ = other.num_ < 0 ? -other.num_ : other.num_;
  *this *= reciprocal;
}

int Rational::compare(const Rational& other) const {
  if (is_big() || other.is_big()) return mpq_cmp(Big(*this).get(), Big(other).get());
  const __int128 left = static_cast<__int128>(num_) * other.den_;
  const __int128 right = static_cast<__int128>(other.num_) * den_;
  return (left > right) - (left < right);
}

int Rational::big_sign() const { return mpq_sgn(Big::of(*this)); }

bool Rational::is_big_integer() const { return mpz_cmp_ui(mpq_denref(Big::of(*this)), 1) == 0; }

Rational Rational::big_part(bool numerator) const {
  const Big value(*this);
  return Big::make([&](mpq_ptr result) { mpq_set_z(result, numerator ? value.num() : value.den()); });
}

Rational Rational::round(bool up) const {
  // A small number that gets here is no integer, and the machine's division rounds it toward zero.
  if (!is_big()) return num_ / den_ - (num_ < 0 ? 1 : 0) + (up ? 1 : 0);
  const Big value(*this);
  return Big::make(
      [&](mpq_ptr result) { (up ? mpz_cdiv_q : mpz_fdiv_q)(mpq_numref(result), value.num(), value.den()); });
}

std::string Rational::to_string() const {
  if (den_ == 1) return std::to_string(num_);
  const Big value(*this);
  std::string text(mpz_sizeinbase(value.num(), 10) + mpz_sizeinbase(value.den(), 10) + 3, '\0');
  mpq_get_str(text.data(), 10, value.get());
  text.resize(std::strlen(text.c_str()));
  return text;
}

uint64_t Rational::hash() const {
  if (!is_big()) return hash_step(hash_step(1, den_), num_);
  const Big value(*this);
  uint64_t state = big_sign();
  for (const mpz_srcptr part : {value.num(), value.den()}) {
    for (size_t limb = 0; limb < mpz_size(part); ++limb) state = hash_step(state, mpz_getlimbn(part, limb));
  }
  return state;
}

Rational gcd(const Rational& a, const Rational& b) {
  assert(a.is_integer() && b.is_integer());
  if (Rational::are_words(a, b) && b.num_ != INT64_MIN) {
    return b.num_ == 0 ? a.abs() : word_gcd(a.num_, b.num_ < 0 ? -b.num_ : b.num_);
  }
  const Rational::Big left(a);
  const Rational::Big right(b);
  return Rational::Big::make([&](mpq_ptr result) { mpz_gcd(mpq_numref(result), left.num(), right.num()); });
}

Rational lcm(const Rational& a, const Rational& b) { return a.is_zero() ? a : (a / gcd(a, b) * b).abs(); }

Rational euclidean_div(const Rational& dividend, const Rational& divisor) {
  const Rational quotient = dividend / divisor;
  return divisor.sign() > 0 ? quotient.floor() : quotient.ceil();
}

Rational euclidean_mod(const Rational& dividend, const Rational& divisor) {
  return dividend - divisor * euclidean_div(dividend, divisor);
}

}  // namespace herbrand
