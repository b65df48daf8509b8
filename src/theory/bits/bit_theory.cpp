#include "theory/bits/bit_theory.hpp"

#include <algorithm>

#include "sat/aig_encoder.hpp"
#include "term/bits/operators.hpp"
#include "theory/bits/blaster.hpp"
#include "theory/bits/conversions.hpp"
#include "util/options.hpp"

namespace herbrand {
namespace bits {
namespace {

class LazyBlasting final : public BitTheory, private sat::ClauseSink {
 public:
  LazyBlasting(TheoryHost& host, Arithmetic& arithmetic)
      : host_(host),
        terms_(host.environment().terms),
        budget_(host.environment().budget),
        egraph_(host.egraph()),
        trail_(host.trail()),
        blaster_(host.environment(), host.options().abstract_bits),
        encoder_(blaster_.aig(), *this),
        conversions_(host, arithmetic),
        is_early_(host.options().blast == "early") {}

  void activate(Node node) override {
    if (terms_.has_bits(egraph_.sort(node))) trail_.push_back(words_, node);
    if (is_conversion(terms_, egraph_.term(node))) conversions_.activate(node);
  }
  void assign(Term atom, Lit lit) override { trail_.push_back(atoms_, {atom, lit != host_.literal(atom)}); }
  void merge(Node, Node) override { trail_.push_back(merges_, egraph_.last_edge()); }

  void propagate() override {
    for (; next_merge_ < merges_.size() && !host_.in_conflict(); ++next_merge_) {
      const auto known = equalities_.find(key_of(merges_[next_merge_]));
      if (known != equalities_.end()) host_.propagate(known->second, *this, next_merge_);
    }
  }

  // A merge that got its literal late must propagate it again, until the search is back where the merge was made.
  void backtracked() override {
    next_merge_ = std::min<uint32_t>(next_merge_, merges_.size());
    if (first_late_merge_ >= merges_.size()) first_late_merge_ = UINT32_MAX;
    if (host_.decision_level() >= late_level_) return;
    next_merge_ = std::min(next_merge_, first_late_merge_);
    late_level_ = host_.decision_level();
  }

  void explain(uint32_t cookie, Explanation& out) override { out.equalities.push_back(merges_[cookie]); }

  Verdict final_check() override { return is_early_ && repair() ? Verdict::Changed : Verdict::Consistent; }

  Verdict combine() override {
    if (repair() || separate_shared()) return Verdict::Changed;
    return conversions_.check([&](Node node) { return model_value(node); });
  }

  Term model_value(Node node) override { return valuation_.value(terms_, egraph_.sort(node), word(node)); }

  void report(Statistics& statistics) const override {
    statistics["bits.variables"] += variable_count_;
    statistics["bits.refinements"] += refinement_count_;
  }

 private:
  struct Atom {
    Term term;
    bool is_false;
  };

  Lit new_lit() override {
    ++variable_count_;
    return host_.circuit_literal();
  }
  void add_clause(Lits clause) override { host_.learn(clause); }

  static uint64_t key_of(NodePair pair) { return pair_key(std::min(pair.a, pair.b).id, std::max(pair.a, pair.b).id); }
  Edges word(Node node) { return blaster_.bits(egraph_.term(node)); }

  void tie(Lit a, Lit b) {
    host_.learn(std::array{a, ~b});
    host_.learn(std::array{~a, b});
  }

  [[nodiscard]] Node active_node(Term term) const {
    const Node node = egraph_.node(term);
    return node && egraph_.is_active(node) ? node : Node();
  }

  // An input that is in no clause is free. It gets the value of its class, so that most merges hold by themselves.
  void choose_inputs() {
    inputs_.assign(blaster_.input_count(), 0);
    HashMap<Node, const Blaster::Leaf*> models;
    std::vector<const Blaster::Leaf*> free;
    for (const Blaster::Leaf& leaf : blaster_.leaves()) {
      budget_.charge(2 + leaf.width / 8);
      bool is_free = true;
      for (uint32_t label = leaf.first_label; label < leaf.first_label + leaf.width; ++label) {
        const Lit lit = encoder_.encoded(blaster_.aig().input(label));
        inputs_[label] = lit && host_.value(lit) == Truth::True ? 1 : 0;
        is_free = is_free && !lit;
      }
      if (terms_.sort(leaf.term) == kBool) {
        if (is_free) inputs_[leaf.first_label] = host_.value(host_.literal(leaf.term)) == Truth::True ? 1 : 0;
      } else if (const Node node = active_node(leaf.term); node && is_free) {
        free.push_back(&leaf);
      } else if (node) {
        models.try_emplace(egraph_.root(node), &leaf);
      }
    }
    HashMap<Sort, int64_t> used;
    for (const Blaster::Leaf* leaf : free) {
      const Node root = egraph_.root(egraph_.node(leaf->term));
      const auto [model, is_new] = models.try_emplace(root, leaf);
      const auto own = inputs_.begin() + leaf->first_label;
      const Node value = egraph_.value(root);
      if (!value && !is_new) {
        std::copy_n(inputs_.begin() + model->second->first_label, leaf->width, own);
        continue;
      }
      const Rational code = value ? terms_.value(egraph_.term(value)) : used[egraph_.sort(root)]++;
      for (uint32_t i = 0; i < leaf->width; ++i) own[i] = code.bit(i) ? 1 : 0;
    }
  }

  // Returns whether the assignment was no model, in which case there are new clauses.
  bool repair() {
    if (words_.empty()) return false;
    budget_.charge(2 * (words_.size() + atoms_.size() + merges_.size()));
    for (const Node node : words_) word(node);
    for (const Atom& atom : atoms_) blaster_.formula(atom.term);
    choose_inputs();
    valuation_.compute(
        blaster_.aig(), [&](uint32_t label) { return inputs_[label] != 0; }, budget_);
    const uint64_t variables_before = variable_count_;
    const bool has_wrong_atom = blast_wrong_atoms();
    if (!blast_wrong_merges() && !has_wrong_atom && !refine()) return false;
    tie_conditions();
    if (variable_count_ > variables_before) host_.restart();
    return true;
  }

  bool blast_wrong_atoms() {
    bool has_wrong = false;
    for (const Atom& atom : atoms_) {
      const Edge edge = blaster_.formula(atom.term);
      if (valuation_(edge) != atom.is_false) continue;
      tie(host_.literal(atom.term), encoder_.encode(edge));
      has_wrong = true;
    }
    return has_wrong;
  }

  bool blast_wrong_merges() {
    uint32_t first_wrong = UINT32_MAX;
    for (uint32_t i = 0; i < merges_.size(); ++i) {
      const auto [a, b] = merges_[i];
      if (valuation_.agree(word(a), word(b))) continue;
      equalities_[key_of(merges_[i])] = encoder_.encode(blaster_.circuits().equal(word(a), word(b)));
      first_wrong = std::min(first_wrong, i);
    }
    if (first_wrong == UINT32_MAX) return false;
    next_merge_ = std::min(next_merge_, first_wrong);
    first_late_merge_ = std::min(first_late_merge_, first_wrong);
    late_level_ = host_.decision_level();
    return true;
  }

  bool refine() {
    const std::vector<Edge> lemmas = blaster_.refine(valuation_, [&](Term term) { return !!active_node(term); });
    for (const Edge lemma : lemmas) host_.learn(std::array{encoder_.encode(lemma)});
    refinement_count_ += lemmas.size();
    return !lemmas.empty();
  }

  // The condition of an Ite may be another theory's atom.
  void tie_conditions() {
    for (; leaves_seen_ < blaster_.leaves().size(); ++leaves_seen_) {
      const Term term = blaster_.leaves()[leaves_seen_].term;
      if (terms_.sort(term) == kBool) loose_conditions_.push_back(term);
    }
    std::erase_if(loose_conditions_, [&](Term condition) {
      const Lit input = encoder_.encoded(blaster_.formula(condition));
      if (input) tie(host_.literal(condition), input);
      return static_cast<bool>(input);
    });
  }

  bool separate_shared() {
    HashMap<Term, Node> by_value;
    bool has_split = false;
    for (const Node node : words_) {
      if (egraph_.root(node) != node || !egraph_.is_shared(node)) continue;
      budget_.charge(8);
      const auto [other, is_new] = by_value.try_emplace(model_value(node), node);
      if (is_new) continue;
      // Not rewritten: only an equality of these very terms merges their classes.
      const Term a = egraph_.term(other->second);
      const Term b = egraph_.term(node);
      host_.split(terms_.make(Kind::Eq, {std::min(a, b), std::max(a, b)}));
      has_split = true;
    }
    return has_split;
  }

  TheoryHost& host_;
  TermStore& terms_;
  Budget& budget_;
  EGraph& egraph_;
  Trail& trail_;
  Blaster blaster_;
  sat::AigEncoder encoder_;
  Conversions conversions_;
  const bool is_early_;

  // Of the current branch.
  std::vector<Node> words_;
  std::vector<Atom> atoms_;
  std::vector<NodePair> merges_;
  uint32_t next_merge_ = 0;
  uint32_t first_late_merge_ = UINT32_MAX;
  uint32_t late_level_ = 0;

  HashMap<uint64_t, Lit> equalities_;  // by two nodes: whether their bits agree
  std::vector<Term> loose_conditions_;
  size_t leaves_seen_ = 0;
  std::vector<uint8_t> inputs_;
  Valuation valuation_;
  uint64_t variable_count_ = 0;
  uint64_t refinement_count_ = 0;
};

}  // namespace
}  // namespace bits

std::unique_ptr<BitTheory> make_bit_theory(TheoryHost& host, Arithmetic& arithmetic) {
  return std::make_unique<bits::LazyBlasting>(host, arithmetic);
}

}  // namespace herbrand
