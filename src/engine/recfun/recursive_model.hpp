// The recursive functions of a model that has been read, and what follows from their definitions.
#pragma once

#include <vector>

#include "engine/recfun/probe.hpp"
#include "engine/solver.hpp"

namespace herbrand::recfun {

class RecursiveModel {
 public:
  // The model has the plain definitions, and they use no recursive function.
  RecursiveModel(Environment environment, const Options& options, std::span<const RecursiveFunction> plain);

  // Of several definitions of one symbol the first counts, and the others must follow.
  void add(const RecursiveFunction& function);
  // Returns false unless the definitions are shown to be admissible and to agree.
  bool load(Model& model);
  // After `load`: whether a short search shows that the definitions imply the formula.
  [[nodiscard]] bool implies(Term formula) const;
  // After `load`: an instance of the existential formula at values that may satisfy it, or none if a short search
  // finds no such values. A model does not print its witnesses.
  [[nodiscard]] Term witnessed(Term existential) const;

 private:
  Environment environment_;
  const Options& options_;
  Probe probe_;
  std::vector<RecursiveFunction> functions_;
  std::vector<Term> equations_;
  std::vector<Term> repeated_;
};

}  // namespace herbrand::recfun
