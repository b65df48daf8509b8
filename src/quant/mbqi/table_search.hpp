// Finds tuples from given ranges at which a body is false in a candidate, by evaluation alone.
//
// Variables are bound one by one, and a partial tuple that makes a literal true is not extended. A literal that is true
// at its predicate's usual value draws the next variable from the table's other rows, as conflict search does from the
// E-graph. Ranges are opened in growing prefixes, so the first tuples found are of low generation.
//
//   not r(x, y) or not r(y, z) or r(x, z), with r mostly false:   for each x, only the y with r(x, y), and so on
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "quant/mbqi/candidate.hpp"

namespace herbrand::quant {

struct Range {
  std::span<const Member> members;      // not empty
  const Candidate::Set* set = nullptr;  // if they are just the members of the variable's set
};

class TableSearch {
 public:
  // Returns whether the counterexample has given an instance.
  using Receiver = std::function<bool(std::span<const Member>)>;

  explicit TableSearch(const Context& context) : context_(context) {}

  // The other calls are about these two.
  void start(Candidate& candidate, const Quantifier& quantifier);
  // Returns whether the body is true at all tuples. It stops after `wanted` instances, or about `work`.
  bool sweep(std::span<const Range> ranges, uint32_t wanted, uint64_t work, const Receiver& receiver);
  // The body at one tuple; none if inner quantifiers leave it open.
  Term evaluate(Terms values);

 private:
  struct Literal {
    SlotId atom;
    bool is_negated;
  };
  // At level k, the first k variables of `order` are bound.
  struct Plan {
    std::vector<uint32_t> order;
    std::vector<uint8_t> levels;                // by slot: where its last variable is bound
    std::vector<std::vector<Literal>> touched;  // by level: the literals with that level's variable
  };
  struct Memo {
    uint64_t stamp = 0;
    Term value;
  };

  Plan make_plan(const Quantifier& quantifier);
  void bind(uint32_t level, const Member& member);
  bool is_satisfied(uint32_t level);
  void descend(uint32_t level);
  void finish_tuple();
  bool draw_from_table(uint32_t level, std::vector<uint32_t>& ranks);
  Term value_of(SlotId id);
  Term compute(const Slot& slot, bool is_ready);

  const Context& context_;
  std::vector<std::unique_ptr<Plan>> plans_;  // by quantifier
  Candidate* candidate_ = nullptr;
  const Quantifier* quantifier_ = nullptr;
  const Plan* plan_ = nullptr;  // none if the body is too deep or too wide
  bool evaluates_inner_ = false;

  std::vector<Member> tuple_;
  std::vector<Term> values_;
  uint32_t level_ = 0;
  std::vector<uint64_t> stamps_;  // by level: names its current binding
  uint64_t stamp_count_ = 0;
  std::vector<Memo> memos_;
  std::vector<Term> arguments_;

  std::span<const Range> ranges_;
  const Receiver* receiver_ = nullptr;
  size_t prefix_ = 0;
  uint32_t wanted_ = 0;
  uint64_t end_ = 0;
  bool has_found_ = false;
  bool is_all_true_ = true;
  std::vector<std::vector<uint32_t>> drawn_;  // by level
};

}  // namespace herbrand::quant
