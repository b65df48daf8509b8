#include "frontend/smtlib/logic.hpp"

#include "util/options.hpp"

namespace herbrand::smtlib {
namespace {

// Each list is separated by spaces. A word that ends in `*` stands for all that start so.
struct ForeignTheory {
  std::string_view name;
  std::string_view sorts;
  std::string_view functions;
};

constexpr ForeignTheory kForeignTheories[] = {
    {"strings", "Char Unicode", "str.* re.* int.to.str char char.*"},
    {"sequences", "Seq", "seq.*"},
    {"sets", "Set Relation", "set.* rel.*"},
    {"bags", "Bag Table", "bag bag.* table.*"},
    {"tuples", "Tuple UnitTuple", "tuple tuple.*"},
    {"nullable values", "Nullable", "nullable.*"},
    {"finite fields", "FiniteField", "ff.*"},
    {"separation logic", "", "sep sep.* pto wand"},
    {"transcendental functions", "",
     "exp sin cos tan csc sec cot arcsin arccos arctan arccsc arcsec arccot asin acos atan sinh cosh tanh sqrt pi "
     "real.pi euler"},
    {"exponentiation", "", "** int.pow2 int.log2"},
    {"bitwise operations on integers", "", "iand piand"},
    {"algebraic numbers outside models", "", "root-obj"},
    {"array combinators", "", "map as-array default eqrange"},
    {"datatype updates", "", "update update-field"},
    {"cardinality constraints", "", "at-most at-least pble pbge pbeq fmf.card"},
    {"transitive closure", "", "transitive-closure"},
};

std::string_view find_theory(std::string_view name, std::string_view ForeignTheory::*list) {
  for (const ForeignTheory& theory : kForeignTheories) {
    for (const std::string_view word : split(theory.*list, ' ')) {
      const bool is_prefix = word.ends_with('*') && !word.starts_with('*');
      if (is_prefix ? name.starts_with(word.substr(0, word.size() - 1)) : name == word) return theory.name;
    }
  }
  return {};
}

}  // namespace

Logic::Logic(std::string_view name) : is_higher_order_(name.starts_with("HO_")) {
  for (const std::string_view prefix : {"HO_", "QF_"}) {
    if (name.starts_with(prefix)) name.remove_prefix(prefix.size());
  }
  const auto has = [&](std::string_view part) { return name.find(part) != std::string_view::npos; };
  has_ints_ = has("IA") || has("IRA") || has("IDL");
  has_reals_ = has("RA") || has("RDL");
  has_bit_vectors_ = has("BV");
  has_floats_ = has("FP");
  has_arrays_ = name.starts_with('A') && !name.starts_with("ALL");
}

bool Logic::reserves(Origin origin) const {
  switch (origin) {
    case Origin::Core: return true;
    case Origin::Arithmetic: return has_ints_ || has_reals_;
    case Origin::Ints: return has_ints_;
    case Origin::Reals: return has_reals_;
    case Origin::IntsAndReals: return has_ints_ && has_reals_;
    case Origin::Arrays: return has_arrays_;
    case Origin::BitVectors: return has_bit_vectors_;
    case Origin::Floats: return has_floats_;
    case Origin::Extension: break;
  }
  return false;
}

std::string_view foreign_theory_of_function(std::string_view name) {
  return find_theory(name, &ForeignTheory::functions);
}

std::string_view foreign_theory_of_sort(std::string_view name) { return find_theory(name, &ForeignTheory::sorts); }

}  // namespace herbrand::smtlib
