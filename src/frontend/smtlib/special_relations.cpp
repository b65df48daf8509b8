#include "frontend/smtlib/special_relations.hpp"

#include "frontend/smtlib/error.hpp"

namespace herbrand::smtlib {

bool SpecialRelations::has(std::string_view name) {
  return name == "partial-order" || name == "linear-order" || name == "tree-order" || name == "piecewise-linear-order";
}

Term SpecialRelations::apply(std::string_view name, Term numeral, Term a, Term b) {
  const Sort sort = terms_.sort(a);
  Symbol& relation = relations_[{std::string(name), numeral, sort}];
  if (!relation) {
    relation =
        terms_.declare_symbol(join({"(_ ", name, " ", terms_.value(numeral).to_string(), ")"}), {sort, sort}, kBool);
    axioms_.push_back(axioms_of(name, relation, sort));
  }
  return terms_.apply(relation, {a, b});
}

// Each has patterns, as the clients that use these relations instantiate by triggers alone.
Term SpecialRelations::axioms_of(std::string_view name, Symbol relation, Sort sort) {
  const Term x = terms_.var(0, sort);
  const Term y = terms_.var(1, sort);
  const Term z = terms_.var(2, sort);
  const auto below = [&](Term a, Term b) { return terms_.apply(relation, {a, b}); };
  const auto no = [&](Term formula) { return terms_.negate(formula); };
  std::vector<Term> axioms;
  const auto add = [&](size_t variables, std::initializer_list<Term> pattern, std::initializer_list<Term> clause) {
    const Binder binder{std::vector(variables, sort), 1, std::string(name)};
    const Term body = clause.size() == 1 ? *clause.begin() : terms_.make(Kind::Or, clause);
    axioms.push_back(terms_.forall(binder, body, std::array{terms_.make(Kind::Pattern, pattern)}));
  };
  const Term are_equal = terms_.make(Kind::Eq, {x, y});
  add(1, {below(x, x)}, {below(x, x)});
  add(2, {below(x, y), below(y, x)}, {no(below(x, y)), no(below(y, x)), are_equal});
  add(3, {below(x, y), below(y, z)}, {no(below(x, y)), no(below(y, z)), below(x, z)});
  if (name == "linear-order") add(2, {below(x, y)}, {below(x, y), below(y, x)});
  if (name == "tree-order" || name == "piecewise-linear-order") {
    add(3, {below(x, z), below(y, z)}, {no(below(x, z)), no(below(y, z)), below(x, y), below(y, x)});
  }
  if (name == "piecewise-linear-order") {
    add(3, {below(z, x), below(z, y)}, {no(below(z, x)), no(below(z, y)), below(x, y), below(y, x)});
  }
  return terms_.make(Kind::And, axioms);
}

}  // namespace herbrand::smtlib
