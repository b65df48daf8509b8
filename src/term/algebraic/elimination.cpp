#include "term/algebraic/elimination.hpp"

#include <dlfcn.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

namespace herbrand::algebraic {
namespace {

constexpr double kMostWorkAtOnce = 3e8;

void* flint_symbol(const char* name) {
  static void* const library = dlopen(HERBRAND_FLINT_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
  void* const address = library != nullptr ? dlsym(library, name) : nullptr;
  if (address == nullptr) throw Intractable();
  return address;
}

#define FLINT(function)                                                                           \
  [] {                                                                                            \
    static const auto address = reinterpret_cast<decltype(&(function))>(flint_symbol(#function)); \
    return address;                                                                               \
  }()

// FLINT's polynomials in some variables. Its first variable is our highest, so both order monomials alike.
class Ring {
 public:
  explicit Ring(uint32_t variables) : variables_(variables) {
    FLINT(fmpz_mpoly_ctx_init)(context_, variables, ORD_LEX);
    for (fmpz_mpoly_struct& slot : slots_) FLINT(fmpz_mpoly_init)(&slot, context_);
    FLINT(fmpz_mpoly_factor_init)(factors_, context_);
  }
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;
  ~Ring() {
    clear_factors_(factors_, context_);
    for (fmpz_mpoly_struct& slot : slots_) clear_polynomial_(&slot, context_);
    clear_integer_(&integer_);
  }

  Polynomial resultant(const Polynomial& a, const Polynomial& b, uint32_t variable) {
    check(FLINT(fmpz_mpoly_resultant)(&slots_[2], store(a, 0), store(b, 1), variables_ - 1 - variable, context_));
    return load(&slots_[2]);
  }

  Polynomial discriminant(const Polynomial& a) {
    check(FLINT(fmpz_mpoly_discriminant)(&slots_[2], store(a, 0), 0, context_));
    return load(&slots_[2]);
  }

  std::vector<Polynomial> factors(const Polynomial& a) {
    check(FLINT(fmpz_mpoly_factor)(factors_, store(a, 0), context_));
    FLINT(fmpz_mpoly_factor_sort)(factors_, context_);
    std::vector<Polynomial> found;
    found.reserve(factors_->num);
    for (slong i = 0; i < factors_->num; ++i) found.push_back(load(factors_->poly + i));
    return found;
  }

 private:
  static void check(int success) {
    if (success == 0) throw Intractable();
  }

  // Without its denominators.
  fmpz_mpoly_struct* store(const Polynomial& polynomial, size_t slot) {
    std::vector<uint64_t> exponents(variables_);
    Rational scale = 1;
    polynomial.for_each_monomial(
        exponents, [&](const Rational& number, const auto&) { scale = lcm(scale, number.denominator()); });
    polynomial.for_each_monomial(exponents, [&](const Rational& number, const auto&) {
      const Rational whole = number * scale;
      if (const std::optional<int64_t> small = whole.to_int64()) {
        FLINT(fmpz_set_si)(&integer_, *small);
      } else {
        FLINT(fmpz_set_str)(&integer_, whole.to_string().c_str(), 10);
      }
      const std::vector<ulong> reversed(exponents.rbegin(), exponents.rend());
      FLINT(fmpz_mpoly_push_term_fmpz_ui)(&slots_[slot], &integer_, reversed.data(), context_);
    });
    return &slots_[slot];
  }

  Polynomial load(const fmpz_mpoly_struct* polynomial) {
    exponents_.resize(polynomial->length * variables_);
    for (slong i = 0; i < polynomial->length; ++i) {
      FLINT(fmpz_mpoly_get_term_exp_ui)(&exponents_[i * variables_], polynomial, i, context_);
    }
    return polynomial->length == 0 ? Polynomial() : load(polynomial->coeffs, 0, polynomial->length, 0);
  }

  // Of the monomials in a range, which agree in the variables before `column`.
  Polynomial load(const fmpz* numbers, size_t first, size_t end, uint32_t column) {
    if (column == variables_) return to_rational(numbers + first);
    const auto power = [&](size_t monomial) { return exponents_[monomial * variables_ + column]; };
    std::vector<Polynomial> coefficients(power(first) + 1);
    for (size_t next = first; first < end; first = next) {
      while (next < end && power(next) == power(first)) ++next;
      coefficients[power(first)] = load(numbers, first, next, column + 1);
    }
    return {variables_ - 1 - column, std::move(coefficients)};
  }

  static Rational to_rational(const fmpz* number) {
    if (!COEFF_IS_MPZ(*number)) return *number;
    std::string digits(FLINT(fmpz_sizeinbase)(number, 16) + 2, '\0');
    return Rational::from_digits(FLINT(fmpz_get_str)(digits.data(), 16, number), 16);
  }

  // Looked up first, as a destructor must not fail.
  decltype(&fmpz_mpoly_factor_clear) clear_factors_ = FLINT(fmpz_mpoly_factor_clear);
  decltype(&fmpz_mpoly_clear) clear_polynomial_ = FLINT(fmpz_mpoly_clear);
  decltype(&fmpz_zero) clear_integer_ = FLINT(fmpz_zero);
  uint32_t variables_;
  fmpz_mpoly_ctx_t context_{};
  std::array<fmpz_mpoly_struct, 3> slots_{};
  fmpz_mpoly_factor_t factors_{};
  fmpz integer_ = 0;
  std::vector<ulong> exponents_;
};

void charge_ahead(double work, Budget& budget) {
  if (work > kMostWorkAtOnce) throw Intractable();
  budget.charge(100 + static_cast<uint64_t>(work));
}

// From a bound on the monomials of the result, by their degrees and by the monomials of the operands.
void charge_resultant(const Polynomial& a, const Polynomial& b, uint32_t variable, Budget& budget) {
  const double m = a.degree_in(variable);
  const double n = b.degree_in(variable);
  double monomials = 1;
  for (uint32_t other = 0; other < std::max(a.level(), b.level()); ++other) {
    if (other != variable) monomials *= 1 + (m * b.degree_in(other) + n * a.degree_in(other)) / 2;
  }
  const auto a_size = static_cast<double>(a.size());
  const auto b_size = static_cast<double>(b.size());
  double products = 1;
  for (double i = 0; i < m + n && products < monomials; ++i)
    products *= i < n ? 1 + a_size / (m + 1) : 1 + b_size / (n + 1);
  monomials = std::min(monomials, products);
  charge_ahead(4 * (a_size + b_size) + m * n * monomials * (monomials + a_size + b_size) / 64, budget);
}

}  // namespace

Polynomial resultant(const Polynomial& a, const Polynomial& b, uint32_t variable, Budget& budget) {
  charge_resultant(a, b, variable, budget);
  return Ring(std::max(a.level(), b.level())).resultant(a, b, variable);
}

Polynomial discriminant(const Polynomial& polynomial, Budget& budget) {
  if (polynomial.degree() < 2) return Rational(1);
  charge_resultant(polynomial, polynomial, polynomial.level() - 1, budget);
  return Ring(polynomial.level()).discriminant(polynomial);
}

std::vector<Polynomial> irreducible_factors(const Polynomial& polynomial, Budget& budget) {
  if (polynomial.is_number()) return {};
  charge_ahead(static_cast<double>(polynomial.size()) * (20 + 4 * polynomial.degree()), budget);
  return Ring(polynomial.level()).factors(polynomial);
}

}  // namespace herbrand::algebraic
