// What the parts of the induction prover share: its variables, its limits, and operations on small terms.
//
// A variable of a goal is a constant that no definition or axiom mentions. A conjecture is a list of facts over such
// variables that is claimed to be contradictory; as a lemma it is the closed formula that says so.
//
//   facts:  sorted(v0), not sorted(insert(v1, v0))       lemma:  forall l, x. not sorted(l) or sorted(insert(x, l))
#pragma once

#include <exception>
#include <vector>

#include "engine/recfun/journal.hpp"
#include "engine/recfun/program.hpp"
#include "term/literal.hpp"
#include "term/term_map.hpp"

namespace herbrand::recfun {

using Facts = std::vector<Term>;

// The prover's functions call themselves on arguments, so it gives up on any term that is deeper.
inline constexpr uint32_t kDeepestTerm = 150;

struct OutOfWork : std::exception {};
struct TooDeep : std::exception {};

class Vocabulary {
 public:
  Vocabulary(Environment shared, const Program& definitions, bool keeps_journal)
      : environment(shared),
        terms(shared.terms),
        rewriter(shared.rewriter),
        program(definitions),
        journal(keeps_journal) {}

  // `spend` throws OutOfWork once this much more has been done.
  void allow(uint64_t work) { work_end_ = environment.budget.work() + work; }
  void spend(uint64_t work) {
    environment.budget.charge(work);
    if (environment.budget.work() > work_end_) throw OutOfWork();
  }

  Term variable(Sort sort, uint32_t index);
  void adopt_variable(Term constant) { is_variable_[constant] = true; }
  [[nodiscard]] bool is_variable(Term term) const { return is_variable_.get(term); }
  [[nodiscard]] bool is_call(Term term) const { return terms.kind(term) == Kind::Apply && terms.arity(term) > 0; }
  [[nodiscard]] Term atom(Term literal) const { return atom_of(terms, literal); }

  // Each once, arguments first, and none from under a binder.
  std::vector<Term> subterms(Terms roots);
  // Also under binders.
  bool contains(Term whole, Term part);
  // Both are closed.
  Term replace(Term whole, Term from, Term to);
  // Var i becomes `values[i]`, or stays if that is none.
  Term instantiate(Term term, Terms values);
  // Extends `values` so that the pattern becomes the term. If it fails, they may have changed.
  bool match(Term pattern, Term term, std::span<Term> values);
  // As a tree.
  uint32_t size(Term term);

  // Equal for facts that differ only in the names of their variables.
  Term lemma_of(const Facts& facts);
  // Gives `variables` those that the lemma's stand for.
  Term lemma_of(const Facts& facts, std::vector<Term>& variables);
  // Gives `values` the variables that stand for the lemma's.
  Facts facts_of(Term lemma, std::vector<Term>& values);
  [[nodiscard]] size_t variable_count(Term lemma) const {
    return terms.kind(lemma) == Kind::Forall ? terms.binder(lemma).sorts.size() : 0;
  }
  [[nodiscard]] Term matrix(Term lemma) const { return terms.kind(lemma) == Kind::Forall ? terms.body(lemma) : lemma; }

  Environment environment;
  TermStore& terms;
  Rewriter& rewriter;
  const Program& program;
  Journal journal;

 private:
  void collect(Term term, std::vector<Term>& out);
  bool search(Term whole, Term part);

  uint64_t work_end_ = UINT64_MAX;
  HashMap<uint64_t, Term> variables_;
  TermMap<bool> is_variable_;
  TermMap<uint32_t> sizes_;
  TermSet seen_;
};

// The arguments of a term being built; most fit on the stack.
class Arguments {
 public:
  explicit Arguments(size_t count) : large_(count > kFew ? count : 0), count_(count) {}
  std::span<Term> all() { return {count_ > kFew ? large_.data() : few_, count_}; }
  Term& operator[](size_t index) { return all()[index]; }

 private:
  static constexpr size_t kFew = 8;
  Term few_[kFew];
  std::vector<Term> large_;
  size_t count_;
};

}  // namespace herbrand::recfun
