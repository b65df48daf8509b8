// One attempt at a problem, under one set of options, which can be paused and resumed.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "preprocess/problem.hpp"
#include "proof/proof.hpp"
#include "quant/profile.hpp"
#include "term/model.hpp"
#include "theory/theory.hpp"

namespace herbrand {

namespace proving {
class Elaborator;
}

enum class Progress : uint8_t {
  Refuted,
  Candidate,  // it has a model to offer, which nothing has checked yet, and no more to do
  Failed,     // it has nothing to offer, and no more to do
  Paused,
};

// All of it outlives the search.
struct SearchInput {
  Environment environment;
  const Options& options;
  const Problem& problem;
  const std::vector<bool>& tracked;  // of each fact, whether a core must tell if it was needed
};

class Search {
 public:
  virtual ~Search() = default;

  // Until the budget's slice is over.
  virtual Progress run() = 0;
  // After Refuted: the reasons of tracked facts that suffice.
  [[nodiscard]] virtual std::vector<Step> refuted_facts() const = 0;
  // After Refuted, if the options wanted a proof: the empty clause. None if this kind of search keeps no record.
  virtual proof::Line prove(proving::Elaborator& /*elaborator*/) { return {}; }
  // After Candidate: a model of the facts, without the problem's definitions.
  virtual void build_model(Model& model) = 0;
  // After Candidate: whether the search has itself proved that the facts, quantifiers and all, are true in the model.
  virtual bool vouches_for(Model& /*model*/) { return false; }
  // After Candidate: whether the fact defines functions that are known to exist, and that the model gives by it.
  [[nodiscard]] virtual bool is_admitted_definition(Term) const { return false; }
  // Literals that it has derived from the untracked facts alone since the last call.
  virtual std::vector<Term> new_units() { return {}; }
  // It may use these literals, which follow from the untracked input. Each call repeats those of the last.
  virtual void learn_units(Terms /*literals*/) {}
  // Why it ended with no answer.
  [[nodiscard]] virtual std::string reason_unknown() const { return "(incomplete quantifiers)"; }
  virtual quant::Profile profile() { return {}; }
  virtual void report(Statistics& statistics) const = 0;
};

// The core of a search that cannot tell which facts it used.
std::vector<Step> all_tracked_facts(const SearchInput& input);

// What a hole is called that stands for the whole of such a search; empty if the search can prove its answers.
std::string_view unproved_kind(const Options& options);

// The kind of search that the options ask for.
std::unique_ptr<Search> make_search(const SearchInput& input);

}  // namespace herbrand
