#include "theory/lambda/functions.hpp"

#include <algorithm>

namespace herbrand {
namespace {

class FunctionTheory final : public Theory {
 public:
  explicit FunctionTheory(TheoryHost& host)
      : host_(host),
        terms_(host.environment().terms),
        rewriter_(host.environment().rewriter),
        budget_(host.environment().budget),
        egraph_(host.egraph()) {}

  void activate(Node node) override {
    if (egraph_.kind(node) == Kind::Lambda) host_.trail().push_back(functions_, node);
  }

  void assign(Term atom, Lit lit) override {
    if (lit.negative()) {
      host_.trail().push_back(unequal_, atom);
    } else {
      host_.require({terms_.negate(atom), rewriter_.pointwise_equal(terms_.arg(atom, 0), terms_.arg(atom, 1))});
    }
  }

  void merge(Node, Node) override {}
  void explain(uint32_t, Explanation&) override {}

  void propagate() override {
    if (witnessed_ == unequal_.size()) return;
    for (size_t i = witnessed_; i < unequal_.size(); ++i) require_difference(unequal_[i]);
    host_.trail().set(witnessed_, unequal_.size());
  }

  Verdict final_check() override { return Verdict::Consistent; }

  // One comparison for each application at a time, as each may settle many others.
  Verdict combine() override {
    if (functions_.empty()) return Verdict::Consistent;
    const uint64_t before = comparisons_;
    for (const std::vector<Node>& group : alike_applications()) {
      for (size_t i = 1; i < group.size(); ++i) {
        for (size_t j = 0; j < i && !compare(group[j], group[i]); ++j) continue;
      }
    }
    return comparisons_ > before ? Verdict::Changed : Verdict::Consistent;
  }

  void report(Statistics& statistics) const override {
    if (differences_.empty() && comparisons_ == 0) return;
    statistics["lambda.witnesses"] += differences_.size();
    statistics["lambda.comparisons"] += comparisons_;
  }

  [[nodiscard]] Terms witnesses_of(Term equality) const {
    const auto found = differences_.find(equality);
    return found == differences_.end() ? Terms() : found->second.witnesses;
  }

  void define_symbols(Model& model, Terms value_of_root) {
    if (functions_.empty()) return;
    for (const std::vector<Node>& group : alike_applications()) {
      const Symbol symbol = terms_.symbol(egraph_.term(group[0]));
      Term body = model.interpretation().body(symbol);
      for (const Node application : group) {
        const Term value = value_of_root[egraph_.root(application).id];
        if (!value) continue;
        body = body ? terms_.make(Kind::Ite, {recognize(application, value_of_root), value, body}) : value;
      }
      if (body) model.define(symbol, body);
    }
  }

 private:
  struct Difference {
    std::vector<Term> witnesses;
    Term results[2];  // of the two sides, at the witnesses
  };

  void require_difference(Term atom) {
    Difference& difference = differences_[atom];
    if (difference.witnesses.empty()) {
      for (const Sort sort : terms_.domain_of(terms_.sort(terms_.arg(atom, 0)))) {
        difference.witnesses.push_back(terms_.fresh_constant(SymbolKind::Skolem, "diff", sort));
      }
      for (const size_t side : {0, 1}) {
        difference.results[side] = rewriter_.call(terms_.arg(atom, side), difference.witnesses);
      }
    }
    const auto [left, right] = difference.results;
    host_.require({atom, terms_.negate(rewriter_.equal(left, right))});
    // The model needs their values, whatever the equality has been simplified to.
    for (const Term result : {left, right}) {
      if (terms_.sort(result) != kBool) {
        host_.activate(result);
      } else if (!terms_.is_atomic_value(result)) {
        host_.require({result, terms_.negate(result)});
      }
    }
    for (const Term witness : difference.witnesses) {
      if (terms_.sort(witness) == kBool) host_.require({witness, terms_.negate(witness)});
      if (terms_.sort(witness) != kBool && !terms_.is_function(terms_.sort(witness))) host_.activate(witness);
    }
  }

  // The applications that take functions, in groups of one symbol and equal other arguments.
  std::vector<std::vector<Node>> alike_applications() {
    std::vector<std::vector<Node>> groups;
    HashMap<std::vector<Node>, size_t> by_key;
    HashSet<Node> seen;
    for (const Node function : functions_) {
      if (egraph_.root(function) != function) continue;
      for (const Node parent : egraph_.parents(function)) {
        budget_.charge(8);
        if (egraph_.kind(parent) != Kind::Apply || !egraph_.is_canonical(parent)) continue;
        if (!egraph_.is_matchable(parent) || !seen.insert(parent).second) continue;
        std::vector<Node> key{Node(egraph_.label(parent).id)};
        for (const Node arg : egraph_.args(parent)) {
          if (!terms_.is_function(egraph_.sort(arg))) key.push_back(egraph_.root(arg));
        }
        const auto [entry, is_new] = by_key.try_emplace(std::move(key), groups.size());
        if (is_new) groups.emplace_back();
        groups[entry->second].push_back(parent);
      }
    }
    return groups;
  }

  // Returns whether it has asked the search to decide an equality.
  bool compare(Node a, Node b) {
    budget_.charge(2 + 3 * egraph_.args(a).size());
    if (egraph_.are_equal(a, b)) return false;
    Term open;
    for (size_t i = 0; i < egraph_.args(a).size(); ++i) {
      const Node left = egraph_.arg(a, i);
      const Node right = egraph_.arg(b, i);
      if (egraph_.are_disequal(left, right)) return false;
      if (!open && !egraph_.are_equal(left, right)) open = rewriter_.equal(egraph_.term(left), egraph_.term(right));
    }
    if (!open) return false;
    ++comparisons_;
    host_.split(terms_.negate(open));
    return true;
  }

  // None if it is a function, or the branch does not say.
  [[nodiscard]] Term value_of(Term term, Terms value_of_root) {
    if (terms_.is_atomic_value(term)) return term;
    if (terms_.sort(term) == kBool) return boolean(host_.value(host_.literal(term)) == Truth::True);
    const Node node = egraph_.node(term);
    return node && egraph_.is_active(node) ? value_of_root[egraph_.root(node).id] : Term();
  }

  // A condition on Var 0, Var 1 and so on that holds of the application's arguments, and not of those of another.
  Term recognize(Node application, Terms value_of_root) {
    std::vector<Term> conditions{kTrue};
    for (uint32_t i = 0; i < egraph_.args(application).size(); ++i) {
      const Node root = egraph_.root(egraph_.arg(application, i));
      const Term parameter = terms_.var(i, egraph_.sort(root));
      if (const Term value = value_of_root[root.id]) conditions.push_back(terms_.make(Kind::Eq, {parameter, value}));
      if (!terms_.is_function(egraph_.sort(root))) continue;
      for (const Node parent : egraph_.parents(root)) {
        budget_.charge(10);
        const auto difference = differences_.find(egraph_.term(parent));
        if (difference == differences_.end() || egraph_.root(parent) != kFalseNode) continue;
        const size_t side = egraph_.root(egraph_.arg(parent, 0)) == root ? 0 : 1;
        const Term result = value_of(difference->second.results[side], value_of_root);
        if (!result) continue;
        conditions.push_back(terms_.make(Kind::Eq, {terms_.call(parameter, difference->second.witnesses), result}));
      }
    }
    return rewriter_.rewrite(conditions.size() == 1 ? kTrue : terms_.make(Kind::And, conditions));
  }

  TheoryHost& host_;
  TermStore& terms_;
  Rewriter& rewriter_;
  Budget& budget_;
  const EGraph& egraph_;
  // These three follow the branch.
  std::vector<Node> functions_;
  std::vector<Term> unequal_;
  size_t witnessed_ = 0;

  HashMap<Term, Difference> differences_;  // by equality
  uint64_t comparisons_ = 0;
};

}  // namespace

std::unique_ptr<Theory> make_function_theory(TheoryHost& host) { return std::make_unique<FunctionTheory>(host); }

Terms difference_witnesses(const Theory& theory, Term equality) {
  return static_cast<const FunctionTheory&>(theory).witnesses_of(equality);
}

void define_higher_order_symbols(Theory& theory, Model& model, Terms value_of_root) {
  static_cast<FunctionTheory&>(theory).define_symbols(model, value_of_root);
}

}  // namespace herbrand
