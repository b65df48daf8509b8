// Incremental E-matching: runs the triggers only on nodes that can have a match they did not have before.
//
// Those are nodes that have become matchable, and nodes above a merge. A merge matters at an argument of a parent only
// if some trigger wants there a label that the other class brings, or a variable that also occurs under one of the
// other class's parents. All queues are on the trail, so after backtracking the same work is found again.
//
//   trigger f(g(x));  f(a) does not match;  a = g(b) puts f(a) back in the queue
#pragma once

#include <array>
#include <deque>
#include <vector>

#include "quant/trigger/machine.hpp"

namespace herbrand::quant {

class Matcher {
 public:
  Matcher(const Context& context, uint32_t surcharge);

  // Gives the quantifier these triggers too.
  void add(Quantifier& quantifier, const std::vector<Trigger>& triggers);
  // The quantifier holds from here on this branch.
  void enable(const Quantifier& quantifier);
  void before_merge(Node root, Node absorbed);
  // Offers all new matches, or those it gets to before the slice is over.
  void match();
  // The price at which a trigger that has used up its allowance deserves a larger one; UINT32_MAX if none waits.
  [[nodiscard]] uint32_t renewal_price() const;
  void renew(uint32_t price);

 private:
  struct ArgumentFilter {
    LabelSet members = 0;   // what triggers have at this position
    LabelSet partners = 0;  // the labels under which a variable at this position also occurs
  };
  struct LabelInfo {
    std::vector<std::pair<uint32_t, CodeTree>> trees;  // by arity
    std::vector<ArgumentFilter> arguments;
    uint32_t deepest_use = 0;
  };
  // Its terms are for matching it alone against the nodes that the trees have seen already.
  struct Entry : TriggerState {
    Trigger parts;
    CodeTree alone{};
  };
  struct Compiled {
    std::vector<Entry*> entries;
    std::vector<Term> closed_terms;
  };
  // The first `parent_count` parents of `node` have gained these labels at an argument.
  struct Change {
    Node node;
    uint32_t parent_count;
    LabelSet members;
    LabelSet partners;
  };
  struct Occurrence {
    uint32_t variable;
    Label parent;
    uint32_t position;
  };

  LabelInfo& info(Label label);
  void index_pattern(Term pattern, uint32_t depth, std::vector<Occurrence>& occurrences, Compiled& compiled);
  void note_change(Node side, Node other, bool with_partners);
  void match_enabled();
  [[nodiscard]] uint32_t renewal_price(const TriggerState& trigger) const;
  void collect_candidates();
  void touch_parents(const Change& change);
  void shrink_candidates(uint64_t size) { candidates_.resize(size); }

  const Context& context_;
  EGraph& egraph_;
  uint32_t surcharge_;
  Machine machine_;
  std::vector<LabelInfo> labels_;
  std::array<LabelSet, 64> parents_wanting_{};  // by the bit of an argument's label
  LabelSet joining_labels_ = 0;
  LabelSet inner_labels_ = 0;
  std::deque<Entry> entries_;
  std::vector<Compiled> compiled_;  // by quantifier

  std::vector<Entry*> enabled_;
  uint32_t next_enabled_ = 0;
  uint32_t next_matchable_ = 0;
  std::vector<Change> changes_;
  uint32_t next_change_ = 0;
  std::vector<Node> candidates_;
  uint32_t next_candidate_ = 0;

  std::vector<Change> batch_;
  std::vector<Node> touched_;
  std::vector<uint32_t> stamps_;
  uint32_t stamp_ = 0;
};

}  // namespace herbrand::quant
