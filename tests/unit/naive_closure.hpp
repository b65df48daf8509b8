#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "term/term_store.hpp"
#include "util/random.hpp"

namespace herbrand::testing {

// Congruence closure straight from the definition, as an oracle.
class NaiveClosure {
 public:
  explicit NaiveClosure(const TermStore& terms) : terms_(terms) {}

  void merge(Term a, Term b) {
    add(a);
    add(b);
    relabel(a, b);
    close();
  }

  bool are_equal(Term a, Term b) {
    const size_t known = class_of_.size();
    add(a);
    add(b);
    if (class_of_.size() > known) close();
    return class_of_[a] == class_of_[b];
  }

 private:
  void add(Term term) {
    for (const Term arg : terms_.args(term)) add(arg);
    class_of_.try_emplace(term, term);
  }

  void relabel(Term a, Term b) {
    const Term from = class_of_[a];
    const Term to = class_of_[b];
    for (auto& [term, label] : class_of_) label = label == from ? to : label;
  }

  void close() {
    const auto same_class = [&](Term a, Term b) { return class_of_[a] == class_of_[b]; };
    for (bool changed = true; changed;) {
      changed = false;
      for (const auto& [a, a_class] : class_of_) {
        for (const auto& [b, b_class] : class_of_) {
          if (a_class == b_class || terms_.symbol(a) != terms_.symbol(b)) continue;
          if (!std::ranges::equal(terms_.args(a), terms_.args(b), same_class)) continue;
          relabel(a, b);
          changed = true;
        }
      }
    }
  }

  const TermStore& terms_;
  std::map<Term, Term> class_of_;
};

// Random terms over four constants, a unary f and a binary g.
class RandomWords {
 public:
  RandomWords(TermStore& terms, uint64_t seed) : random(seed), sort(terms.declare_sort("U")), terms_(terms) {
    for (const char* name : {"a", "b", "c", "d"})
      constants_.push_back(terms.apply(terms.declare_symbol(name, {}, sort)));
    f_ = terms.declare_symbol("f", {sort}, sort);
    g_ = terms.declare_symbol("g", {sort, sort}, sort);
  }

  Term next(uint32_t depth, uint32_t variables = 0) {
    const uint32_t shape = depth == 0 ? 0 : random.below(4);
    if (shape == 0) {
      if (variables > 0 && random.below(4) > 0) return terms_.var(random.below(variables), sort);
      return constants_[random.below(constants_.size())];
    }
    const Term first = next(depth - 1, variables);
    return shape < 3 ? terms_.apply(f_, {first}) : terms_.apply(g_, {first, next(depth - 1, variables)});
  }

  Random random;
  Sort sort;

 private:
  TermStore& terms_;
  std::vector<Term> constants_;
  Symbol f_;
  Symbol g_;
};

}  // namespace herbrand::testing
