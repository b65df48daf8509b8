#include "theory/datatype/datatypes.hpp"

#include <algorithm>

#include "term/cardinality.hpp"
#include "theory/class_lists.hpp"
#include "theory/datatype/cycle_finder.hpp"
#include "theory/inferences.hpp"

namespace herbrand {
namespace {

class Datatypes final : public Theory {
 public:
  explicit Datatypes(TheoryHost& host)
      : host_(host),
        terms_(host.environment().terms),
        budget_(host.environment().budget),
        egraph_(host.egraph()),
        trail_(host.trail()),
        cardinalities_(terms_, budget_),
        inferences_(host, *this),
        inspectors_(trail_),
        cycle_finder_(terms_, egraph_, cardinalities_, budget_) {}

  void activate(Node node) override;
  void assign(Term atom, Lit lit) override;
  void merge(Node root, Node absorbed) override;
  void propagate() override { settle(); }
  Verdict final_check() override;
  void explain(uint32_t cookie, Explanation& out) override { inferences_.explain(cookie, out); }
  void report(Statistics& statistics) const override;

 private:
  [[nodiscard]] Symbol symbol(Node node) const { return terms_.symbol(egraph_.term(node)); }
  [[nodiscard]] const std::vector<Symbol>& constructors(Node node) const {
    return terms_.info(egraph_.sort(node)).constructors;
  }

  void inspect(Node inspector, Node constructor);
  void inspect_all(Node root, Node constructor);
  void unify(Node a, Node b);
  bool settle();
  bool deduce_constructor(Node root);
  Node read_testers(Node root);
  void expand(Node node, Symbol constructor, Inferences::Reasons reasons);
  void split(Node root);
  [[nodiscard]] bool is_ruled_out(Node root, Symbol constructor) const;
  const std::vector<Symbol>& splitting_order(Sort sort);

  TheoryHost& host_;
  TermStore& terms_;
  Budget& budget_;
  EGraph& egraph_;
  Trail& trail_;
  Cardinalities cardinalities_;
  Inferences inferences_;
  ClassLists inspectors_;  // the selectors and testers applied to each class that has no constructor
  CycleFinder cycle_finder_;

  std::vector<Node> recursive_;   // active constructors of recursive sorts
  std::vector<Node> splittable_;  // nodes whose class must get a constructor
  uint32_t first_unsplit_ = 0;
  std::vector<Node> changed_;  // nodes whose class may have only one constructor left
  uint32_t next_changed_ = 0;

  HashMap<uint64_t, Term> expansions_;
  HashMap<Sort, std::vector<Symbol>> splitting_orders_;
  std::vector<uint64_t> settled_in_;  // by root, the last pass of `settle` that looked at it
  uint64_t pass_ = 0;
  std::vector<Node> false_testers_;  // by position of the constructor, as `read_testers` found them
  uint64_t expansion_count_ = 0;
  uint64_t split_count_ = 0;
  uint64_t cycle_count_ = 0;
};

void Datatypes::activate(Node node) {
  const Kind kind = egraph_.kind(node);
  const Sort sort = egraph_.sort(node);
  if (kind == Kind::Construct) {
    if (cardinalities_.is_recursive(sort) && !egraph_.args(node).empty()) trail_.push_back(recursive_, node);
    return;
  }
  if (terms_.kind(sort) == SortKind::Datatype && !cardinalities_.is_infinite(sort)) trail_.push_back(splittable_, node);
  if (kind != Kind::Field && kind != Kind::Test) return;
  const Node root = egraph_.root(egraph_.arg(node, 0));
  if (const Node constructor = egraph_.constructor(root)) return inspect(node, constructor);
  if (!inspectors_.first(root)) {
    const bool is_record = constructors(root).size() == 1;
    trail_.push_back(is_record ? changed_ : splittable_, root);
  }
  inspectors_.add(root, node);
}

void Datatypes::assign(Term atom, Lit /*lit*/) {
  if (terms_.kind(atom) == Kind::Test) trail_.push_back(changed_, egraph_.node(terms_.arg(atom, 0)));
}

void Datatypes::merge(Node root, Node absorbed) {
  const Node kept = egraph_.constructor(root);
  const Node lost = egraph_.constructor(absorbed);
  if (!kept) {
    if (inspectors_.first(root) && inspectors_.first(absorbed)) trail_.push_back(changed_, root);
    inspectors_.join(root, absorbed);
  } else if (!lost) {
    inspect_all(absorbed, kept);
  } else if (kept == lost) {
    inspect_all(root, kept);
  } else {
    unify(kept, lost);
  }
}

void Datatypes::inspect(Node inspector, Node constructor) {
  const NodePair reason{egraph_.arg(inspector, 0), constructor};
  if (egraph_.kind(inspector) == Kind::Test) {
    return inferences_.merge(inspector, symbol(inspector) == symbol(constructor) ? kTrueNode : kFalseNode, reason);
  }
  const SymbolInfo& selector = terms_.info(symbol(inspector));
  if (selector.constructor == symbol(constructor)) {
    inferences_.merge(inspector, egraph_.arg(constructor, selector.position), reason);
  }
}

void Datatypes::inspect_all(Node root, Node constructor) {
  for (const Node inspector : inspectors_.of(root)) {
    budget_.charge(2);
    inspect(inspector, constructor);
  }
}

void Datatypes::unify(Node a, Node b) {
  const NodePair reason{a, b};
  if (symbol(a) != symbol(b)) return inferences_.conflict({&reason, 1});
  budget_.charge(egraph_.args(a).size());
  for (size_t i = 0; i < egraph_.args(a).size(); ++i) inferences_.merge(egraph_.arg(a, i), egraph_.arg(b, i), reason);
}

// Gives constructors to the classes that have no choice. Waiting until congruence is done spares most records their
// expansion, as by then they equal a constructor or each other.
bool Datatypes::settle() {
  if (inferences_.flush()) return true;
  if (next_changed_ == changed_.size()) return false;
  settled_in_.resize(egraph_.size());
  ++pass_;
  bool progress = false;
  for (size_t i = next_changed_; i < changed_.size(); ++i) {
    budget_.charge();
    const Node root = egraph_.root(changed_[i]);
    if (egraph_.constructor(root) || std::exchange(settled_in_[root.id], pass_) == pass_) continue;
    progress |= deduce_constructor(root);
  }
  trail_.set(next_changed_, changed_.size());
  return progress;
}

bool Datatypes::deduce_constructor(Node root) {
  const std::vector<Symbol>& candidates = constructors(root);
  const Node inspector = inspectors_.first(root);
  // The argument of a selector is the member for which one of the fields has a term already.
  const Node subject = inspector ? egraph_.arg(inspector, 0) : root;
  if (candidates.size() == 1) {
    expand(subject, candidates[0], {});
    return true;
  }
  if (const Node tester = read_testers(root)) {
    const NodePair reason{tester, kTrueNode};
    expand(egraph_.arg(tester, 0), symbol(tester), {&reason, 1});
    return true;
  }
  if (std::ranges::count(false_testers_, Node()) > 1) return false;
  std::vector<NodePair> reasons;
  Symbol remaining;
  for (size_t i = 0; i < candidates.size(); ++i) {
    if (const Node tester = false_testers_[i]) {
      reasons.push_back({tester, kFalseNode});
      reasons.push_back({egraph_.arg(tester, 0), subject});
    } else {
      remaining = candidates[i];
    }
  }
  if (remaining) {
    expand(subject, remaining, reasons);
  } else {
    inferences_.conflict(reasons);
  }
  return true;
}

// Returns a true tester of the class, or else fills `false_testers_`.
Node Datatypes::read_testers(Node root) {
  false_testers_.assign(constructors(root).size(), Node());
  budget_.charge(1 + false_testers_.size() / 8);
  for (const Node inspector : inspectors_.of(root)) {
    budget_.charge();
    if (egraph_.kind(inspector) != Kind::Test) continue;
    if (egraph_.are_equal(inspector, kTrueNode)) return inspector;
    if (egraph_.are_equal(inspector, kFalseNode)) false_testers_[terms_.info(symbol(inspector)).position] = inspector;
  }
  return {};
}

void Datatypes::expand(Node node, Symbol constructor, Inferences::Reasons reasons) {
  ++expansion_count_;
  Term& expansion = expansions_[pair_key(node.id, constructor.id)];
  if (!expansion) {
    std::vector<Term> fields;
    for (const Symbol selector : terms_.info(constructor).selectors) {
      fields.push_back(terms_.apply(selector, {egraph_.term(node)}));
    }
    expansion = terms_.apply(constructor, fields);
    budget_.charge(5 + 5 * fields.size());
  }
  inferences_.merge(node, expansion, reasons);
}

Verdict Datatypes::final_check() {
  if (settle()) return Verdict::Changed;
  if (const std::vector<NodePair> cycle = cycle_finder_.find(recursive_); !cycle.empty()) {
    ++cycle_count_;
    inferences_.conflict(cycle);
    return Verdict::Changed;
  }
  uint32_t first = first_unsplit_;
  while (first < splittable_.size() && egraph_.constructor(egraph_.root(splittable_[first]))) ++first;
  budget_.charge(splittable_.size() - first_unsplit_);
  trail_.set(first_unsplit_, first);
  if (first == splittable_.size()) return Verdict::Consistent;

  settled_in_.resize(egraph_.size());
  ++pass_;
  for (size_t i = first; i < splittable_.size(); ++i) {
    const Node root = egraph_.root(splittable_[i]);
    if (egraph_.constructor(root) || std::exchange(settled_in_[root.id], pass_) == pass_) continue;
    if (!deduce_constructor(root)) split(root);
  }
  return Verdict::Changed;
}

// `false_testers_` must describe the class.
void Datatypes::split(Node root) {
  ++split_count_;
  Symbol choice;
  for (const Symbol constructor : splitting_order(egraph_.sort(root))) {
    budget_.charge(4);
    if (false_testers_[terms_.info(constructor).position]) continue;
    choice = constructor;
    if (!is_ruled_out(root, constructor)) break;
  }
  const Node inspector = inspectors_.first(root);
  host_.split(terms_.test(choice, egraph_.term(inspector ? egraph_.arg(inspector, 0) : root)));
}

// Whether the constructor is a constant that the class is known to differ from.
bool Datatypes::is_ruled_out(Node root, Symbol constructor) const {
  if (!terms_.info(constructor).domain.empty()) return false;
  const Node constant = egraph_.node(terms_.apply(constructor));
  return constant && egraph_.is_active(constant) && egraph_.are_disequal(root, constant);
}

// Those with the fewest recursive fields first, so that the first guess ends the unfolding.
const std::vector<Symbol>& Datatypes::splitting_order(Sort sort) {
  std::vector<Symbol>& order = splitting_orders_[sort];
  if (order.empty()) {
    order = terms_.info(sort).constructors;
    std::ranges::stable_sort(order, {}, [&](Symbol constructor) {
      return std::ranges::count_if(terms_.info(constructor).domain,
                                   [&](Sort field) { return cardinalities_.is_recursive(field); });
    });
  }
  return order;
}

void Datatypes::report(Statistics& statistics) const {
  statistics["datatype.expansions"] += expansion_count_;
  statistics["datatype.splits"] += split_count_;
  statistics["datatype.cycles"] += cycle_count_;
}

}  // namespace

std::unique_ptr<Theory> make_datatype_theory(TheoryHost& host) { return std::make_unique<Datatypes>(host); }

}  // namespace herbrand
