#include "proof/lemma/combination.hpp"

#include <algorithm>

namespace herbrand::proof::lemma {
namespace {

class Combination {
 public:
  Combination(Context& context, Search& search, const Closure& closure, Arithmetic& arithmetic)
      : context_(context), terms_(context.terms), search_(search), closure_(closure), arithmetic_(arithmetic) {}

  bool run();

 private:
  using Node = Closure::Node;
  using Keyed = std::vector<std::pair<uint64_t, Node>>;

  [[nodiscard]] bool is_number(Node node) const { return is_numeric(terms_.sort(closure_.term(node))); }
  uint64_t key(Node node);
  void suggest(Node a, Node b);
  void compare_applications();
  void compare_arguments(Term distinct);

  Context& context_;
  TermStore& terms_;
  Search& search_;
  const Closure& closure_;
  Arithmetic& arithmetic_;
  bool has_suggested_ = false;
};

// Nodes that are equal in the model have one key. A collision only costs a useless suggestion.
uint64_t Combination::key(Node node) {
  if (!is_number(node)) return hash_step(1, closure_.root(node));
  const Value value = arithmetic_.value(closure_.term(node));
  return hash_step(hash_step(terms_.sort(closure_.term(node)).id, value.real.hash()), value.tiny.hash());
}

void Combination::suggest(Node a, Node b) {
  const Term s = closure_.term(a);
  const Term t = closure_.term(b);
  if (closure_.root(a) == closure_.root(b) || !is_number(a) || terms_.sort(s) != terms_.sort(t)) return;
  const Term equality = context_.ordered_equality(s, t);
  if (search_.value(equality) != Truth::Unknown) return;
  search_.suggest(equality);
  has_suggested_ = true;
}

void Combination::compare_applications() {
  Keyed applications;
  for (Node node = 0; node < closure_.size(); ++node) {
    const Term term = closure_.term(node);
    const auto args = closure_.args(node);
    if (is_linear_operator(terms_, term) || std::ranges::none_of(args, [&](Node arg) { return is_number(arg); })) {
      continue;
    }
    uint64_t hash = pair_key(terms_.payload(term), static_cast<uint32_t>(terms_.kind(term)));
    for (const Node arg : args) hash = hash_step(hash, key(arg));
    applications.emplace_back(hash, node);
  }
  std::sort(applications.begin(), applications.end());
  for (size_t i = 1; i < applications.size(); ++i) {
    const Node a = applications[i - 1].second;
    const Node b = applications[i].second;
    if (applications[i - 1].first != applications[i].first || !closure_.have_same_operator(a, b)) continue;
    if (key(a) == key(b)) continue;
    for (size_t at = 0; at < closure_.args(a).size(); ++at) suggest(closure_.args(a)[at], closure_.args(b)[at]);
  }
}

void Combination::compare_arguments(Term distinct) {
  Keyed args;
  for (const Term arg : terms_.args(distinct)) {
    const Node node = closure_.node(arg);
    if (node != kAbsent && is_number(node)) args.emplace_back(key(node), node);
  }
  std::sort(args.begin(), args.end());
  for (size_t i = 1; i < args.size(); ++i) {
    if (args[i - 1].first == args[i].first) suggest(args[i - 1].second, args[i].second);
  }
}

bool Combination::run() {
  context_.spend(2 * closure_.size());
  compare_applications();
  for (const auto& [atom, holds, rank] : search_.assignments()) {
    if (holds && terms_.kind(atom) == Kind::Distinct) compare_arguments(atom);
  }
  return has_suggested_;
}

}  // namespace

bool suggest_equalities(Context& context, Search& search, const Closure& closure, Arithmetic& arithmetic) {
  return Combination(context, search, closure, arithmetic).run();
}

}  // namespace herbrand::proof::lemma
