// Looks for values of some variables at which a formula is false in a model, by a search of its own.
//
// Formulas without inner quantifiers go to one incremental solver as assumptions, so atoms and lemmas carry over from
// one model to the next. Any other gets a solver with model-based instantiation, and so a sub-search in turn.
// Only `None` is a proof. Values that are found are the model's, but evaluation must tell if they are a counterexample.
//
//   with f = 7 at 1 and else 0:    falsify f(x) < 5    finds x = 1
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "quant/model/specializer.hpp"
#include "util/options.hpp"

namespace herbrand::quant {

enum class Finding : uint8_t {
  None,
  Found,
  OutOfWork,  // the same question, asked next, is resumed
  TooDeep,
};

class SubSearch {
 public:
  SubSearch(Environment environment, const Options& options);
  ~SubSearch();

  // Var i of `body` has `sorts[i]`, and gets `values[i]`.
  Finding falsify(Specializer& specializer, std::span<const Sort> sorts, Term body, uint64_t work,
                  std::vector<Term>& values);

 private:
  struct Engine;

  void choose_witnesses(std::span<const Sort> sorts);
  Engine& engine_for(Term goal);
  bool close_universes(Engine& engine, Specializer& specializer);
  void read_values(Engine& engine, Model& model, std::vector<Term>& values);

  Environment environment_;
  const Options& outer_options_;
  std::unique_ptr<Options> options_;
  std::unique_ptr<Engine> plain_;
  std::unique_ptr<Engine> nested_;
  HashMap<uint64_t, Term> constants_;  // by position and sort
  std::vector<Term> witnesses_;
  HashSet<Symbol> functions_;  // of all witnesses that have been functions
  HashSet<Term> refuted_;
};

}  // namespace herbrand::quant
