// Sorts and symbols. Both are handles; what the accessors return stays valid as long as the signature.
//
// Datatypes are monomorphic here: a frontend declares each instance of a parametric one as a sort of its own.
// Names are for printing only, and already spelled as SMT-LIB needs them: `|a b|`, `(List Int)`.
//
// Nothing returns a function: A -> (B -> C) is the sort (A, B) -> C, and a symbol declared with such a range has the
// arguments of the range as its last ones. A frontend keeps functions out of arrays and datatypes.
#pragma once

#include <deque>
#include <span>
#include <string>
#include <vector>

#include "util/handle.hpp"
#include "util/hash.hpp"

namespace herbrand {

using Sort = Handle<struct SortTag>;
using Symbol = Handle<struct SymbolTag>;

// Those up to Uninterpreted have no parts.
enum class SortKind : uint8_t {
  Bool,
  Int,
  Real,
  BitVector,
  Float,
  RoundingMode,
  Uninterpreted,
  Array,
  Datatype,
  Function,
};

inline constexpr Sort kBool{0};
inline constexpr Sort kInt{1};
inline constexpr Sort kReal{2};
constexpr bool is_numeric(Sort sort) { return sort == kInt || sort == kReal; }

// Beta reduction recurses as deep as functions take functions, so a frontend refuses a sort of a higher order than
// this.
inline constexpr uint32_t kHighestOrder = 64;

inline constexpr uint32_t kWidestBitVector = 1 << 20;

struct SortInfo {
  SortKind kind;
  std::string name;
  std::vector<Sort> parameters;      // Array: index, element. Function: arguments, then result.
  std::vector<Symbol> constructors;  // Datatype
  bool is_parametric = false;        // a datatype instance, whose constructors print with `as`
  uint32_t order = 0;                // of a function: one more than the highest among its arguments
  uint32_t width = 0;                // the bits that encode a value of a BitVector, Float or RoundingMode
  uint32_t exponent_width = 0;       // of a Float; the rest are the significand, as SMT-LIB counts it
};

enum class SymbolKind : uint8_t {
  Declared,  // by the user
  Skolem,    // a witness made by the solver
  Internal,  // any other symbol made by the solver
  Constructor,
  Selector,
  Count,  // of the tuples that satisfy a predicate: see count.hpp
};

struct SymbolInfo {
  SymbolKind kind;
  std::string name;
  std::vector<Sort> domain;
  Sort range;
  std::vector<Symbol> selectors;  // Constructor
  Symbol constructor;             // Selector
  uint32_t position = 0;          // of a constructor in its datatype, or of a selector in its constructor
};

class Signature {
 public:
  struct Field {
    std::string name;
    Sort sort;
  };

  Signature();

  Sort declare_sort(std::string name);
  Sort bit_vector_sort(uint32_t width);
  Sort float_sort(uint32_t exponent_width, uint32_t significand_width);
  Sort rounding_mode_sort();
  Sort array_sort(Sort index, Sort element);
  // With an empty domain it is the range.
  Sort function_sort(std::span<const Sort> domain, Sort range);
  // Constructors are added afterwards, so that datatypes can refer to each other. The caller ensures well-foundedness.
  Sort declare_datatype(std::string name, bool is_parametric = false);
  Symbol add_constructor(Sort datatype, std::string name, std::span<const Field> fields);

  Symbol declare_symbol(std::string name, std::vector<Sort> domain, Sort range);
  // A Skolem or Internal symbol, named `@stem!N`.
  Symbol fresh_symbol(SymbolKind kind, const char* stem, std::vector<Sort> domain, Sort range);
  // The one Count symbol for the predicates of this sort.
  Symbol count_symbol(Sort predicates);
  // A datatype then prints as one without parameters.
  void rename(Sort sort, std::string name);
  void rename(Symbol symbol, std::string name);

  [[nodiscard]] const SortInfo& info(Sort sort) const { return sorts_[sort.id]; }
  [[nodiscard]] const SymbolInfo& info(Symbol symbol) const { return symbols_[symbol.id]; }
  [[nodiscard]] SortKind kind(Sort sort) const { return sort_kinds_[sort.id]; }
  // Whether its values are Bits terms.
  [[nodiscard]] bool has_bits(Sort sort) const {
    return kind(sort) >= SortKind::BitVector && kind(sort) <= SortKind::RoundingMode;
  }
  [[nodiscard]] bool is_bool_or_bits(Sort sort) const { return sort == kBool || has_bits(sort); }
  [[nodiscard]] uint32_t width(Sort sort) const { return info(sort).width; }
  [[nodiscard]] Sort index_sort(Sort array) const { return info(array).parameters[0]; }
  [[nodiscard]] Sort element_sort(Sort array) const { return info(array).parameters[1]; }
  [[nodiscard]] bool is_function(Sort sort) const { return kind(sort) == SortKind::Function; }
  // Any other sort is a function of no arguments, and its own range.
  [[nodiscard]] std::span<const Sort> domain_of(Sort sort) const {
    const std::span<const Sort> parameters = info(sort).parameters;
    return parameters.first(is_function(sort) ? parameters.size() - 1 : 0);
  }
  [[nodiscard]] Sort range_of(Sort sort) const { return is_function(sort) ? info(sort).parameters.back() : sort; }
  [[nodiscard]] size_t sort_count() const { return sorts_.size(); }
  [[nodiscard]] size_t symbol_count() const { return symbols_.size(); }

 private:
  Sort add_sort(SortKind kind, std::string name, std::vector<Sort> parameters = {});
  Sort sort_of_bits(SortKind kind, uint32_t width, uint32_t exponent_width);
  Sort compound_sort(SortKind kind, std::vector<Sort> parameters);
  Symbol add_symbol(SymbolKind kind, std::string name, std::vector<Sort> domain, Sort range);

  std::deque<SortInfo> sorts_;
  std::vector<SortKind> sort_kinds_;
  std::deque<SymbolInfo> symbols_;
  HashMap<std::vector<Sort>, Sort> array_sorts_;
  HashMap<std::vector<Sort>, Sort> function_sorts_;
  HashMap<uint64_t, Sort> bit_sorts_;
  HashMap<Sort, Symbol> count_symbols_;
};

}  // namespace herbrand
