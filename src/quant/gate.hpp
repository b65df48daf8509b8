// The one way by which an instance enters the search.
//
// The gate drops duplicates and instances that the branch already satisfies. A strategy either `insist`s, or `offer`s
// an instance that then waits its turn by price. The price is the generation of the terms matched, plus a surcharge
// that grows with the logarithm of how often the quantifier has fired on this branch. So a matching loop, or any
// prolific quantifier, falls behind the others, and yet every offer is taken in the end.
// An instance is built and clausified once. Unless it is kept, it stops mattering when the search backtracks.
//
//   offer(q, [a], ...);  offer(q, [b], ...);  release_cheapest();  // with a = b, one instance
#pragma once

#include <vector>

#include "quant/entailment.hpp"
#include "quant/quantifier.hpp"

namespace herbrand::quant {

// The position of a strategy in the table of strategies.
using Origin = uint8_t;

struct Instance {
  const Quantifier* quantifier;
  Nodes binding;            // empty for a special case
  ground::ClauseId clause;  // none if it simplifies to true
  uint32_t generation;
  uint32_t first_node;  // the nodes from here to `end_node` were made for it
  uint32_t end_node;
  Origin origin;
  Term body;
  uint64_t work;  // when it was made
};

// The body of a quantifier with terms for its variables, whose own variables are quantified anew.
struct SpecialCase {
  Term formula;
  Terms values;                 // only if a proof is wanted; they outlive the gate's use
  std::vector<Term> binding{};  // of the new variables, if only that instance is added
};

class Gate {
 public:
  explicit Gate(ground::Solver& ground);

  // Makes the instance now, for good, and returns whether that adds anything to the branch.
  bool insist(Quantifier& quantifier, Nodes binding, Origin origin);
  // Likewise for any closed terms in normal form.
  bool insist(Quantifier& quantifier, Terms terms, Origin origin);
  // Likewise for a formula that is the special case, or its instance.
  bool specialize(Quantifier& quantifier, Term formula, SpecialCase special, Origin origin);
  [[nodiscard]] const SpecialCase& special_case(ground::ClauseId clause) const { return special_cases_.at(clause); }

  // `generation` is the highest among the terms matched. Returns whether the offer is new on this branch.
  bool offer(Quantifier& quantifier, Nodes binding, uint32_t generation, uint32_t surcharge, Origin origin);
  // Makes the waiting instances of the lowest price at which any adds to the branch, if that is at most `limit`.
  void release_cheapest(uint32_t limit);
  // Of any waiting instance; UINT32_MAX if none waits.
  [[nodiscard]] uint32_t lowest_price() const;

  // How many instances have been added to a branch, repeats included.
  [[nodiscard]] uint64_t admitted() const { return admitted_; }
  [[nodiscard]] const std::vector<Instance>& instances() const { return instances_; }
  Entailment& entailment() { return entailment_; }
  void report(Statistics& statistics) const;

 private:
  struct Offer {
    Quantifier* quantifier;
    uint32_t first;  // its binding in `offered_nodes_`, followed by the roots at the time
    uint32_t hash;
    uint32_t generation;
    uint16_t surcharge;
    Origin origin;
  };

  [[nodiscard]] uint32_t price_of(const Offer& offer) const;
  [[nodiscard]] bool was_offered(const Quantifier& quantifier, Nodes nodes, uint32_t hash) const;
  void enqueue(uint32_t offer, uint32_t price);
  void release(uint32_t price);
  bool admit(Quantifier& quantifier, Nodes binding, uint32_t generation, Origin origin, bool keep);
  Term instantiate(const Quantifier& quantifier, Nodes binding);
  void undo_offer(uint64_t);

  ground::Solver& ground_;
  Environment& environment_;
  EGraph& egraph_;
  Trail& trail_;
  const Options& options_;
  const bool keeps_all_;
  const bool keeps_useful_;
  Entailment entailment_;

  std::vector<Instance> instances_;
  HashMap<ground::ClauseId, SpecialCase> special_cases_;
  IndexTable instance_table_;
  Arena<Node> bindings_;

  std::vector<Offer> offers_;
  std::vector<Node> offered_nodes_;
  IndexTable offer_table_;
  std::vector<std::vector<uint32_t>> waiting_;  // offers by price
  std::vector<uint32_t> released_;              // how many of each price are done

  std::vector<Node> nodes_;
  std::vector<Term> values_;
  std::vector<Term> arguments_;
  uint64_t admitted_ = 0;
  uint64_t offered_ = 0;
  uint64_t entailed_ = 0;
};

}  // namespace herbrand::quant
