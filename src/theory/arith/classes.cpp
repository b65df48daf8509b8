#include "theory/arith/classes.hpp"

#include <algorithm>

namespace herbrand::arith {

namespace {

using Keyed = std::vector<std::pair<uint64_t, Node>>;

// Calls `visit` on each run of two or more nodes with one key.
template <class Visit>
void for_each_run(Keyed& keyed, Visit&& visit) {
  std::ranges::sort(keyed);
  for (size_t begin = 0, end = 0; begin < keyed.size(); begin = end) {
    while (end < keyed.size() && keyed[end].first == keyed[begin].first) ++end;
    if (end - begin < 2) continue;
    Classes::Group run;
    for (size_t at = begin; at < end; ++at) run.push_back(keyed[at].second);
    visit(std::move(run));
  }
}

}  // namespace

void Classes::make_room() {
  if (is_attached_.size() >= egraph_.size()) return;
  is_attached_.resize(egraph_.size() * 2, 0);
  delegates_.resize(is_attached_.size());
  implied_equal_.resize(is_attached_.size());
}

void Classes::attach(Node node) {
  if (is_attached(node)) return;
  make_room();
  context_.trail.set(is_attached_, node.id, 1);
  context_.trail.push_back(attached_, node);
  const Var var = context_.linearizer.affine(node).var;
  if (var != kNoVar && Linearizer::is_linear(egraph_.kind(node))) attach_originals(var);
  if (const Node other = delegate(node)) {
    tie(node, other);
  } else {
    context_.trail.set(delegates_, egraph_.root(node).id, node);
    if (is_fixed(node)) offer_fixed(node);
  }
}

void Classes::attach_originals(Var var) {
  if (!context_.simplex.is_slack(var)) {
    attach(context_.linearizer.nodes_of(var)[0]);
    return;
  }
  // By index, since attaching can make slacks.
  for (size_t at = 0; at < context_.simplex.definition(var).size(); ++at) {
    attach_originals(context_.simplex.definition(var)[at].var);
  }
}

void Classes::merge(Node root, Node absorbed) {
  if (absorbed.id >= delegates_.size() || !delegates_[absorbed.id]) return;
  make_room();
  const Node newcomer = delegates_[absorbed.id];
  const Node resident = delegates_[root.id];
  // A numeral is the best delegate: a tie to it is a bound and needs no row.
  if (!resident || egraph_.kind(newcomer) == Kind::Numeral) context_.trail.set(delegates_, root.id, newcomer);
  if (!resident) return;
  const auto [a, b] = egraph_.last_edge();
  if (implied_equal_[a.id] == b || implied_equal_[b.id] == a) return;
  // Unless the class has a numeral, the two nodes that were found equal are the best to tie: they have the shortest
  // explanation, and the same slack on every branch.
  if (is_attached(a) && is_attached(b) && !egraph_.value(root)) {
    tie(a, b);
  } else {
    tie(resident, newcomer);
  }
}

void Classes::tie(Node a, Node b) {
  if (b < a) std::swap(a, b);
  const auto [place, is_new] = differences_.try_emplace(pair_key(a.id, b.id));
  if (is_new) place.value() = context_.linearizer.difference(egraph_.term(a), egraph_.term(b));
  context_.simplex.assert_zero(place->second, Reason::equality(a, b));
}

bool Classes::is_fixed(Node node) {
  const Var var = context_.linearizer.affine(node).var;
  return var == kNoVar || context_.bounds.is_fixed(var);
}

Rational Classes::fixed_value(Node node) {
  const auto& [var, scale, offset] = context_.linearizer.affine(node);
  return var == kNoVar ? offset : scale * context_.bounds.value(var, kLower).real + offset;
}

void Classes::merge_fixed(Var var) {
  for (const Node node : context_.linearizer.nodes_of(var)) {
    context_.budget.charge();
    if (!is_attached(node)) continue;
    const Node root = egraph_.root(node);
    if (!egraph_.value(root) && egraph_.is_shared(root)) offer_fixed(node);
  }
}

void Classes::offer_fixed(Node node) {
  const Rational value = fixed_value(node);
  Node& other = fixed_[hash_step(value.hash(), egraph_.sort(node).id)];
  if (!other || !is_attached(other) || !is_fixed(other) || egraph_.sort(other) != egraph_.sort(node) ||
      fixed_value(other) != value) {
    other = node;
    return;
  }
  if (egraph_.are_equal(node, other)) return;
  reasons_.clear();
  for (const Node end : {node, other}) {
    if (const Var var = context_.linearizer.affine(end).var; var != kNoVar) context_.bounds.append_both(var, reasons_);
  }
  imply_equal(node, other);
}

void Classes::imply_equal(Node a, Node b) {
  ++implied_count_;
  context_.trail.set(implied_equal_, a.id, b);
  context_.host.merge(a, b, context_.theory, context_.bounds.to_cookie(context_.bounds.all(reasons_)));
}

std::vector<Classes::Group> Classes::coincidences(bool only_shared) {
  context_.budget.charge(attached_.size() * 6);
  Keyed keyed;
  for (const Node node : attached_) {
    if (delegate(node) != node || (only_shared && !egraph_.is_shared(egraph_.root(node)))) continue;
    keyed.emplace_back(hash_step(context_.value(node).hash(), egraph_.sort(node).id), node);
  }
  std::vector<Group> groups;
  for_each_run(keyed, [&](Group run) {
    // Different values can have one hash.
    while (run.size() >= 2) {
      const Sort sort = egraph_.sort(run[0]);
      const Delta value = context_.value(run[0]);
      Group group;
      std::erase_if(run, [&](Node node) {
        if (egraph_.sort(node) != sort || context_.value(node) != value) return false;
        group.push_back(node);
        return true;
      });
      if (group.size() >= 2) groups.push_back(std::move(group));
    }
  });
  std::ranges::sort(groups, {}, [](const Group& group) { return group[0]; });
  return groups;
}

// Leaves a - b in `form_`, in terms of non-basic variables and without its constant. `b` may be none.
void Classes::express(Node a, Node b) {
  for (const Node node : {a, b}) {
    if (!node) continue;
    const auto& [var, scale, offset] = context_.linearizer.affine(node);
    if (var != kNoVar) context_.simplex.add_nonbasic(sum_, var, node == a ? scale : -scale);
  }
  sum_.take(form_);
  context_.budget.charge(4 + form_.size());
}

bool Classes::merge_implied() {
  const auto is_shared = [&](Node node) { return egraph_.is_shared(egraph_.root(node)); };
  if (std::ranges::none_of(attached_, is_shared)) return false;
  std::vector<Group> groups = coincidences(false);
  std::erase_if(groups, [&](const Group& group) { return std::ranges::none_of(group, is_shared); });
  if (groups.empty()) return false;
  context_.simplex.pivot_out_fixed();
  bool merged = false;
  for (const Group& group : groups) merged = merge_implied(group) || merged;
  return merged;
}

// Nodes of one value are equal in every solution if their rows differ only in fixed variables.
bool Classes::merge_implied(const Group& group) {
  Bounds& bounds = context_.bounds;
  const auto is_fixed_var = [&](const Monomial& monomial) { return bounds.is_fixed(monomial.var); };
  Keyed keyed;
  for (const Node node : group) {
    express(node, Node());
    uint64_t hash = 0;
    for (const Monomial& part : form_) {
      if (!is_fixed_var(part)) hash = hash_step(hash + part.var, part.coefficient.hash());
    }
    keyed.emplace_back(hash, node);
  }
  bool merged = false;
  for_each_run(keyed, [&](const Group& run) {
    const auto shared = std::ranges::find_if(run, [&](Node node) { return egraph_.is_shared(egraph_.root(node)); });
    if (shared == run.end()) return;
    for (const Node node : run) {
      if (node == *shared) continue;
      express(node, *shared);
      if (!std::ranges::all_of(form_, is_fixed_var)) continue;
      reasons_.clear();
      for (const Monomial& part : form_) bounds.append_both(part.var, reasons_);
      imply_equal(node, *shared);
      merged = true;
    }
  });
  return merged;
}

}  // namespace herbrand::arith
