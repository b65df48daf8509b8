// Decides formulas over bits alone with CaDiCaL. Functions and arrays of bits get their lemmas on demand.
//
//   select(store(a, i, v), j) is an unknown. If a model has i = j and another value than v, it learns i = j -> it = v
#pragma once

#include <vector>

#include "sat/aig_encoder.hpp"
#include "term/model.hpp"
#include "theory/bits/blaster.hpp"
#include "util/statistics.hpp"

namespace herbrand::ground {

class EagerSolver {
 public:
  EagerSolver(Environment environment, const Options& options);

  // Whether the formulas have only bits, functions and reads of arrays, and no quantifier.
  static bool applies(const TermStore& terms, Terms formulas);

  // With `tracked`, `is_blamed` may be asked about the result.
  Lit assert_formula(Term formula, bool tracked);
  // Unknown if the slice is over.
  Truth solve();
  [[nodiscard]] bool is_blamed(Lit formula) const { return sat_.failed(formula); }
  // Whether it has needed more than the circuits.
  [[nodiscard]] bool has_access_lemmas() const { return has_access_lemmas_; }
  // These two after True.
  void build_model(Model& model);
  Term value(Term term) { return valuation_.value(terms_, terms_.sort(term), blaster_.bits(term)); }
  void report(Statistics& statistics) const;

 private:
  // Under the conditions, `result` is what the function, or the array constant, gives for the arguments.
  struct Access {
    Term result;
    Terms args;
    bits::Word conditions;
    Term point;  // the application to their values
  };

  bool refine();
  void check_read(Term read);
  void check_access(Access access);
  void add_lemma(bits::Edges conditions, Term a, Term b);
  bits::Edge same_index(Term a, Term b);
  bits::Edge equal(Term a, Term b) { return blaster_.circuits().equal(blaster_.bits(a), blaster_.bits(b)); }
  [[nodiscard]] bool agree(Term a, Term b) { return valuation_.agree(blaster_.bits(a), blaster_.bits(b)); }

  TermStore& terms_;
  Budget& budget_;
  bits::Blaster blaster_;
  sat::PureSolver sat_;
  sat::AigEncoder encoder_;
  bits::Valuation valuation_;
  HashSet<Term> seen_;
  std::vector<Term> applications_;
  std::vector<Lit> assumptions_;
  std::vector<Access> accesses_;
  HashMap<Term, size_t> access_at_;
  HashMap<uint64_t, bits::Edge> index_equalities_;
  uint64_t lemma_count_ = 0;
  bool has_access_lemmas_ = false;
};

}  // namespace herbrand::ground
