#include "quant/trigger/matcher.hpp"

#include <algorithm>
#include <bit>

#include "util/options.hpp"

namespace herbrand::quant {

Matcher::Matcher(const Context& context, uint32_t surcharge)
    : context_(context), egraph_(context.egraph), surcharge_(surcharge), machine_(context, surcharge) {}

Matcher::LabelInfo& Matcher::info(Label label) {
  if (label.id >= labels_.size()) labels_.resize(egraph_.label_count());
  return labels_[label.id];
}

void Matcher::add(Quantifier& quantifier, const std::vector<Trigger>& triggers) {
  if (compiled_.size() <= quantifier.id) compiled_.resize(quantifier.id + 1);
  Compiled& compiled = compiled_[quantifier.id];
  std::vector<Occurrence> occurrences;
  for (const Trigger& trigger : triggers) {
    occurrences.clear();
    const uint32_t allowance = trigger.size() > 1 ? context_.options.free_joins : UINT32_MAX;
    Entry& entry = entries_.emplace_back(Entry{{&quantifier, allowance}, trigger});
    compiled.entries.push_back(&entry);
    for (size_t first = 0; first < trigger.size(); ++first) {
      const Program program = compile(context_, entry, trigger, first);
      const Label label = egraph_.label_of(trigger[first]);
      const uint32_t arity = context_.terms.arity(trigger[first]);
      auto& trees = info(label).trees;
      auto tree = std::ranges::find(trees, arity, &std::pair<uint32_t, CodeTree>::first);
      if (tree == trees.end()) tree = trees.insert(tree, {arity, {}});
      machine_.insert(tree->second, program);
      index_pattern(trigger[first], 0, occurrences, compiled);
    }
    for (const Occurrence& own : occurrences) {
      for (const Occurrence& other : occurrences) {
        if (&own == &other || own.variable != other.variable) continue;
        info(own.parent).arguments[own.position].partners |= label_bit(other.parent);
        joining_labels_ |= label_bit(own.parent);
      }
    }
  }
}

void Matcher::index_pattern(Term pattern, uint32_t depth, std::vector<Occurrence>& occurrences, Compiled& compiled) {
  const TermStore& terms = context_.terms;
  const Label label = egraph_.label_of(pattern);
  const Terms args = terms.args(pattern);
  info(label).deepest_use = std::max(info(label).deepest_use, depth);
  if (info(label).arguments.size() < args.size()) info(label).arguments.resize(args.size());
  for (uint32_t i = 0; i < args.size(); ++i) {
    const bool is_variable = terms.kind(args[i]) == Kind::Var;
    for (uint32_t swapped = 0; swapped < (is_symmetric(terms, pattern) ? 2 : 1); ++swapped) {
      if (is_variable) {
        occurrences.push_back({terms.payload(args[i]), label, i ^ swapped});
        continue;
      }
      const Label below = egraph_.label_of(args[i]);
      info(label).arguments[i ^ swapped].members |= label_bit(below);
      parents_wanting_[below.id % 64] |= label_bit(label);
      inner_labels_ |= label_bit(below);
    }
    if (terms.is_closed(args[i])) {
      compiled.closed_terms.push_back(args[i]);
    } else if (!is_variable) {
      index_pattern(args[i], depth + 1, occurrences, compiled);
    }
  }
}

void Matcher::enable(const Quantifier& quantifier) {
  const Compiled& compiled = compiled_[quantifier.id];
  for (const Term term : compiled.closed_terms) context_.ground.introduce(term, quantifier.generation, false);
  if (next_matchable_ == 0) return;
  for (Entry* entry : compiled.entries) context_.trail.push_back(enabled_, entry);
}

uint32_t Matcher::renewal_price(const TriggerState& trigger) const {
  if (trigger.matches < trigger.allowance) return UINT32_MAX;
  return surcharge_ + 2 + std::bit_width(trigger.allowance / context_.options.free_joins);
}

uint32_t Matcher::renewal_price() const {
  uint32_t lowest = UINT32_MAX;
  context_.budget.charge(machine_.exhausted().size());
  for (const TriggerState* trigger : machine_.exhausted()) lowest = std::min(lowest, renewal_price(*trigger));
  return lowest;
}

void Matcher::renew(uint32_t price) {
  for (TriggerState* trigger : machine_.exhausted()) {
    if (renewal_price(*trigger) > price) continue;
    context_.trail.set(trigger->allowance, 4 * trigger->allowance);
    context_.trail.push_back(enabled_, static_cast<Entry*>(trigger));
  }
}

void Matcher::before_merge(Node root, Node absorbed) {
  if (next_matchable_ == 0) return;
  // A new join has a parent on either side, so it is enough to look from one.
  const bool from_root = egraph_.parents(root).size() < egraph_.parents(absorbed).size();
  note_change(absorbed, root, !from_root);
  note_change(root, absorbed, from_root);
}

void Matcher::note_change(Node side, Node other, bool with_partners) {
  const LabelSet parents = egraph_.parent_labels(side);
  if (parents == 0) return;
  LabelSet members = 0;
  for (LabelSet rest = egraph_.member_labels(other) & inner_labels_; rest != 0; rest &= rest - 1) {
    if ((parents_wanting_[std::countr_zero(rest)] & parents) != 0) members |= rest & -rest;
  }
  const LabelSet partners =
      with_partners && (parents & joining_labels_) != 0 ? egraph_.parent_labels(other) & joining_labels_ : 0;
  if (members == 0 && partners == 0) return;
  context_.trail.push_back(changes_, {side, static_cast<uint32_t>(egraph_.parents(side).size()), members, partners});
}

void Matcher::touch_parents(const Change& change) {
  const Node root = egraph_.root(change.node);
  context_.budget.charge(2 + change.parent_count);
  for (const Node parent : egraph_.parents(change.node).first(change.parent_count)) {
    const Label label = egraph_.label(parent);
    if (label.id >= labels_.size() || stamps_[parent.id] == stamp_ || !egraph_.is_canonical(parent)) continue;
    const std::vector<ArgumentFilter>& filters = labels_[label.id].arguments;
    const Nodes args = egraph_.args(parent);
    for (size_t i = 0; i < std::min(filters.size(), args.size()); ++i) {
      const bool is_wanted = ((filters[i].members & change.members) | (filters[i].partners & change.partners)) != 0;
      if (!is_wanted || egraph_.root(args[i]) != root) continue;
      stamps_[parent.id] = stamp_;
      touched_.push_back(parent);
      break;
    }
  }
}

// Climbs from the merges one level at a time, as far as any trigger is deep.
void Matcher::collect_candidates() {
  const Nodes fresh = egraph_.matchable_nodes().subspan(next_matchable_);
  if (fresh.empty() && next_change_ == changes_.size()) return;
  Trail& trail = context_.trail;
  trail.record<&Matcher::shrink_candidates>(this, candidates_.size());
  stamps_.resize(egraph_.size());
  ++stamp_;
  const auto has_triggers = [&](Node node) {
    return egraph_.label(node).id < labels_.size() && !labels_[egraph_.label(node).id].trees.empty();
  };
  batch_.assign(changes_.begin() + next_change_, changes_.end());
  for (uint32_t height = 0; !batch_.empty(); ++height) {
    touched_.clear();
    std::ranges::sort(batch_, {}, [](const Change& change) { return pair_key(change.node.id, change.parent_count); });
    for (size_t i = 0; i < batch_.size(); ++i) {
      if (i + 1 < batch_.size() && batch_[i + 1].node == batch_[i].node) {
        batch_[i + 1].members |= batch_[i].members;
        batch_[i + 1].partners |= batch_[i].partners;
      } else {
        touch_parents(batch_[i]);
      }
    }
    batch_.clear();
    for (const Node node : touched_) {
      if (has_triggers(node) && egraph_.is_matchable(node)) candidates_.push_back(node);
      if (labels_[egraph_.label(node).id].deepest_use <= height) continue;
      const Node root = egraph_.root(node);
      batch_.push_back({root, static_cast<uint32_t>(egraph_.parents(root).size()), label_bit(egraph_.label(node)), 0});
    }
  }
  context_.budget.charge(fresh.size());
  for (const Node node : fresh) {
    if (has_triggers(node) && stamps_[node.id] != stamp_) candidates_.push_back(node);
  }
  trail.set(next_change_, changes_.size());
  trail.set(next_matchable_, egraph_.matchable_nodes().size());
}

void Matcher::match_enabled() {
  if (next_enabled_ == enabled_.size()) return;
  uint32_t next = next_enabled_;
  do {
    Entry& entry = *enabled_[next];
    const Nodes nodes = egraph_.active_with(egraph_.label_of(entry.parts[0]));
    context_.budget.charge(2 + nodes.size());
    for (const Node node : nodes) {
      if (!egraph_.is_matchable(node) || !egraph_.is_canonical(node)) continue;
      if (entry.alone.empty()) machine_.insert(entry.alone, compile(context_, entry, entry.parts, 0));
      if (egraph_.args(node).size() == context_.terms.arity(entry.parts[0])) machine_.run(entry.alone, node);
    }
  } while (++next < enabled_.size() && !context_.budget.slice_over());
  context_.trail.set(next_enabled_, next);
}

void Matcher::match() {
  match_enabled();
  collect_candidates();
  if (next_candidate_ == candidates_.size()) return;
  uint32_t next = next_candidate_;
  do {
    const Node node = candidates_[next];
    context_.budget.charge(3);
    if (!egraph_.is_canonical(node)) continue;
    for (const auto& [arity, tree] : labels_[egraph_.label(node).id].trees) {
      if (arity == egraph_.args(node).size()) machine_.run(tree, node);
    }
  } while (++next < candidates_.size() && !context_.budget.slice_over());
  context_.trail.set(next_candidate_, next);
}

}  // namespace herbrand::quant
