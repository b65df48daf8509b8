// One search: a ground solver and its instantiation strategies on one preprocessed problem, under one set of options.
#pragma once

#include <string>
#include <vector>

#include "ground/solver.hpp"
#include "preprocess/problem.hpp"
#include "quant/rounds.hpp"
#include "util/options.hpp"

namespace herbrand {

class Search {
 public:
  // `tracked` says of each fact whether `refuted_facts` should tell if it was needed.
  Search(Environment environment, Options options, const Problem& problem, const std::vector<bool>& tracked);

  // Until the budget's slice is over; then it can be run again.
  ground::Outcome run() { return ground_.search(); }

  // After Unsat: the reasons of the tracked facts that were needed.
  [[nodiscard]] std::vector<Step> refuted_facts() const;
  // After Consistent or GaveUp: a candidate, which nothing has checked yet.
  void build_model(Model& model);
  [[nodiscard]] bool relies_on_quantifiers() const { return !rounds_.asserted().empty(); }

  std::string describe_instances();
  void report(Statistics& statistics) const;

 private:
  const Options options_;
  const Problem& problem_;
  ground::Solver ground_;
  quant::Rounds rounds_;
  HashMap<uint64_t, Step> guarded_;  // by the variable of the guard
};

}  // namespace herbrand
