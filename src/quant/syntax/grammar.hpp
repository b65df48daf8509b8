// Enumerates the terms of a sort by size, over given leaves and symbols and the operators of the theories.
//
// A term is skipped if it is equal to an earlier one after rewriting, and so is never a part of a later one. Terms are
// made when first asked for, a size at a time; no rule may fill a size alone, so large sizes are only sampled.
// A function is a lambda, whose body comes from an inner grammar that also has the parameters, quantifiers and choice.
//
//   over the leaf a, for Int:   a, 0, 1, 2a, a + 1, 2, a - 1, -a, ...
//   for Int -> Int:             lambda x. x, lambda x. a, lambda x. 0, ...
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "term/choice.hpp"
#include "theory/theory.hpp"
#include "util/hash.hpp"

namespace herbrand::quant {

// What a grammar is made of, besides the operators of the theories. Earlier entries are tried first.
class Vocabulary {
 public:
  // In normal form; it may be open.
  void add_leaf(Term term);
  void add_symbol(TermStore& terms, Symbol symbol);
  // The uninterpreted symbols and the numbers in a term.
  void add_symbols_of(Environment environment, Term term);

  std::vector<Term> leaves;
  std::vector<Symbol> functions;
  std::vector<Term> numerals;
  ChoiceOperators* choice = nullptr;  // if there are to be choice terms

 private:
  HashSet<Term> seen_;
  HashSet<Term> is_leaf_;
  HashSet<Symbol> is_function_;
};

class Grammar {
 public:
  // `nesting` is the number of lambdas around its terms.
  Grammar(Environment environment, const Vocabulary& vocabulary, uint32_t nesting = 0);

  // In normal form; none if there are not so many.
  Term term(Sort sort, size_t index);

 private:
  // Var i of the form is hole i.
  struct Rule {
    Term form;
    std::vector<Sort> holes;
  };
  struct Language {
    Sort sort;
    std::vector<Rule> rules;
    std::vector<Term> terms;
    std::vector<size_t> ends{0};     // by size: how many terms have at most that
    std::unique_ptr<Grammar> inner;  // of a function sort: the grammar of the bodies
  };
  // One rule being filled in.
  struct Filling {
    const Rule& rule;
    Language& language;
    std::vector<Term> parts{};
    size_t attempts = 0;
  };

  void note_sort(Sort sort);
  Language& language_of(Sort sort);
  std::vector<Rule> rules_for(Sort sort);
  void add_theory_rules(Sort sort, std::vector<Rule>& rules);
  void add_bit_rules(Sort sort, std::vector<Rule>& rules);
  void add_higher_order_rules(Sort sort, std::vector<Rule>& rules);
  std::unique_ptr<Grammar> grammar_of_bodies(Sort function);
  void add_lambdas(Language& language, size_t size);
  void grow(Language& language, size_t size);
  void fill(Filling& filling, size_t size);

  Environment environment_;
  std::vector<Term> leaves_;
  size_t given_leaves_;  // the first ones, which are the vocabulary's
  std::vector<Symbol> functions_;
  std::vector<Term> numerals_;
  ChoiceOperators* choice_;
  uint32_t nesting_;
  std::vector<Sort> sorts_;  // of the vocabulary, and their parts
  HashSet<Sort> is_noted_;
  std::deque<Language> languages_;
  HashMap<Sort, Language*> by_sort_;
  HashSet<Term> seen_;
};

}  // namespace herbrand::quant
