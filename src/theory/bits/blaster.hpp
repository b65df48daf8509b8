// Translates formulas over bit-vectors and floats into and-inverter graphs.
//
// A term that it does not know, such as an application or a comparison of integers, is a *leaf*, made of new inputs.
// So is, at first, an operation whose circuit is large: such an *abstraction* is refined when a model gets it wrong,
// by cheap lemmas first and by its circuit in the end.
//
//   bits(x * y <u z), at 64 bits, is a comparator on the inputs of x * y and z
#pragma once

#include <functional>
#include <vector>

#include "term/term_map.hpp"
#include "theory/bits/float_circuits.hpp"
#include "theory/bits/word_circuits.hpp"
#include "theory/theory.hpp"
#include "util/arena.hpp"

namespace herbrand::bits {

// The values of all nodes of a graph under one assignment to its inputs.
class Valuation {
 public:
  void compute(const sat::Aig& aig, const std::function<bool(uint32_t label)>& input, Budget& budget);
  [[nodiscard]] bool operator()(Edge edge) const { return (values_[edge.node()] != 0) != edge.negated(); }
  [[nodiscard]] bool agree(Edges a, Edges b) const;
  // Of a Boolean term, or of one with bits.
  [[nodiscard]] Term value(TermStore& terms, Sort sort, Edges word) const;

 private:
  std::vector<uint8_t> values_;
};

class Blaster {
 public:
  // The inputs of a term have consecutive labels.
  struct Leaf {
    Term term;
    uint32_t first_label;
    uint32_t width;
  };

  Blaster(Environment environment, bool abstracts);

  // A formula has one bit. The span lasts.
  Edges bits(Term term);
  Edge formula(Term term) { return bits(term)[0]; }
  [[nodiscard]] bool knows(Term term) const { return !words_.get(term).empty(); }
  // Whether the term is made from the bits of its arguments, at once or in the end.
  [[nodiscard]] bool is_interpreted(Term term) const;

  // With the operators that have open points, whose inputs are their results there.
  [[nodiscard]] const std::vector<Leaf>& leaves() const { return leaves_; }
  [[nodiscard]] uint32_t input_count() const { return input_count_; }
  [[nodiscard]] bool has_abstractions() const { return !abstractions_.empty(); }
  // Valid formulas, for the abstractions that `matter` and that the valuation gets wrong. None if all are right.
  std::vector<Edge> refine(const Valuation& valuation, const std::function<bool(Term)>& matter);

  sat::Aig& aig() { return aig_; }
  WordCircuits& circuits() { return circuits_; }

 private:
  struct Abstraction {
    Term term;
    uint32_t refinements = 0;
  };

  Word translate(Term term);
  Word connective(Term term, std::span<const Edges> args);
  Word word_operation(Term term, std::span<const Edges> args);
  Word sum(Term term);
  Word new_inputs(Term term, uint32_t width);
  Word unknown(Term term);
  [[nodiscard]] std::vector<Edges> argument_bits(Term term) const;

  // abstraction.cpp
  [[nodiscard]] bool is_dear(Term term) const;
  Edge lemma_for(Abstraction& abstraction, Terms values, Term right);
  Edge outline(Term term, std::span<const Edges> args, Edges result);

  TermStore& terms_;
  Rewriter& rewriter_;
  Budget& budget_;
  const bool abstracts_;
  sat::Aig aig_;
  WordCircuits circuits_{aig_, budget_};
  FloatCircuits floats_{terms_, circuits_};
  TermMap<Edges> words_;
  Arena<Edge> storage_;
  std::vector<Leaf> leaves_;
  std::vector<Abstraction> abstractions_;
  uint32_t input_count_ = 0;
};

}  // namespace herbrand::bits
