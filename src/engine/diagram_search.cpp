#include "engine/diagram_search.hpp"

#include <algorithm>
#include <numeric>

#include "sat/bdd.hpp"
#include "term/rewriter.hpp"
#include "term/traversal.hpp"
#include "theory/bits/blaster.hpp"

namespace herbrand {
namespace {

using sat::Bdd;
using sat::Bdds;
using sat::Edge;

bool has_only_bits(const TermStore& terms, Terms formulas) {
  bool all_fit = true;
  TermSet seen;
  const auto enter = [&](Term term) {
    const Kind kind = terms.kind(term);
    if (!all_fit || kind == Kind::Pattern || kind == Kind::NoPattern || !seen.insert(term)) return false;
    return all_fit = terms.is_bool_or_bits(terms.sort(term)) && (kind != Kind::Apply || terms.arity(term) == 0) &&
                     !is_partial_float_op(terms, term);
  };
  for (const Term formula : formulas) walk(terms, formula, enter, [](Term) {});
  return all_fit;
}

class BitDiagramSearch final : public Search {
 public:
  explicit BitDiagramSearch(const SearchInput& input)
      : input_(input),
        terms_(input.environment.terms),
        budget_(input.environment.budget),
        blaster_(input.environment, false),
        bdds_(budget_) {}

  Progress run() override {
    if (!conjunction_ && !prepare()) return Progress::Failed;
    try {
      for (; next_root_ < roots_.size() && !conjunction_.is_false(); ++next_root_) {
        bdds_.pause_at(budget_.slice_end());
        conjunction_ = conjunction_ & diagram_of(roots_[next_root_]);
      }
    } catch (const Bdds::Paused&) {
      return Progress::Paused;
    } catch (const Bdds::TooLarge&) {
      return Progress::Failed;
    }
    return conjunction_.is_false() ? Progress::Refuted : Progress::Candidate;
  }

  [[nodiscard]] std::vector<Step> refuted_facts() const override { return all_tracked_facts(input_); }

  void build_model(Model& model) override {
    std::vector<bool> values(blaster_.input_count());
    for (Bdd rest = conjunction_; !rest.is_constant();) {
      const bool value = rest.branch(false).is_false();
      values[rest.top()] = value;
      rest = rest.branch(value);
    }
    bits::Valuation valuation;
    valuation.compute(
        blaster_.aig(), [&](uint32_t label) { return static_cast<bool>(values[places_[label]]); }, budget_);
    for (const bits::Blaster::Leaf& leaf : blaster_.leaves()) {
      if (terms_.kind(leaf.term) != Kind::Apply || bound_.contains(leaf.term)) continue;
      model.set(leaf.term, valuation.value(terms_, terms_.sort(leaf.term), blaster_.bits(leaf.term)));
    }
  }

  bool vouches_for(Model&) override { return true; }
  void report(Statistics& statistics) const override { statistics["bits.variables"] += places_.size(); }

 private:
  struct Quantifier {
    Edge body;
    std::vector<Term> variables;
  };

  // To the blaster a quantifier is a leaf. Its body is translated in turn, with constants for the variables.
  bool prepare() {
    const std::vector<Term> formulas = formulas_of(input_.problem.facts);
    if (!has_only_bits(terms_, formulas)) return false;
    for (const Term formula : formulas) roots_.push_back(blaster_.formula(formula));
    for (size_t i = 0; i < blaster_.leaves().size(); ++i) {
      if (blaster_.input_count() > Bdds::kMaxVariables) return false;
      const bits::Blaster::Leaf leaf = blaster_.leaves()[i];
      if (terms_.kind(leaf.term) != Kind::Forall) continue;
      std::vector<Term> variables;
      for (const Sort sort : terms_.binder(leaf.term).sorts) {
        bound_.insert(variables.emplace_back(terms_.fresh_constant(SymbolKind::Internal, "bits", sort)));
      }
      const Edge body = blaster_.formula(input_.environment.rewriter.substitute(terms_.body(leaf.term), variables));
      quantifiers_[leaf.first_label] = {body, std::move(variables)};
    }
    if (blaster_.has_abstractions()) return false;
    std::vector<std::pair<uint32_t, uint32_t>> order;
    for (const bits::Blaster::Leaf& leaf : blaster_.leaves()) {
      first_labels_[leaf.term] = leaf.first_label;
      for (uint32_t bit = 0; bit < leaf.width; ++bit) order.emplace_back(bit, leaf.first_label + bit);
    }
    std::ranges::sort(order);
    places_.resize(order.size());
    for (uint32_t place = 0; place < order.size(); ++place) places_[order[place].second] = place;
    images_.resize(blaster_.aig().size());
    images_[0] = bdds_.constant(false);
    conjunction_ = bdds_.constant(true);
    return true;
  }

  Bdd image(Edge edge) { return images_[edge.node()].negated_if(edge.negated()); }

  // The stack outlasts a pause. An operand that is false saves translating the other.
  Bdd diagram_of(Edge root) {
    const sat::Aig& aig = blaster_.aig();
    if (stack_.empty()) stack_.push_back(root.node());
    const auto is_missing = [&](Edge edge) {
      if (!images_[edge.node()]) stack_.push_back(edge.node());
      return !images_[edge.node()];
    };
    while (!stack_.empty()) {
      budget_.charge(2);
      const uint32_t node = stack_.back();
      if (images_[node]) {
        stack_.pop_back();
      } else if (aig.is_and(node)) {
        const Edge a = aig.left(node);
        const Edge b = aig.right(node);
        if (!is_missing(a) && (image(a).is_false() || !is_missing(b)))
          images_[node] = image(a).is_false() ? image(a) : image(a) & image(b);
      } else if (const auto found = quantifiers_.find(aig.label(node)); found == quantifiers_.end()) {
        images_[node] = bdds_.variable(places_[aig.label(node)]);
      } else if (!is_missing(found->second.body)) {
        images_[node] = bdds_.forall(image(found->second.body), cube_of(found->second.variables));
      }
    }
    return image(root);
  }

  Bdd cube_of(Terms variables) {
    std::vector<uint32_t> places;
    for (const Term variable : variables) {
      if (!first_labels_.contains(variable)) continue;
      const auto first = places_.begin() + first_labels_.at(variable);
      places.insert(places.end(), first, first + blaster_.bits(variable).size());
    }
    return bdds_.cube(places);
  }

  SearchInput input_;
  TermStore& terms_;
  Budget& budget_;
  bits::Blaster blaster_;
  Bdds bdds_;
  std::vector<Edge> roots_;
  HashMap<uint64_t, Quantifier> quantifiers_;  // by label
  HashSet<Term> bound_;
  HashMap<Term, uint32_t> first_labels_;
  std::vector<uint32_t> places_;  // by label
  std::vector<Bdd> images_;       // by node
  std::vector<uint32_t> stack_;
  size_t next_root_ = 0;
  Bdd conjunction_;
};

}  // namespace

std::unique_ptr<Search> make_diagram_search(const SearchInput& input) {
  return std::make_unique<BitDiagramSearch>(input);
}

}  // namespace herbrand
