#include "engine/boolean_search.hpp"

#include <algorithm>
#include <optional>

#include "qbf/circuit_builder.hpp"
#include "qbf/solver.hpp"
#include "term/term_map.hpp"
#include "term/traversal.hpp"
#include "util/options.hpp"

namespace herbrand {
namespace {

// Quantifiers that occur in both signs double the work at each nesting.
constexpr uint64_t kMostStepsPerTerm = 50;
constexpr uint64_t kFreeTranslationSteps = 100'000;

class BooleanTranslator {
 public:
  BooleanTranslator(const TermStore& terms, qbf::CircuitBuilder& builder, Budget& budget)
      : terms_(terms),
        builder_(builder),
        budget_(budget),
        steps_left_(kFreeTranslationSteps + kMostStepsPerTerm * terms.size()) {}

  // "None" if it grows too large.
  sat::Edge translate(Term formula) {
    open(formula, 0, false);
    while (!frames_.empty()) {
      if (steps_left_ == 0) return {};
      --steps_left_;
      budget_.charge(4);
      Frame& top = frames_.back();
      const uint32_t index = top.next++;
      if (index < operand_count(top.term)) {
        open_operand(top, index);
        continue;
      }
      const sat::Edge result = combine(top, sat::Edges(results_).last(index));
      results_.resize(results_.size() - index);
      results_.push_back(cache_[top.key] = result);
      frames_.pop_back();
    }
    const sat::Edge result = results_.back();
    results_.pop_back();
    return result;
  }

  // In the order of their first use.
  [[nodiscard]] const std::vector<Symbol>& symbols() const { return symbols_; }

 private:
  // The variables of one quantifier. Scope 0 has none.
  struct Scope {
    uint32_t outer = 0;
    // An ancestor further out, which makes a look-up take logarithmic time (Myers, 1983).
    uint32_t jump = 0;
    uint32_t depth = 0;
    uint32_t level = 0;
    // The variables of this scope and all around it.
    uint32_t bound = 0;
    std::vector<sat::Edge> variables{};
  };
  struct Frame {
    Term term;
    uint64_t key;
    uint32_t scope;
    bool is_negated;
    uint32_t next;
  };

  // Each operand of these is translated in the sign of the term, and then in the other.
  [[nodiscard]] bool has_both_signs(Term term) const {
    const Kind kind = terms_.kind(term);
    return terms_.has_quantifier(term) && (kind == Kind::Eq || kind == Kind::Distinct || kind == Kind::Ite);
  }

  [[nodiscard]] uint32_t operand_count(Term term) const {
    if (terms_.kind(term) == Kind::Forall) return 1;
    if (terms_.kind(term) == Kind::Distinct && terms_.arity(term) != 2) return 0;
    return terms_.arity(term) + (!has_both_signs(term) ? 0 : terms_.kind(term) == Kind::Ite ? 1 : 2);
  }

  void open_operand(const Frame& frame, uint32_t index) {
    const uint32_t arity = terms_.arity(frame.term);
    const bool flips = terms_.kind(frame.term) == Kind::Not || index >= arity;
    open(terms_.arg(frame.term, index % arity), frame.scope, frame.is_negated != flips);
  }

  void open(Term term, uint32_t scope, bool is_negated) {
    if (terms_.is_closed(term)) scope = 0;
    is_negated = is_negated && terms_.has_quantifier(term);
    const uint64_t key = pair_key(term.id, 2 * scope + (is_negated ? 1 : 0));
    if (const auto found = cache_.find(key); found != cache_.end()) return results_.push_back(found->second);
    if (terms_.kind(term) == Kind::Forall) scope = bind(scope, terms_.binder(term).sorts.size(), !is_negated);
    frames_.push_back({term, key, scope, is_negated, 0});
  }

  uint32_t bind(uint32_t outer, uint32_t count, bool is_universal) {
    const Scope& around = scopes_[outer];
    const Scope& far = scopes_[around.jump];
    const uint32_t jump = around.depth - far.depth == far.depth - scopes_[far.jump].depth ? far.jump : outer;
    Scope scope{outer, jump, around.depth + 1, around.level + ((around.level % 2 == 1) == is_universal ? 0 : 1),
                around.bound + count};
    while (scope.variables.size() < count) scope.variables.push_back(builder_.new_variable(scope.level));
    steps_left_ -= std::min<uint64_t>(steps_left_, count / kMostStepsPerTerm);
    scopes_.push_back(std::move(scope));
    return scopes_.size() - 1;
  }

  [[nodiscard]] sat::Edge look_up(uint32_t scope, uint32_t index) const {
    // Its scope is the outermost with at least this many variables bound.
    const uint32_t wanted = scopes_[scope].bound - index;
    while (scopes_[scopes_[scope].outer].bound >= wanted) {
      scope = scopes_[scopes_[scope].jump].bound >= wanted ? scopes_[scope].jump : scopes_[scope].outer;
    }
    return scopes_[scope].variables[scopes_[scope].bound - wanted];
  }

  sat::Edge combine(const Frame& frame, sat::Edges in) {
    sat::Aig& aig = builder_.aig;
    const auto either = [&](sat::Edge a, sat::Edge b, sat::Edge c, sat::Edge d) {
      const sat::Edge first = aig.conjoin(a, b);
      return aig.disjoin(first, aig.conjoin(c, d));
    };
    const bool is_split = has_both_signs(frame.term);
    switch (terms_.kind(frame.term)) {
      case Kind::True: return sat::kTrueEdge;
      case Kind::Var: return look_up(frame.scope, terms_.payload(frame.term));
      case Kind::Not: return ~in[0];
      case Kind::And: return aig.conjoin(in);
      case Kind::Or: return aig.disjoin(in);
      case Kind::Ite: return either(in[0], in[1], ~in[is_split ? 3 : 0], in[2]);
      case Kind::Eq: return is_split ? either(in[0], in[1], ~in[2], ~in[3]) : aig.equivalence(in[0], in[1]);
      case Kind::Distinct:
        if (in.empty()) return sat::Edge::constant(terms_.arity(frame.term) < 2);
        return is_split ? either(in[0], ~in[3], ~in[2], in[1]) : aig.exclusive_or(in[0], in[1]);
      case Kind::Forall: return in[0];
      case Kind::Apply:
        if (used_.insert(terms_.symbol(frame.term)).second) symbols_.push_back(terms_.symbol(frame.term));
        return builder_.call(terms_.payload(frame.term), in, 1)[0];
      default: return sat::kFalseEdge;
    }
  }

  const TermStore& terms_;
  qbf::CircuitBuilder& builder_;
  Budget& budget_;
  uint64_t steps_left_;
  std::vector<Scope> scopes_{Scope{}};
  std::vector<Frame> frames_;
  std::vector<sat::Edge> results_;
  HashMap<uint64_t, sat::Edge> cache_;
  HashSet<Symbol> used_;
  std::vector<Symbol> symbols_;
};

class BooleanSearch final : public Search {
 public:
  explicit BooleanSearch(const SearchInput& input)
      : terms_(input.environment.terms), budget_(input.environment.budget), builder_(budget_) {
    const std::vector<Fact>& facts = input.problem.facts;
    if (!is_purely_boolean(terms_, facts)) return;
    BooleanTranslator translator(terms_, builder_, budget_);
    std::vector<sat::Edge> roots;
    for (size_t i = 0; i < facts.size(); ++i) {
      roots.push_back(translator.translate(facts[i].formula));
      if (!roots.back()) return;
      if (input.tracked[i]) reasons_.push_back(facts[i].reason);
    }
    symbols_ = translator.symbols();
    // The schedule has the threads, and needs this search to pause.
    Options options = input.options;
    options.threads = 1;
    const qbf::Certify certify = symbols_.empty() ? qbf::Certify::Never : qbf::Certify::IfTrue;
    solver_ = std::make_unique<qbf::Solver>(builder_.finish(builder_.aig.conjoin(roots)), options, budget_, certify);
  }

  Progress run() override {
    switch (solver_ ? solver_->run() : qbf::Outcome::GaveUp) {
      case qbf::Outcome::True:
        return symbols_.empty() || solver_->certificate() ? Progress::Candidate : Progress::Failed;
      case qbf::Outcome::False: return Progress::Refuted;
      case qbf::Outcome::Paused: return Progress::Paused;
      default: return Progress::Failed;
    }
  }

  [[nodiscard]] std::vector<Step> refuted_facts() const override { return reasons_; }

  void build_model(Model& model) override {
    const std::optional<qbf::Certificate>& certificate = solver_->certificate();
    if (!certificate) return;
    for (const Symbol symbol : symbols_) {
      sat::Aig aig;
      const sat::Edge root = builder_.definition(symbol.id, *certificate, aig)[0];
      model.define(symbol, term_of(aig, root));
    }
  }

  bool vouches_for(Model& /*model*/) override { return true; }

  void report(Statistics& statistics) const override {
    Statistics own;
    if (solver_) solver_->report(own);
    for (const auto& [name, value] : own) statistics["qbf." + name] += value;
  }

 private:
  Term term_of(const sat::Aig& aig, sat::Edge root) {
    if (root.is_constant()) return boolean(root == sat::kTrueEdge);
    std::vector<Term> images(aig.size());
    const auto image = [&](sat::Edge edge) {
      return edge.negated() ? terms_.negate(images[edge.node()]) : images[edge.node()];
    };
    for (const uint32_t node : aig.cone({&root, 1}, budget_)) {
      budget_.charge(8);
      images[node] = aig.is_input(node) ? terms_.var(aig.label(node), kBool)
                                        : terms_.make(Kind::And, {image(aig.left(node)), image(aig.right(node))});
    }
    return image(root);
  }

  TermStore& terms_;
  Budget& budget_;
  qbf::CircuitBuilder builder_;
  std::unique_ptr<qbf::Solver> solver_;
  std::vector<Symbol> symbols_;
  std::vector<Step> reasons_;
};

}  // namespace

bool is_purely_boolean(const TermStore& terms, const std::vector<Fact>& facts) {
  const auto is_boolean = [&](Term term) {
    if (terms.sort(term) != kBool) return false;
    switch (terms.kind(term)) {
      case Kind::Apply: return !terms.has_quantifier(term);
      case Kind::Forall: return std::ranges::all_of(terms.binder(term).sorts, [](Sort sort) { return sort == kBool; });
      case Kind::True:
      case Kind::False:
      case Kind::Var:
      case Kind::Not:
      case Kind::And:
      case Kind::Or:
      case Kind::Ite:
      case Kind::Eq:
      case Kind::Distinct: return true;
      default: return false;
    }
  };
  bool fits = true;
  TermSet seen;
  const auto enter = [&](Term term) {
    if (!fits || terms.kind(term) == Kind::Pattern || terms.kind(term) == Kind::NoPattern || !seen.insert(term))
      return false;
    fits = is_boolean(term);
    return fits;
  };
  for (const Fact& fact : facts) walk(terms, fact.formula, enter, [](Term) {});
  return fits;
}

std::unique_ptr<Search> make_boolean_search(const SearchInput& input) { return std::make_unique<BooleanSearch>(input); }

}  // namespace herbrand
