// The translation of Reynolds, Blanchette and Tinelli, "Model Finding for Recursive Functions in SMT".
//
// Each definition ranges over a new sort, whose elements stand for tuples of arguments, and each call that evaluation
// makes must have its arguments among those. That is weaker than the definitions, and can have a finite model; if they
// are admissible, such a model extends to one of them.
//
//   forall x. p(x) = ite(x <= 0, 1, 2 p(x - 1))     becomes, with x for arg(a),
//   forall a. p(x) = ite(x <= 0, 1, 2 p(x - 1)) and (x <= 0 or exists b. arg(b) = x - 1)
#include "engine/recfun/calls.hpp"
#include "engine/recfun/searches.hpp"
#include "preprocess/preprocess.hpp"
#include "util/options.hpp"

namespace herbrand::recfun {
namespace {

class AbstractionSearch final : public RecursionSearch {
 public:
  using RecursionSearch::RecursionSearch;

  void report(Statistics& statistics) const override {
    if (inner_) inner_->report(statistics);
  }

 private:
  // The sort of a function's tuples, and its arguments in the tuple Var 0.
  struct Tuples {
    Sort sort;
    std::vector<Term> arguments;
  };

  Progress resume() override {
    if (!inner_ && !has_admissible_definitions()) return Progress::Failed;
    if (!inner_) start();
    return inner_->run();
  }

  void start() {
    TermStore& terms = environment_.terms;
    Rewriter& rewriter = environment_.rewriter;
    for (const Function& function : program_.functions()) {
      Tuples& tuples = tuples_.emplace_back(Tuples{terms.declare_sort("@Arguments"), {}});
      for (const Sort sort : terms.info(function.symbol).domain) {
        const Symbol projection = terms.fresh_symbol(SymbolKind::Internal, "arg", {tuples.sort}, sort);
        tuples.arguments.push_back(terms.apply(projection, {terms.var(0, tuples.sort)}));
      }
    }
    std::vector<Fact> facts;
    for (const Function& function : program_.functions()) {
      const Tuples& tuples = tuples_[program_.position(function)];
      const Term value = rewriter.substitute(rewriter.rewrite(function.body), tuples.arguments);
      const Term equation = rewriter.equal(terms.apply(function.symbol, tuples.arguments), value);
      facts.push_back({terms.forall({{tuples.sort}}, terms.make(Kind::And, {equation, calls_are_covered(value)})), {}});
    }
    for (const Term assertion : program_.assertions()) {
      const Term formula = rewriter.rewrite(assertion);
      const bool is_universal = terms.kind(formula) == Kind::Forall;
      const Term cover = calls_are_covered(is_universal ? terms.body(formula) : formula);
      facts.push_back({formula, {}});
      facts.push_back({is_universal ? terms.forall(terms.binder(formula), cover) : cover, {}});
    }
    // Every symbol must stay, since the model defines the functions by their original bodies.
    options_ = input_.options;
    options_.recfun = "off";
    if (options_.inst.empty()) options_.inst = "finite";
    options_.macros = options_.solve_equalities = false;
    Derivation untracked;
    translated_ = preprocess(rewriter, environment_.budget, options_, untracked, std::move(facts));
    tracked_.resize(translated_.facts.size());
    inner_ = make_search({environment_, options_, translated_, tracked_});
  }

  Term calls_are_covered(Term term) {
    TermStore& terms = environment_.terms;
    Rewriter& rewriter = environment_.rewriter;
    std::vector<Term> demands;
    for (const auto [call, condition] : guarded_calls(environment_, program_, term)) {
      const Tuples& tuples = tuples_[program_.position(*program_.callee(call))];
      std::vector<Term> equations;
      for (const Term arg : terms.args(call)) {
        equations.push_back(rewriter.equal(tuples.arguments[equations.size()], rewriter.shift(arg, 1)));
      }
      const Term is_missing = rewriter.forall({{tuples.sort}}, rewriter.negate(rewriter.make(Kind::And, equations)));
      demands.push_back(rewriter.make(Kind::Or, {rewriter.negate(condition), rewriter.negate(is_missing)}));
    }
    return rewriter.make(Kind::And, demands);
  }

  void build_open_part(Model& model) override { inner_->build_model(model); }

  std::vector<Tuples> tuples_;
  Options options_;
  Problem translated_;
  std::vector<bool> tracked_;
  std::unique_ptr<Search> inner_;
};

}  // namespace

std::unique_ptr<Search> make_abstraction_search(const SearchInput& input) {
  return std::make_unique<AbstractionSearch>(input);
}

}  // namespace herbrand::recfun
