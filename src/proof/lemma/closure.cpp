#include "proof/lemma/closure.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "proof/lemma/polynomial.hpp"

namespace herbrand::proof::lemma {
namespace {

bool is_application(const TermStore& terms, Term term) {
  switch (terms.kind(term)) {
    case Kind::Not:
    case Kind::And:
    case Kind::Or:
    case Kind::Eq:
    case Kind::Distinct:
    case Kind::Le:
    case Kind::Forall:
    case Kind::Lambda:
    case Kind::Closure: return false;
    case Kind::Ite: return terms.sort(term) != kBool;
    case Kind::Written: return notation_of(terms, term) == Notation::Minus;
    default: return terms.arity(term) > 0;
  }
}

bool is_wide_distinct(const TermStore& terms, const Search::Assignment& assignment) {
  return terms.kind(assignment.atom) == Kind::Distinct && assignment.value &&
         terms.arity(assignment.atom) > kWidestUnfoldedDistinct;
}

}  // namespace

void Closure::clear(uint32_t allowance) {
  numbers_.clear();
  nodes_.clear();
  arguments_.clear();
  allowance_ = allowance;
  stamp_ = 0;
}

Closure::Node Closure::add(Term term, uint32_t distance) {
  const Node known = numbers_.find(term);
  if (known != kAbsent) {
    nodes_[known].distance = std::min(nodes_[known].distance, distance);
    return known;
  }
  nodes_.push_back({distance, is_application(terms_, term)});
  return numbers_.add(term);
}

void Closure::add_nodes() {
  is_cut_short_ = false;
  for (const Search::Assignment& assignment : search_.assignments()) {
    const auto [atom, value, rank] = assignment;
    if (is_wide_distinct(terms_, assignment) && context_.horizon < rank + 2) {
      is_cut_short_ = true;
    } else if (terms_.kind(atom) == Kind::Eq || is_order(terms_, atom) || is_wide_distinct(terms_, assignment)) {
      for (const Term side : terms_.args(atom)) add(side, rank);
    } else if (is_application(terms_, atom)) {
      add(atom, rank);
    }
  }
  for (Node node = 0; node < size(); ++node) {
    if (!nodes_[node].is_openable) continue;
    if (distance(node) > context_.horizon + 1 && size() >= allowance_) {
      is_cut_short_ = true;
      continue;
    }
    const Terms parts = terms_.args(term(node));
    context_.spend(2 * parts.size());
    nodes_[node].is_openable = false;
    nodes_[node].first_arg = arguments_.size();
    nodes_[node].arity = parts.size();
    const uint32_t below = distance(node) + (is_linear_operator(terms_, term(node)) ? 0 : 1);
    for (const Term part : parts) {
      arguments_.push_back(add(part, below));
      nodes_[arguments_.back()].is_argument = true;
    }
  }
}

void Closure::merge(Node a, Node b, Cause cause, Term equality) {
  if (root(a) == root(b)) return;
  if (nodes_[root(a)].class_size > nodes_[root(b)].class_size) std::swap(a, b);
  Edge edge{b, cause, equality};
  for (Node at = a; at != kAbsent;) {
    std::swap(nodes_[at].edge, edge);
    at = std::exchange(edge.target, at);
  }
  const Node absorbed = root(a);
  const Node kept = root(b);
  for (Node at = absorbed; root(at) != kept; at = next(at)) nodes_[at].root = kept;
  nodes_[kept].class_size += nodes_[absorbed].class_size;
  std::swap(nodes_[kept].next, nodes_[absorbed].next);
}

void Closure::merge_formulas() {
  Node first[2] = {kAbsent, kAbsent};
  for (Node node = 0; node < size(); ++node) {
    if (!nodes_[node].is_argument || terms_.sort(term(node)) != kBool) continue;
    const Truth value = search_.value(term(node));
    if (value == Truth::Unknown) continue;
    Node& known = first[value == Truth::True ? 1 : 0];
    if (known == kAbsent) known = node;
    merge(node, known, Cause::SameValue);
  }
}

bool Closure::have_same_operator(Node a, Node b) const {
  const Term s = term(a);
  const Term t = term(b);
  return terms_.payload(s) == terms_.payload(t) && terms_.kind(s) == terms_.kind(t) &&
         terms_.sort(s) == terms_.sort(t) && terms_.arity(s) == terms_.arity(t);
}

// One pass. A merge outdates entries of the table, which the next pass makes up for.
bool Closure::merge_congruent() {
  context_.spend(size() + arguments_.size() / 2);
  table_.assign(std::bit_ceil(2 * size() + 1), kAbsent);
  const auto root_of = [&](Node node) { return root(node); };
  bool is_changed = false;
  for (Node node = size(); node-- > 0;) {
    uint64_t hash = terms_.payload(term(node));
    bool has_company = false;
    for (const Node arg : args(node)) {
      hash = hash_step(hash + 1, root(arg));
      has_company = has_company || next(arg) != arg;
    }
    if (!has_company) continue;
    for (;; ++hash) {
      Node& other = table_[hash & (table_.size() - 1)];
      if (other == kAbsent) other = node;
      if (!have_same_operator(node, other) || !std::ranges::equal(args(node), args(other), {}, root_of, root_of)) {
        continue;
      }
      is_changed = is_changed || root(node) != root(other);
      merge(node, other, Cause::Congruence);
      break;
    }
  }
  return is_changed;
}

Line Closure::close() {
  add_nodes();
  context_.spend(size() + search_.assignments().size());
  for (Node node = 0; node < size(); ++node) {
    Entry& entry = nodes_[node];
    entry.root = entry.next = node;
    entry.class_size = 1;
    entry.edge = {};
  }
  for (const auto& [atom, value, rank] : search_.assignments()) {
    if (!value || terms_.kind(atom) != Kind::Eq) continue;
    merge(node(terms_.arg(atom, 0)), node(terms_.arg(atom, 1)), Cause::Equality, atom);
  }
  merge_formulas();
  while (merge_congruent()) {
  }
  return find_conflict();
}

Line Closure::find_conflict() {
  Proof& proof = context_.proof;
  table_.assign(size(), kAbsent);
  for (const Search::Assignment& assignment : search_.assignments()) {
    const Term atom = assignment.atom;
    if (terms_.kind(atom) != Kind::Eq || assignment.value) continue;
    if (root(node(terms_.arg(atom, 0))) != root(node(terms_.arg(atom, 1)))) continue;
    chain_.start();
    derive(atom, chain_);
    chain_.conclude(atom);
    return chain_.finish();
  }
  for (Node node = 0; node < size(); ++node) {
    if (next(node) == node || terms_.sort(term(node)) != kBool) continue;
    const Truth value = search_.value(term(node));
    if (value == Truth::Unknown) continue;
    Node& other = table_[root(node)];
    if (other == kAbsent) other = node;
    if (search_.value(term(other)) == value) continue;
    const Term holding = term(value == Truth::True ? node : other);
    const Term failing = term(value == Truth::True ? other : node);
    const Term equality = proof.equality(holding, failing);
    return refute(proof.add("equiv_pos2", {proof.negation(equality), proof.negation(holding), failing}), equality);
  }
  for (const Search::Assignment& assignment : search_.assignments()) {
    if (!is_wide_distinct(terms_, assignment)) continue;
    if (const Line conflict = check_distinct(assignment.atom)) return conflict;
  }
  return {};
}

Line Closure::check_distinct(Term distinct) {
  Proof& proof = context_.proof;
  const Terms parts = terms_.args(distinct);
  context_.spend(parts.size());
  table_.assign(size(), kAbsent);
  for (uint32_t position = 0; position < parts.size(); ++position) {
    if (node(parts[position]) == kAbsent) continue;
    const uint32_t earlier = std::exchange(table_[root(node(parts[position]))], position);
    if (earlier == kAbsent) continue;
    const Term equality = proof.equality(parts[earlier], parts[position]);
    return refute(proof.add("distinct_pair", {proof.negation(distinct), proof.negation(equality)}, {},
                            {context_.integer(earlier), context_.integer(position)}),
                  equality);
  }
  return {};
}

// The line has the negated equality, and otherwise false literals.
Line Closure::refute(Line line, Term equality) {
  chain_.start();
  chain_.cite(line);
  derive(equality, chain_);
  const Term resolved = context_.proof.negation(equality);
  for (const Term literal : context_.proof.clause(line)) {
    if (literal != resolved) chain_.conclude(literal);
  }
  return chain_.finish();
}

void Closure::append_numeric_equalities(std::vector<Term>& out) {
  for (Node node = 0; node < size(); ++node) {
    const Edge& edge = nodes_[node].edge;
    if (edge.target == kAbsent || edge.cause != Cause::Congruence || !is_numeric(terms_.sort(term(node)))) continue;
    if (!is_linear_operator(terms_, term(node)))
      out.push_back(context_.ordered_equality(term(node), term(edge.target)));
  }
}

void Closure::find_path(Node from, Node to) {
  ++stamp_;
  for (Node at = to; at != kAbsent; at = nodes_[at].edge.target) nodes_[at].stamp = stamp_;
  path_.assign(1, from);
  while (nodes_[path_.back()].stamp != stamp_) path_.push_back(nodes_[path_.back()].edge.target);
  const Node meeting = path_.back();
  const size_t rise = path_.size();
  for (Node at = to; at != meeting; at = nodes_[at].edge.target) path_.push_back(at);
  std::reverse(path_.begin() + static_cast<ptrdiff_t>(rise), path_.end());
  context_.spend(4 * path_.size());
}

// The negation of an equality of the two, which is either assigned or becomes a goal.
Term Closure::link(Node a, Node b, Chain& chain) {
  const Edge& edge = nodes_[nodes_[a].edge.target == b ? a : b].edge;
  if ((edge.target == a || edge.target == b) && edge.cause == Cause::Equality) {
    const Term literal = context_.proof.negation(edge.equality);
    chain.conclude(literal);
    return literal;
  }
  const Term equality = context_.ordered_equality(term(a), term(b));
  if (chain.is_new(equality)) goals_.push_back(equality);
  return context_.proof.negation(equality);
}

void Closure::derive_edge(Term equality, Cause cause, Chain& chain) {
  const Term a = terms_.arg(equality, 0);
  const Term b = terms_.arg(equality, 1);
  if (cause == Cause::SameValue) {
    const bool holds = search_.value(a) == Truth::True;
    const Term sides[] = {context_.literal(a, !holds), context_.literal(b, !holds)};
    chain.cite(context_.proof.add(holds ? "equiv_neg1" : "equiv_neg2", {equality, sides[0], sides[1]}));
    for (const Term side : sides) chain.conclude(side);
    return;
  }
  context_.spend(6 * terms_.arity(a));
  for (size_t i = 0; i < terms_.arity(a); ++i) literals_.push_back(link(args(node(a))[i], args(node(b))[i], chain));
  literals_.push_back(equality);
  chain.cite(context_.proof.add("eq_congruent", literals_));
}

void Closure::derive(Term equality, Chain& chain) {
  goals_.assign(1, equality);
  for (size_t done = 0; done < goals_.size(); ++done) {
    const Term goal = goals_[done];
    const Node from = node(terms_.arg(goal, 0));
    const Node to = node(terms_.arg(goal, 1));
    if (from == to) {
      chain.cite(context_.proof.add("eq_reflexive", {goal}));
      continue;
    }
    find_path(from, to);
    literals_.clear();
    if (path_.size() == 2) {
      const Edge& edge = nodes_[nodes_[from].edge.target == to ? from : to].edge;
      if (edge.cause != Cause::Equality) {
        derive_edge(goal, edge.cause, chain);
        continue;
      }
      if (edge.equality == goal) {
        chain.conclude(context_.proof.negation(goal));
        continue;
      }
      // The equality is only turned round, but the rule wants two links.
      path_.push_back(to);
    }
    for (size_t i = 1; i < path_.size(); ++i) literals_.push_back(link(path_[i - 1], path_[i], chain));
    literals_.push_back(goal);
    chain.cite(context_.proof.add("eq_transitive", literals_));
  }
}

}  // namespace herbrand::proof::lemma
