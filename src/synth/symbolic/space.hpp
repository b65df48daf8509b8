// The decision diagrams for the functions of one sequential circuit, with a first order that follows its structure.
//
// Each input of the graph that matters has a variable, and each latch a second one for its next value. Labels that
// meet in a small function become neighbours, so n clients of an arbiter cost n times what one does.
#pragma once

#include <span>
#include <vector>

#include "sat/bdd.hpp"
#include "sat/circuit.hpp"

namespace herbrand::synth {

using Latch = sat::Circuit::Latch;

class Space {
 public:
  struct Layout {
    std::span<const Latch> latches;
    // Those that will be built, beside the functions of the latches.
    sat::Edges functions;
    // Labels that go above all others.
    std::span<const uint32_t> first;
    // Labels that need a variable even if no function reads them.
    std::span<const uint32_t> signals;
    // This plus the label of a latch stands for its next value.
    uint32_t first_primed = UINT32_MAX;
    // An order that has served for a similar circuit. It is not given with `first`.
    std::span<const uint32_t> known_order{};
  };

  // The graph must outlive this.
  Space(const sat::Aig& aig, const Layout& layout, Budget& budget);

  sat::Bdds& bdds() { return bdds_; }
  Budget& budget() { return budget_; }
  std::vector<sat::Bdd> build(sat::Edges roots);
  sat::Bdd build(sat::Edge root) { return build(sat::Edges(&root, 1)).front(); }

  [[nodiscard]] uint32_t variable_count() const { return labels_.size(); }
  // The variable for the next value of a latch is the one after this.
  [[nodiscard]] uint32_t variable_of(uint32_t label) const { return variables_[label]; }
  [[nodiscard]] uint32_t label_of(uint32_t variable) const { return labels_[variable]; }
  sat::Bdd now(uint32_t label) { return bdds_.variable(variables_[label]); }
  sat::Bdd next(uint32_t label) { return bdds_.variable(variables_[label] + 1); }
  // The labels below `end`, in their present order.
  [[nodiscard]] std::vector<uint32_t> order(uint32_t end) const;
  sat::Bdd cube(std::span<const uint32_t> labels);

 private:
  const sat::Aig& aig_;
  Budget& budget_;
  uint32_t first_primed_;
  sat::Bdds bdds_;
  std::vector<uint32_t> variables_;
  std::vector<uint32_t> labels_;
};

}  // namespace herbrand::synth
