// Turns formulas into clauses that are satisfiable if the formulas are.
//
// An existential becomes a function of just the variables that its subformula uses. A new symbol stands for whatever
// is large and shared, too deeply nested, an `ite` or a formula among arguments, or would multiply out to too many
// clauses. Its definition is translated later, so the recursion is bounded and the result is about linear in size.
// What is too large even so is left out. Operators of theories become symbols like any other.
//
//   forall x. p(x) or exists y. q(y) and r(x, y)    gives    p(X) or q(sk(X)),   p(X) or r(X, sk(X))
#pragma once

#include <vector>

#include "quant/saturation/alphabet.hpp"
#include "quant/saturation/clause.hpp"
#include "quant/saturation/glossary.hpp"
#include "term/term_map.hpp"
#include "util/budget.hpp"

namespace herbrand::saturation {

class Clausifier {
 public:
  // The formulas are all that will be added, but for small ones. It writes the glossary, if there is one.
  Clausifier(TermStore& terms, Alphabet& alphabet, Budget& budget, Terms formulas, Glossary* glossary);

  // The formula is closed. Its clauses get the rule, the fact and the mark of `origin`.
  void add(Term formula, const InputClause& origin);
  std::vector<InputClause>& clauses() { return clauses_; }
  // Of the formulas given at the start.
  [[nodiscard]] Terms subterms() const { return subterms_; }

 private:
  using Word = std::vector<Cell>;
  using Conjunction = std::vector<Word>;
  enum class Use : uint8_t { Asserted, Denied, Value };

  struct Measure {
    uint32_t uses = 0;
    uint32_t size = 0;  // as a tree, with named parts as leaves
    bool has_equivalence = false;
    bool is_named = false;
  };
  struct Name {
    Head head;
    std::vector<Term> variables;
  };
  struct Definition {
    Term term;
    Use use;
  };

  void measure(Term term);
  void begin_passage(uint32_t scope_size);
  void define(const Definition& definition);
  void emit(Conjunction conjunction, const Word& extra);

  Conjunction formula(Term term, bool is_asserted, uint32_t depth);
  Conjunction expand(Term term, bool is_asserted, uint32_t depth);
  Conjunction conditional(Term condition, Term then, bool is_then_asserted, Term otherwise, bool is_otherwise_asserted,
                          uint32_t depth);
  Conjunction disjunction(std::vector<Conjunction> parts, uint32_t first_inner_variable);
  Conjunction abbreviate(Conjunction conjunction, uint32_t first_inner_variable);
  Conjunction quantified(Term quantifier, bool is_asserted, uint32_t depth);
  Conjunction distinct(Term term, uint32_t depth);
  Word comparison(Term term, bool is_asserted, uint32_t depth);

  Word value(Term term, uint32_t depth);
  Word application(Term term, bool is_atom, uint32_t depth);
  Word name(Term term, Use use);
  Head operator_of(Term term, bool is_atom);
  Head new_symbol(Meaning meaning, size_t arity, Sort sort);
  Word equation(const Word& left, const Word& right, Sort sort, bool is_asserted);
  Word has_truth_value(const Word& term, bool truth);
  Word new_variable(Sort sort);
  Word new_witness(const Word& variables, Sort sort);
  void explain(Head head, Glossary::Entry entry);
  Word& binding(Term variable) { return scope_[scope_.size() - 1 - terms_.payload(variable)]; }
  std::vector<Term> variables_of(Term term);

  TermStore& terms_;
  Alphabet& alphabet_;
  Budget& budget_;
  Glossary* glossary_;
  TermMap<Measure> measures_;
  std::vector<Term> subterms_;
  HashMap<std::vector<uint64_t>, Head> operators_;
  HashMap<uint64_t, Name> names_;  // by term, and whether as a value
  HashSet<uint64_t> defined_;      // by term and use
  std::vector<Definition> undefined_;

  std::vector<Word> scope_;  // what the bound variables stand for, the innermost last
  uint32_t variable_count_ = 0;
  InputClause origin_{};
  std::vector<InputClause> clauses_;
};

}  // namespace herbrand::saturation
