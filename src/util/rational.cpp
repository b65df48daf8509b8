#include "util/rational.hpp"

#include <gmp.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cassert>
#include <cstring>
#include <new>
#include <numeric>

#include "util/hash.hpp"

namespace herbrand {

namespace {

static_assert(sizeof(mp_limb_t) == sizeof(int64_t) && sizeof(long) == sizeof(int64_t));

// Repeated squaring passes any memory within a few steps, each of which GMP takes without a pause.
constexpr size_t kMostLimbs = (size_t{1} << 24) / GMP_NUMB_BITS;

void require_room(size_t limbs) {
  if (limbs > kMostLimbs) throw std::bad_alloc();
}

uint64_t magnitude(int64_t word) { return word < 0 ? -static_cast<uint64_t>(word) : word; }

// With a positive word, so that the result fits. One division first: the sizes often differ widely.
int64_t word_gcd(int64_t any, int64_t positive) {
  if (positive == 1) return 1;
  return static_cast<int64_t>(std::gcd(magnitude(any) % positive, static_cast<uint64_t>(positive)));
}

// A big number never changes, so its copies share one block: this header, then the limbs of numerator and denominator.
// An mpq_t would take three allocations for each copy.
struct alignas(mp_limb_t) Block {
  std::atomic<uint32_t> owners;
  int32_t num_size;  // negative for a negative number
  int32_t den_size;  // zero for an integer

  static Block* allocate(size_t limbs) {
    return new (operator new(sizeof(Block) + limbs * sizeof(mp_limb_t))) Block{1, 0, 0};
  }
  static Block* at(int64_t address) { return reinterpret_cast<Block*>(address); }
  mp_limb_t* limbs() { return reinterpret_cast<mp_limb_t*>(this + 1); }
};

}  // namespace

// Any number as GMP reads it, without allocation. Integers are added and multiplied on their limbs directly.
class Rational::Big {
 public:
  explicit Big(const Rational& number) : words_{magnitude(number.num_), std::max<mp_limb_t>(number.den_, 1)} {
    *mpq_numref(&value_) = {0, (number.num_ > 0) - (number.num_ < 0), &words_[0]};
    *mpq_denref(&value_) = {0, 1, &words_[1]};
    if (!number.is_big()) return;
    Block* const block = Block::at(number.num_);
    *mpq_numref(&value_) = {0, block->num_size, block->limbs()};
    if (block->den_size > 0) *mpq_denref(&value_) = {0, block->den_size, block->limbs() + std::abs(block->num_size)};
  }
  Big(const Big&) = delete;
  Big& operator=(const Big&) = delete;

  [[nodiscard]] mpq_srcptr get() const { return &value_; }
  [[nodiscard]] mpz_srcptr num() const { return mpq_numref(&value_); }
  [[nodiscard]] mpz_srcptr den() const { return mpq_denref(&value_); }

  // The number that `fill` writes over a zero.
  template <class Fill>
  static Rational make(Fill&& fill) {
    mpq_t value;
    mpq_init(value);
    fill(value);
    Rational result = copy_of(mpq_numref(value), mpq_denref(value));
    mpq_clear(value);
    return result;
  }

  static Rational apply(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a, const Rational& b) {
    const Big left(a);
    const Big right(b);
    require_room(mpz_size(left.num()) + mpz_size(left.den()) + mpz_size(right.num()) + mpz_size(right.den()));
    return make([&](mpq_ptr result) { operation(result, left.get(), right.get()); });
  }

  // Of integers other than zero.
  static Rational product(mpz_srcptr a, mpz_srcptr b) {
    if (mpz_size(a) < mpz_size(b)) std::swap(a, b);
    require_room(mpz_size(a) + mpz_size(b));
    Block* const block = Block::allocate(mpz_size(a) + mpz_size(b));
    mpn_mul(block->limbs(), a->_mp_d, mpz_size(a), b->_mp_d, mpz_size(b));
    return finish_integer(block, mpz_size(a) + mpz_size(b), mpz_sgn(a) * mpz_sgn(b));
  }

  // Of the magnitudes of integers, with these signs.
  static Rational sum(mpz_srcptr a, int a_sign, mpz_srcptr b, int b_sign) {
    if (mpz_cmpabs(a, b) < 0) {
      std::swap(a, b);
      std::swap(a_sign, b_sign);
    }
    const size_t size = mpz_size(a);
    Block* const block = Block::allocate(size + 1);
    block->limbs()[size] = a_sign == b_sign ? mpn_add(block->limbs(), a->_mp_d, size, b->_mp_d, mpz_size(b))
                                            : mpn_sub(block->limbs(), a->_mp_d, size, b->_mp_d, mpz_size(b));
    return finish_integer(block, size + 1, a_sign);
  }

 private:
  static Rational from_words(int64_t num, int64_t den) {
    Rational result(num);
    result.den_ = den;
    return result;
  }

  static Rational copy_of(mpz_srcptr num, mpz_srcptr den) {
    if (mpz_fits_slong_p(num) && mpz_fits_slong_p(den)) return from_words(mpz_get_si(num), mpz_get_si(den));
    const int32_t den_size = mpz_cmp_ui(den, 1) == 0 ? 0 : den->_mp_size;
    Block* const block = Block::allocate(mpz_size(num) + den_size);
    block->num_size = num->_mp_size;
    block->den_size = den_size;
    std::copy_n(den->_mp_d, den_size, std::copy_n(num->_mp_d, mpz_size(num), block->limbs()));
    return from_words(reinterpret_cast<int64_t>(block), 0);
  }

  static Rational finish_integer(Block* block, size_t size, int sign) {
    while (size > 1 && block->limbs()[size - 1] == 0) --size;
    const mp_limb_t lowest = block->limbs()[0];
    if (size == 1 && lowest <= magnitude(sign < 0 ? INT64_MIN : INT64_MAX)) {
      operator delete(block);
      return static_cast<int64_t>(sign < 0 ? -lowest : lowest);
    }
    block->num_size = static_cast<int32_t>(size) * sign;
    return from_words(reinterpret_cast<int64_t>(block), 0);
  }

  mp_limb_t words_[2];
  __mpq_struct value_{};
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

Rational Rational::from_digits(std::string_view digits, int base) {
  return Big::make([&](mpq_ptr result) { mpz_set_str(mpq_numref(result), std::string(digits).c_str(), base); });
}

Rational Rational::power_of_two(int64_t exponent) {
  if (exponent < 0) return power_of_two(-exponent).inverse();
  if (exponent < 63) return int64_t{1} << exponent;
  return Big::make([&](mpq_ptr result) { mpz_setbit(mpq_numref(result), exponent); });
}

bool Rational::bit(uint32_t index) const {
  return is_big() ? mpz_tstbit(Big(*this).num(), index) != 0 : (num_ >> std::min(index, 63U) & 1) != 0;
}

Rational Rational::bits(uint32_t lowest, uint32_t count) const {
  if (!is_big()) {
    const int64_t shifted = num_ >> std::min(lowest, 63U);
    if (count < 63) return shifted & ((int64_t{1} << count) - 1);
    if (shifted >= 0) return shifted;
  }
  return Big::make([&](mpq_ptr result) {
    mpz_fdiv_q_2exp(mpq_numref(result), Big(*this).num(), lowest);
    mpz_fdiv_r_2exp(mpq_numref(result), mpq_numref(result), count);
  });
}

Rational operator&(const Rational& a, const Rational& b) {
  if (Rational::are_words(a, b)) return a.num_ & b.num_;
  const Rational::Big left(a);
  const Rational::Big right(b);
  return Rational::Big::make([&](mpq_ptr result) { mpz_and(mpq_numref(result), left.num(), right.num()); });
}

uint32_t Rational::bit_length() const {
  return is_big() ? mpz_sizeinbase(Big(*this).num(), 2) : std::bit_width(magnitude(num_));
}

uint32_t Rational::trailing_zeros() const {
  return is_big() ? mpz_scan1(Big(*this).num(), 0) : std::countr_zero(magnitude(num_));
}

Rational Rational::square_root() const {
  return Big::make([&](mpq_ptr result) { mpz_sqrt(mpq_numref(result), Big(*this).num()); });
}

void Rational::unshare() { Block::at(num_)->owners.fetch_add(1, std::memory_order_relaxed); }

// Not inlined: GCC would follow paths on which a small numerator is freed as an address, and warn.
[[gnu::noinline]] void Rational::release() {
  std::atomic<uint32_t>& owners = Block::at(num_)->owners;
  if (owners.load(std::memory_order_acquire) == 1 || owners.fetch_sub(1) == 1) operator delete(Block::at(num_));
}

// Knuth's way: only the denominators' common factor can cancel in the sum.
void Rational::add(const Rational& other, bool negated) {
  if (other.is_zero()) return;
  if (is_zero() && !negated) {
    *this = other;
    return;
  }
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
  *this = is_integer() && other.is_integer()
              ? Big::sum(Big(*this).num(), sign(), Big(other).num(), negated ? -other.sign() : other.sign())
              : Big::apply(negated ? mpq_sub : mpq_add, *this, other);
}

void Rational::add_product(const Rational& a, const Rational& b) {
  if (a.is_zero() || b.is_zero()) return;
  if (a.den_ == 1 && (a.num_ == 1 || a.num_ == -1)) {
    add(b, a.num_ < 0);
  } else {
    *this += a * b;
  }
}

void Rational::multiply(const Rational& other) {
  if (is_zero() || other.is_one()) return;
  if (is_one() || other.is_zero()) {
    *this = other;
    return;
  }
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
  *this = is_integer() && other.is_integer() ? Big::product(Big(*this).num(), Big(other).num())
                                             : Big::apply(mpq_mul, *this, other);
}

void Rational::divide(const Rational& other) {
  assert(!other.is_zero());
  if (other.is_big() || other.num_ == INT64_MIN) {
    *this = Big::apply(mpq_div, *this, other);
    return;
  }
  Rational reciprocal;
  reciprocal.num_ = other.num_ < 0 ? -other.den_ : other.den_;
  reciprocal.den_ = other.num_ < 0 ? -other.num_ : other.num_;
  *this *= reciprocal;
}

int Rational::compare(const Rational& other) const {
  if (is_big() || other.is_big()) {
    if (!is_integer() || !other.is_integer()) return mpq_cmp(Big(*this).get(), Big(other).get());
    if (!other.is_big()) return big_sign();
    return is_big() ? mpz_cmp(Big(*this).num(), Big(other).num()) : -other.big_sign();
  }
  const __int128 left = static_cast<__int128>(num_) * other.den_;
  const __int128 right = static_cast<__int128>(other.num_) * den_;
  return (left > right) - (left < right);
}

int Rational::big_sign() const { return Block::at(num_)->num_size < 0 ? -1 : 1; }

bool Rational::is_big_integer() const { return Block::at(num_)->den_size == 0; }

Rational Rational::big_part(bool numerator) const {
  if (is_big_integer()) return numerator ? *this : 1;
  const Big value(*this);
  return Big::make([&](mpq_ptr result) { mpq_set_z(result, numerator ? value.num() : value.den()); });
}

Rational Rational::round(bool up) const {
  // A small number that gets here is no integer, and the machine's division rounds it toward zero.
  if (!is_big()) return num_ / den_ - (num_ < 0 ? 1 : 0) + (up ? 1 : 0);
  if (is_big_integer()) return *this;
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
