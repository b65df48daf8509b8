#include "quant/game/player.hpp"

#include <algorithm>

#include "quant/projection/linear_system.hpp"
#include "quant/projection/projection.hpp"
#include "util/options.hpp"

namespace herbrand::game {
namespace {

// Whether the values of the arguments, as far as they are of plain sorts, may leave that of the term open.
bool is_uninterpreted(const TermStore& terms, Term term) {
  switch (terms.kind(term)) {
    case Kind::Apply:
    case Kind::Select:
    case Kind::Field:
    case Kind::Test:
    case Kind::RealDiv: return true;
    case Kind::FloatOp: return is_partial_float_op(terms, term);
    case Kind::IntDiv:
    case Kind::Mod: return !projection::is_linear_operation(terms, term);
    case Kind::Eq:
    case Kind::Distinct: return !projection::is_plain(terms, terms.sort(terms.arg(term, 0)));
    default: return false;
  }
}

}  // namespace

Player::Player(Environment environment, const Options& options, Blocks& blocks)
    : environment_(environment),
      terms_(environment.terms),
      blocks_(blocks),
      solver_(environment, options, options.relevancy != "off"),
      dependence_(terms_, environment.budget) {
  environment.budget.charge(1000);
}

Term Player::adopt(Term formula) {
  std::vector<Term> proxies;
  const Term abstracted = blocks_.abstract(formula, proxies);
  for (const Term proxy : proxies) dependence_.add_variable(proxy, true);
  return abstracted;
}

Term Player::adopt_counterexample(Block& block) {
  blocks_.open(block);
  for (const Term variable : block.variables) dependence_.add_variable(variable);
  return adopt(block.counterexample);
}

void Player::restart() {
  solver_.assume({});
  is_assuming_ = false;
}

void Player::assert_formula(Term formula) {
  restart();
  if (terms_.kind(formula) != Kind::And) return solver_.assert_formula(formula);
  for (const Term conjunct : terms_.args(formula)) solver_.assert_formula(conjunct);
}

void Player::add_goal(Term formula, bool is_tracked) {
  goals_.push_back(adopt(formula));
  if (!is_tracked) return assert_formula(goals_.back());
  assumptions_.push_back(solver_.fresh_literal());
  supposed_.push_back(formula);
  solver_.assert_formula(goals_.back(), assumptions_.back());
}

void Player::attack(Block& block) {
  goals_.push_back(adopt_counterexample(block));
  assert_formula(goals_.back());
  add_parameters(block.quantifier);
}

bool Player::add_parameters(Term root) {
  const size_t known = parameters_.size();
  const auto enter = [&](Term term) {
    environment_.budget.charge(3);
    const Kind kind = terms_.kind(term);
    if (kind == Kind::Pattern || kind == Kind::NoPattern || !scanned_.insert(term).second) return false;
    if (!terms_.is_closed(term) || terms_.has_quantifier(term) || !is_uninterpreted(terms_, term) ||
        !projection::is_plain(terms_, terms_.sort(term))) {
      return true;
    }
    parameters_.push_back(term);
    // A quotient is easy only if its operands are fixed too.
    return kind == Kind::FloatOp || kind == Kind::RealDiv || kind == Kind::IntDiv || kind == Kind::Mod;
  };
  walk(terms_, root, enter, [](Term) {});
  return parameters_.size() > known;
}

// Two bounds go straight to the simplex, where an equation would leave a node behind for each value.
void Player::fix_parameters(Model& model) {
  Rewriter& rewriter = environment_.rewriter;
  std::vector<Term> formulas;
  for (const Term parameter : parameters_) {
    const Term value = model.evaluate(parameter);
    if (is_numeric(terms_.sort(parameter))) {
      // Products can double the length of values with each move, and the simplex does not pay by length.
      const size_t digits = terms_.value(value).is_big() ? terms_.value(value).to_string().size() : 0;
      environment_.budget.charge(digits * digits);
      formulas.push_back(rewriter.at_most(parameter, value));
      formulas.push_back(rewriter.at_most(value, parameter));
    } else {
      formulas.push_back(rewriter.equal(parameter, value));
    }
  }
  suppose(formulas);
}

void Player::suppose(Terms formulas) {
  restart();
  environment_.budget.charge(20 + 10 * formulas.size());
  supposed_.assign(formulas.begin(), formulas.end());
  assumptions_.clear();
  for (const Term formula : formulas) assumptions_.push_back(solver_.literal(formula));
}

std::vector<Term> Player::blamed() const {
  HashSet<uint64_t> failed;
  for (const Lit lit : solver_.failed_assumptions()) failed.insert(lit.code);
  std::vector<Term> formulas;
  for (size_t i = 0; i < supposed_.size(); ++i) {
    if (failed.erase(assumptions_[i].code) > 0) formulas.push_back(supposed_[i]);
  }
  return formulas;
}

void Player::learn(const Block& block, Terms literals) {
  std::vector<Term> disjuncts{terms_.negate(block.proxy)};
  for (const Term literal : literals) disjuncts.push_back(terms_.negate(literal));
  const Term lemma = environment_.rewriter.make(Kind::Or, disjuncts);
  knowledge_[block.proxy].lemmas.push_back(lemma);
  assert_formula(lemma);
}

void Player::build_model(Model& model) {
  std::vector<Term> values;
  solver_.build_model(model, values);
}

Move Player::move() {
  for (;;) {
    if (!is_assuming_) solver_.assume(assumptions_);
    is_assuming_ = true;
    const ground::Outcome outcome = solver_.search();
    if (outcome == ground::Outcome::Paused) return Move::Paused;
    if (outcome == ground::Outcome::Unsat) return Move::None;
    environment_.budget.charge(300);
    model_ = std::make_unique<Model>(environment_.rewriter, environment_.budget);
    build_model(*model_);
    implicant_ = std::make_unique<projection::Implicant>(environment_, *model_, dependence_);
    followed_ = 0;
    claims_.clear();
    std::vector<Block*> unopened;
    if (!justify(goals_) || !follow_proxies(unopened)) return Move::Failed;
    if (unopened.empty()) return Move::Made;
    for (Block* block : unopened) {
      const Term counterexample = adopt_counterexample(*block);
      knowledge_[block->proxy].counterexample = counterexample;
      openings_.push_back(environment_.rewriter.make(Kind::Or, {block->proxy, counterexample}));
      assert_formula(openings_.back());
    }
  }
}

bool Player::justify(Terms formulas) {
  if (!std::ranges::all_of(formulas, [&](Term formula) { return model_->evaluate(formula) == kTrue; })) return false;
  implicant_->add(formulas);
  return true;
}

bool Player::follow_proxies(std::vector<Block*>& unopened) {
  while (followed_ < literals().size()) {
    const Term literal = literals()[followed_++];
    const bool negated = terms_.kind(literal) == Kind::Not;
    Block* block = blocks_.by_proxy(negated ? terms_.arg(literal, 0) : literal);
    if (block == nullptr) continue;
    const Term counterexample = knowledge_[block->proxy].counterexample;
    if (!negated) {
      claims_.push_back(block);
    } else if (!counterexample) {
      unopened.push_back(block);
    } else if (!justify({&counterexample, 1})) {
      return false;
    }
  }
  return true;
}

std::vector<Term> Player::project_win(std::vector<Term> reasons) {
  reasons.insert(reasons.end(), literals().begin(), literals().end());
  return projection::project(environment_, *model_, dependence_, reasons);
}

// A proxy that no literal needs to be true can be made false, which satisfies all its lemmas.
std::optional<std::vector<Term>> Player::project_move() {
  if (!justify(openings_)) return std::nullopt;
  const size_t count = literals().size();
  for (size_t i = 0; i < count; ++i) {
    const auto known = knowledge_.find(literals()[i]);
    if (known != knowledge_.end() && !justify(known->second.lemmas)) return std::nullopt;
  }
  return projection::project(environment_, *model_, dependence_, literals());
}

std::vector<Term> Player::witnesses(Terms variables) {
  return projection::find_witnesses(environment_, *model_, dependence_, literals(), variables);
}

}  // namespace herbrand::game
