// The function symbols of the theories, one row each, and how each is spelled with the term store's few kinds.
#pragma once

#include <array>
#include <span>
#include <string_view>

#include "frontend/smtlib/logic.hpp"
#include "term/term_store.hpp"

namespace herbrand::smtlib {

// The arguments of an application, which coercion changes in place.
using Arguments = std::span<Term>;

struct Operator {
  // What all arguments must be. An operator of Mixed operands checks them as it builds.
  enum class Operands : uint8_t { Bools, Ints, Reals, Numbers, BitVectors, Floats, RoundedFloats, Alike, Mixed };
  static constexpr uint32_t kAny = UINT32_MAX;

  std::string_view name;
  Origin origin;
  uint32_t least;
  uint32_t most;
  Operands operands;
  Term (*build)(TermStore&, Arguments);
  uint32_t indices = 0;  // which come as numerals, ahead of the arguments
  // Where a proof needs the operator itself, and `build` spells it with others: see term/notation.hpp.
  Term (*build_as_written)(TermStore&, Arguments) = nullptr;
};

// Of all operators without indices.
std::array<std::span<const Operator>, 3> operator_tables();
// The one that `(_ name ...)` means, or null.
const Operator* find_indexed_operator(std::string_view name);

// All of these throw a CommandError if an argument is ill sorted.
Term apply_operator(TermStore& terms, const Operator& op, Arguments indices_and_args, bool as_written = false);
// The first of `operands` applied to the others, which may be too few.
Term call_function(TermStore& terms, Arguments operands);
Term constant_array(TermStore& terms, Sort sort, Term element);

// An Int is accepted for a Real.
constexpr bool converts(Sort from, Sort to) { return from == to || (from == kInt && to == kReal); }
// `term` in the sort; `what` and `name` say where it stands, as in "the body of " f.
Term coerce(TermStore& terms, Term term, Sort sort, std::string_view what, std::string_view name = {});
void coerce_argument(TermStore& terms, Arguments args, size_t index, Sort sort, std::string_view function);
void expect_sort_kind(const TermStore& terms, Arguments args, size_t index, SortKind kind, std::string_view function);
// Gives all arguments from `first` on one sort.
void unify_sorts(TermStore& terms, Arguments args, size_t first, std::string_view function);
[[noreturn]] void fail_arity(std::string_view function, size_t least, size_t most, size_t given);

}  // namespace herbrand::smtlib
