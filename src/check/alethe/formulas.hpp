// What the checker does with terms: opening and closing binders, and comparing.
//
// A variable that is free in a line is a constant, one for each name and sort. A bound one is a de Bruijn index. Every
// term of a line is thus closed, no substitution can capture, and terms equal up to renaming are one term.
//
//   abstract(p(x, y), {y}) = p(x, Var 0)        instantiate(p(x, Var 0), {a}) = p(x, a)
#pragma once

#include <optional>
#include <vector>

#include "term/notation.hpp"
#include "term/traversal.hpp"
#include "util/budget.hpp"

namespace herbrand::check::alethe {

enum class Binding : uint8_t { None, Forall, Exists, Choice, Lambda };

class Formulas {
 public:
  Formulas(TermStore& terms, Budget& budget) : terms_(terms), budget_(budget) {}

  // One that differs from all so far.
  Term new_variable(Sort sort);
  // Variables that no proof can name, one for each of the sorts; the same for the same sort and position.
  std::vector<Term> probes(std::span<const Sort> sorts, size_t first_position = 0);

  [[nodiscard]] Binding binding(Term term) const;
  [[nodiscard]] std::span<const Sort> bound_sorts(Term binder) const { return terms_.binder(carrier(binder)).sorts; }
  [[nodiscard]] Term body(Term binder) const { return terms_.body(carrier(binder)); }
  // The body has its indices already.
  Term bind(Binding binding, std::span<const Sort> sorts, Term body);

  // Turns variable i into index i. Results are cached.
  Term abstract(Term term, Terms variables);
  bool mentions(Term term, Terms variables) { return abstract(term, variables) != term; }
  // Replaces index i by value i, which is closed, and lowers the further indices.
  Term instantiate(Term body, Terms values);
  // Instantiates the body of a defined function, and remembers the call.
  Term expand(Term body, Terms args);
  // Those that gave the term, each as its arguments and then the body.
  [[nodiscard]] std::span<const std::vector<Term>> calls_of(Term expansion) const;
  // Replaces each variable by `value(variable)`.
  template <class Value>
  Term replace_variables(Term term, Value value);
  // The different members of `allowed` that turn the binder's body into `instance`, with none for an unused variable.
  std::optional<std::vector<Term>> renaming(Term binder, Term instance, Terms allowed);

  // The operator of `like` on these arguments. As in reading, (- 5), (/ 1 2) and (to_real 5) are numerals.
  Term rebuild(Term like, Terms args);
  // A term of the problem as it is read in a proof: without patterns, and without the names and weights of binders.
  Term plain(Term term);
  // One term for all those that differ only in the order of the sides of equalities, or as (- a b c) and
  // (- (- a b) c) do.
  Term oriented(Term term);
  bool same(Term a, Term b) { return a == b || oriented(a) == oriented(b); }
  [[nodiscard]] bool have_one_operator(Term a, Term b) const;

  // The image of the term under `combine(part, images of its arguments)`, which `images` remembers.
  template <class Combine>
  Term map(Term term, TermMap<Term>& images, Combine combine);

 private:
  struct Abstraction {
    uint64_t mask = 0;
    HashMap<Term, uint32_t> indices;
    TransformCache cache;
  };

  [[nodiscard]] Term carrier(Term binder) const { return terms_.is_binder(binder) ? binder : terms_.arg(binder, 0); }
  uint64_t variable_mask(Term term);

  TermStore& terms_;
  Budget& budget_;
  // By term: one bit for each of its variables, which may share bits.
  std::vector<uint64_t> masks_;
  uint32_t variable_count_ = 0;
  HashMap<uint64_t, Term> probes_;
  HashMap<std::vector<Term>, Abstraction> abstractions_;
  HashMap<std::vector<Term>, Term> expansions_;
  HashMap<Term, std::vector<std::vector<Term>>> calls_;
  TermMap<Term> plain_;
  TermMap<Term> oriented_;
};

template <class Value>
Term Formulas::replace_variables(Term term, Value value) {
  TransformCache cache;
  return transform(
      terms_, term, 0, cache, [&](Term part, uint32_t) { return variable_mask(part) == 0 ? part : Term(); },
      [](Term, uint32_t, uint32_t) { return 0U; },
      [&](Term part, uint32_t, Terms args) { return args.empty() ? value(part) : rebuild(part, args); });
}

template <class Combine>
Term Formulas::map(Term term, TermMap<Term>& images, Combine combine) {
  std::vector<Term> args;
  walk(
      terms_, term, [&](Term part) { return !images.get(part); },
      [&](Term part) {
        args.clear();
        for (const Term arg : terms_.args(part)) args.push_back(images.get(arg));
        budget_.charge(1 + args.size());
        images[part] = combine(part, std::span(args));
      });
  return images.get(term);
}

}  // namespace herbrand::check::alethe
