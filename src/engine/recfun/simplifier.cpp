#include "engine/recfun/simplifier.hpp"

#include <algorithm>

#include "term/linear_sum.hpp"

namespace herbrand::recfun {
namespace {

constexpr uint32_t kDeepestRewriting = 500;
// Under more undecided conditions than this nothing is unfolded, as the branch may be one that never ends.
constexpr uint32_t kMostOpenConditions = 3;

bool tests_argument(const TermStore& terms, Term condition) {
  if (terms.kind(condition) != Kind::Test) return false;
  Term path = terms.arg(condition, 0);
  while (terms.kind(path) == Kind::Field) path = terms.arg(path, 0);
  return terms.kind(path) == Kind::Var;
}

}  // namespace

Simplifier::Simplifier(Vocabulary& vocabulary)
    : vocabulary_(vocabulary), terms_(vocabulary.terms), log_(vocabulary.journal.log()), order_(vocabulary) {}

void Simplifier::begin() {
  level_ = depth_ = open_conditions_ = 0;
  if (log_ != nullptr) log_->begin(epoch_);
}

Term Simplifier::simplify(Term term) {
  begin();
  return visit(term);
}

Term Simplifier::obstacle(Term term) {
  begin();
  Unfolding unfolding;
  if (vocabulary_.program.callee(term) == nullptr || unfold(term, unfolding)) return {};
  return unfolding.obstacle;
}

Term Simplifier::visit(Term term) {
  if (terms_.is_atomic_value(term) || terms_.kind(term) == Kind::Var) return term;
  if (const Cached known = caches_[level_].get(term); known.epoch == epoch_) {
    if (log_ != nullptr && known.result != term) log_->recall(pair_key(term.id, level_));
    return known.result;
  }
  vocabulary_.spend(6);
  if (++depth_ > kDeepestRewriting || terms_.depth(term) > kDeepestTerm) throw TooDeep();
  const size_t mark = log_ != nullptr ? log_->mark() : 0;
  const Term result = visit_arguments(term);
  if (log_ != nullptr) result == term ? log_->forget(mark) : log_->remember(pair_key(term.id, level_), mark);
  --depth_;
  caches_[level_][term] = caches_[level_][result] = {result, epoch_};
  return result;
}

Term Simplifier::visit_arguments(Term term) {
  const Kind kind = terms_.kind(term);
  if (terms_.is_binder(term) || terms_.arity(term) == 0) return reduce(term);
  Arguments args(terms_.arity(term));
  for (size_t i = 0; i < terms_.arity(term); ++i) {
    const bool is_conditional = kind == Kind::Ite && i > 0;
    open_conditions_ += is_conditional;
    args[i] = visit(terms_.arg(term, i));
    open_conditions_ -= is_conditional;
    if (kind == Kind::Ite && terms_.is_atomic_value(args[0])) return visit(terms_.arg(term, args[0] == kTrue ? 1 : 2));
    if ((kind == Kind::And && args[i] == kFalse) || (kind == Kind::Or && args[i] == kTrue)) return args[i];
  }
  const Term built = vocabulary_.rewriter.with_args(term, args.all());
  const bool is_plain = terms_.kind(built) == kind && std::ranges::equal(terms_.args(built), args.all());
  return is_plain ? reduce(built) : visit(built);
}

// The arguments are simplified.
Term Simplifier::reduce(Term term) {
  for (const Assumption& assumption : assumptions_) {
    if (assumption.from == term) return visit(assumption.to);
  }
  if (terms_.kind(term) == Kind::Eq && (is_inside_constructors(terms_.arg(term, 0), terms_.arg(term, 1)) ||
                                        is_inside_constructors(terms_.arg(term, 1), terms_.arg(term, 0)))) {
    return kFalse;
  }
  if (vocabulary_.program.callee(term) != nullptr && open_conditions_ <= kMostOpenConditions) {
    Unfolding unfolding;
    if (const Term body = unfold(term, unfolding)) {
      if (log_ != nullptr) log_->add({Use::Source::Definition, term});
      return visit(body);
    }
  }
  if (const auto found = rules_.find(head(term)); found != rules_.end()) {
    for (const Rule& rule : found->second) {
      Term result = apply_rule(rule, term);
      if (!result && terms_.kind(term) == Kind::Eq) {
        result = apply_rule(rule, terms_.make(Kind::Eq, {terms_.arg(term, 1), terms_.arg(term, 0)}));
      }
      if (result) return visit(result);
    }
  }
  return term;
}

bool Simplifier::is_inside_constructors(Term part, Term whole) {
  if (terms_.kind(whole) != Kind::Construct) return false;
  vocabulary_.spend(1);
  return std::ranges::any_of(terms_.args(whole),
                             [&](Term arg) { return arg == part || is_inside_constructors(part, arg); });
}

Term Simplifier::unfold(Term call, Unfolding& unfolding) {
  const Function& function = *vocabulary_.program.callee(call);
  if (!function.is_recursive) return vocabulary_.instantiate(function.body, terms_.args(call));
  const Term body = select_branch(function.body, terms_.args(call), unfolding, false);
  return unfolding.has_matched || (unfolding.has_decided && !unfolding.obstacle) ? body : Term();
}

// The body on these arguments without its decided conditions, or none if a test on an argument is undecided.
Term Simplifier::select_branch(Term body, Terms args, Unfolding& unfolding, bool is_guarded) {
  const Kind kind = terms_.kind(body);
  const Terms parts = terms_.args(body);
  std::array<Term, 2> branches;
  if (kind == Kind::Ite) {
    branches = {parts[1], parts[2]};
  } else if ((kind == Kind::And || kind == Kind::Or) && parts.size() > 1 && !unfolding.has_matched) {
    const Term rest = parts.size() == 2 ? parts[1] : terms_.make(kind, parts.subspan(1));
    branches = kind == Kind::And ? std::array{rest, kFalse} : std::array{kTrue, rest};
  } else {
    return vocabulary_.instantiate(body, args);
  }
  const bool is_match = tests_argument(terms_, parts[0]);
  Term condition = vocabulary_.instantiate(parts[0], args);
  if (is_match || !is_guarded) condition = visit(condition);
  if (terms_.is_atomic_value(condition)) {
    unfolding.has_decided = true;
    unfolding.has_matched |= is_match;
    return select_branch(branches[condition == kTrue ? 0 : 1], args, unfolding, is_guarded);
  }
  if (is_match || !unfolding.obstacle) unfolding.obstacle = condition;
  if (is_match) return {};
  for (Term& branch : branches) {
    if (branch = select_branch(branch, args, unfolding, true); !branch) return {};
  }
  return terms_.make(Kind::Ite, {condition, branches[0], branches[1]});
}

Term Simplifier::apply_rule(const Rule& rule, Term term) {
  vocabulary_.spend(2);
  if (!rule.unless.empty() && level_ + 1 == kLevels) return {};
  Arguments values(rule.variables);
  if (!vocabulary_.match(rule.from, term, values.all())) return {};
  const Term result = vocabulary_.instantiate(rule.to, values.all());
  if (!rule.is_oriented && !order_.greater(term, result)) return {};
  ++level_;
  const bool applies = std::ranges::all_of(
      rule.unless, [&](Term literal) { return visit(vocabulary_.instantiate(literal, values.all())) == kFalse; });
  --level_;
  if (applies && log_ != nullptr)
    log_->add({Use::Source::Clause, rule.clause, {values.all().begin(), values.all().end()}});
  return applies ? result : Term();
}

// Two terms that are equal exactly if the equation holds, with the one to replace first.
std::pair<Term, Term> Simplifier::sides(Term equation) {
  Term left = terms_.arg(equation, 0);
  Term right = terms_.arg(equation, 1);
  if (is_numeric(terms_.sort(left))) {
    LinearSum sum(terms_, left);
    sum.add(right, -1);
    sum.normalize();
    const Monomial* best = nullptr;
    for (const Monomial& monomial : sum.monomials) {
      if (best == nullptr || order_.greater(monomial.factor, best->factor)) best = &monomial;
    }
    vocabulary_.spend(30);
    if (best != nullptr && best->coefficient.abs().is_one()) {
      const Monomial solved = *best;
      sum.multiply(-solved.coefficient);
      sum.add(solved.factor);
      sum.normalize();
      return {solved.factor, sum.build(terms_.sort(left))};
    }
  }
  if (order_.greater(right, left)) std::swap(left, right);
  return {left, right};
}

void Simplifier::assume(Term fact) {
  ++epoch_;
  const Term atom = vocabulary_.atom(fact);
  assumptions_.push_back({fact, atom, boolean(atom == fact)});
  if (terms_.kind(fact) != Kind::Eq) return;
  auto [from, to] = sides(fact);
  // Constructors must stay visible, or calls on them would wait again.
  if (terms_.kind(from) == Kind::Construct) std::swap(from, to);
  if (terms_.kind(from) == Kind::Construct || terms_.is_atomic_value(from) || vocabulary_.contains(to, from)) return;
  assumptions_.push_back({fact, from, to});
}

void Simplifier::retract(Term fact) {
  if (std::erase_if(assumptions_, [&](const Assumption& assumption) { return assumption.fact == fact; }) > 0) ++epoch_;
}

void Simplifier::retract_all() {
  if (!assumptions_.empty()) ++epoch_;
  assumptions_.clear();
}

bool Simplifier::add_rule(Rule rule) {
  const Kind kind = terms_.kind(rule.from);
  if (!vocabulary_.is_call(rule.from) && kind != Kind::Eq && kind != Kind::Le && kind != Kind::Test) return false;
  std::vector<Term> rest = rule.unless;
  rest.push_back(rule.to);
  for (const Term part : vocabulary_.subterms(rest)) {
    if (terms_.kind(part) == Kind::Var && !vocabulary_.contains(rule.from, part)) return false;
  }
  const uint64_t key = head(rule.from);
  rules_[key].push_back(std::move(rule));
  ++epoch_;
  return true;
}

bool Simplifier::add_rules(Term clause, size_t variables) {
  if (terms_.has_quantifier(clause)) return false;
  const Terms literals = terms_.kind(clause) == Kind::Or ? terms_.args(clause) : Terms(&clause, 1);
  bool has_rule = false;
  for (const Term literal : literals) {
    std::vector<Term> others(literals.begin(), literals.end());
    std::erase(others, literal);
    const Term atom = vocabulary_.atom(literal);
    bool rewrites_side = false;
    if (terms_.kind(atom) == Kind::Eq && (atom == literal || terms_.sort(terms_.arg(atom, 0)) == kBool)) {
      const auto [left, right] = sides(atom);
      const auto signed_side = [&](Term side) { return atom == literal ? side : terms_.negate(side); };
      const bool is_oriented = order_.greater(left, right);
      rewrites_side = add_rule({left, signed_side(right), others, variables, is_oriented, clause}) && is_oriented;
      if (!is_oriented) add_rule({right, signed_side(left), others, variables, false, clause});
    }
    const bool decides_atom =
        !rewrites_side && add_rule({atom, boolean(atom == literal), others, variables, true, clause});
    has_rule |= rewrites_side || (decides_atom && terms_.kind(atom) != Kind::Le);
  }
  return has_rule;
}

}  // namespace herbrand::recfun
