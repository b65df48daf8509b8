// Circuits for the operators on floats. A float is the word of its IEEE encoding, with one NaN.
//
// Predicates read that word directly. Arithmetic comes from SymFPU, whose unpacked form of each result is kept, so
// that a chain of operations does not pack and unpack at each link.
#pragma once

#include <memory>
#include <optional>

#include "term/floats/format.hpp"
#include "theory/bits/word_circuits.hpp"

namespace herbrand::bits {

class FloatCircuits {
 public:
  FloatCircuits(const TermStore& terms, WordCircuits& circuits);
  ~FloatCircuits();

  // Any NaN becomes the one that terms use.
  Word canonical(Sort sort, Edges word);
  // `open` is the result wherever the standard leaves it open. None if the format is unfit, or the circuit too large.
  std::optional<Word> build(Term term, std::span<const Edges> args, Edges open);
  // What the classes and signs of the arguments say about a result that has no circuit yet.
  Edge outline(Term term, std::span<const Edges> args, Edges result);

 private:
  struct Fields;
  class Library;

  Fields fields(Sort sort, Edges word);
  Edge predicate(FloatOp op, const Fields& a, const Fields& b);

  const TermStore& terms_;
  WordCircuits& circuits_;
  sat::Aig& aig_;
  std::unique_ptr<Library> library_;
};

}  // namespace herbrand::bits
