#pragma once

#include <compare>
#include <cstdint>
#include <span>

namespace herbrand {

using BoolVar = uint32_t;

// A Boolean variable with a sign. The default value is "none".
struct Lit {
  uint32_t code = UINT32_MAX;

  constexpr Lit() = default;
  constexpr Lit(BoolVar var, bool negative) : code(var * 2 + (negative ? 1 : 0)) {}
  static constexpr Lit from_code(uint32_t code) { return {code >> 1, (code & 1) != 0}; }

  [[nodiscard]] constexpr BoolVar var() const { return code >> 1; }
  [[nodiscard]] constexpr bool negative() const { return (code & 1) != 0; }
  constexpr Lit operator~() const { return from_code(code ^ 1); }
  // Negated if `flip`.
  constexpr Lit operator^(bool flip) const { return from_code(code ^ (flip ? 1 : 0)); }
  constexpr explicit operator bool() const { return code != UINT32_MAX; }
  constexpr auto operator<=>(const Lit&) const = default;
};

using Lits = std::span<const Lit>;

// Variable 0 is true in every search.
inline constexpr Lit kTrueLit{0, false};

}  // namespace herbrand
