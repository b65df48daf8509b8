#include "quant/lambda/unifier.hpp"

#include <algorithm>
#include <utility>

namespace herbrand::lambda {
namespace {

// It bounds the recursion too.
constexpr int kMostUnificationSteps = 120;
constexpr size_t kMostUnifiers = 8;
constexpr size_t kMostPlacesTried = 5;
constexpr size_t kMostMembersTried = 12;
constexpr size_t kLargestValue = 200;

}  // namespace

std::vector<Unifier> Unification::unify(Term a, Term b) {
  steps_left_ = kMostUnificationSteps;
  solve({{{a, b}}});
  return std::exchange(found_, {});
}

// An application of a parameter waits until the other equations have told what they can of its arguments.
int Unification::delay(Equation equation) const {
  int least = 3;
  for (const Term side : {equation.a, equation.b}) {
    if (!parameters_.is_flexible(side)) continue;
    const bool is_pattern =
        std::ranges::all_of(terms_.args(side), [&](Term arg) { return is_local_.contains(bare_symbol(terms_, arg)); });
    least = std::min(least, terms_.arity(side) == 0 ? 0 : is_pattern ? 1 : 2);
  }
  return least % 3;
}

void Unification::solve(State state) {
  environment_.budget.charge(15 + 3 * state.equations.size());
  std::erase_if(state.equations, [](Equation equation) { return equation.a == equation.b; });
  if (--steps_left_ < 0 || found_.size() == kMostUnifiers) return;
  if (state.equations.empty()) return found_.push_back(std::move(state.unifier));
  const auto next = std::ranges::min_element(state.equations, {}, [&](Equation own) { return delay(own); });
  Term a = next->a;
  Term b = next->b;
  state.equations.erase(next);

  if (terms_.is_function(terms_.sort(a))) {
    const std::vector<Term> locals = make_locals(state, terms_.domain_of(terms_.sort(a)));
    state.equations.push_back({environment_.rewriter.call(a, locals), environment_.rewriter.call(b, locals)});
    return solve(std::move(state));
  }
  const auto is_negated_unknown = [&](Term term) {
    return terms_.kind(term) == Kind::Not && parameters_.is_flexible(terms_.arg(term, 0));
  };
  if (!parameters_.is_flexible(a) && (is_negated_unknown(a) || is_negated_unknown(b))) {
    a = terms_.negate(a);
    b = terms_.negate(b);
  }
  const bool is_plain_unknown = parameters_.is_flexible(b) && terms_.arity(b) == 0;
  if (!parameters_.is_flexible(a) || (is_plain_unknown && terms_.arity(a) > 0)) std::swap(a, b);
  if (!parameters_.is_flexible(a)) return solve_rigid(std::move(state), b, a);
  if (have_one_operator(a, b)) return solve_arguments(std::move(state), a, b);
  std::vector<Term> places;
  solve_flexible(state, a, b, places);
}

bool Unification::have_one_operator(Term a, Term b) const {
  if (terms_.kind(a) != terms_.kind(b) || terms_.payload(a) != terms_.payload(b)) return false;
  const auto sort_of = [&](Term arg) { return terms_.sort(arg); };
  return std::ranges::equal(terms_.args(a), terms_.args(b), {}, sort_of, sort_of);
}

Node Unification::active_node(Term term) const {
  const Node node = egraph_ != nullptr && terms_.sort(term) != kBool ? egraph_->node(term) : Node();
  return node && egraph_->is_active(node) ? node : Node();
}

void Unification::solve_rigid(State state, Term a, Term b) {
  const Kind kind = terms_.kind(a);
  const Node node = active_node(b);
  if (node && active_node(a) && egraph_->are_equal(node, active_node(a))) return solve(std::move(state));
  if (kind == Kind::Forall) {
    const std::vector<Sort>& sorts = terms_.binder(a).sorts;
    if (terms_.kind(b) != kind || terms_.binder(b).sorts != sorts) return;
    const std::vector<Term> locals = make_locals(state, sorts);
    state.equations.push_back({environment_.rewriter.substitute(terms_.body(a), locals),
                               environment_.rewriter.substitute(terms_.body(b), locals)});
    return solve(std::move(state));
  }
  if ((kind == Kind::And || kind == Kind::Or) && terms_.kind(b) == kind && terms_.arity(a) < terms_.arity(b)) {
    const size_t last = terms_.arity(a) - 1;
    for (size_t i = 0; i < last; ++i) state.equations.push_back({terms_.arg(a, i), terms_.arg(b, i)});
    state.equations.push_back({terms_.arg(a, last), environment_.rewriter.make(kind, terms_.args(b).subspan(last))});
    return solve(std::move(state));
  }
  if (have_one_operator(a, b)) return solve_arguments(std::move(state), a, b);
  if (!node || terms_.arity(a) == 0) return;
  Node member = egraph_->next_in_class(node);
  for (size_t tried = 0; member != node && tried < kMostMembersTried; ++tried) {
    environment_.budget.charge(2);
    if (have_one_operator(a, egraph_->term(member))) solve_arguments(state, a, egraph_->term(member));
    member = egraph_->next_in_class(member);
  }
}

void Unification::solve_arguments(State state, Term a, Term b) {
  const Kind kind = terms_.kind(a);
  const size_t arity = terms_.arity(a);
  for (size_t i = 0; i < arity; ++i) state.equations.push_back({terms_.arg(a, i), terms_.arg(b, i)});
  if (arity == 2 && (kind == Kind::Eq || kind == Kind::And || kind == Kind::Or)) {
    solve(state);
    std::swap(state.equations.back().b, state.equations[state.equations.size() - 2].b);
  }
  solve(std::move(state));
}

// `places` has, for the first arguments of the call, the subterm of the result that each stands for, or none.
void Unification::solve_flexible(const State& state, Term call, Term result, std::vector<Term>& places) {
  if (--steps_left_ < 0) return;
  const Symbol parameter = terms_.symbol(call);
  if (places.size() == terms_.arity(call)) {
    const Term body = abstract(environment_, result, places);
    return bind(state, parameter, environment_.rewriter.lambda(terms_.info(parameter).domain, body));
  }
  const Term argument = terms_.arg(call, places.size());
  const Symbol symbol = bare_symbol(terms_, argument);
  const bool is_unknown = parameters_.is_flexible(argument) || parameters_.contains(symbol);
  bool occurs = is_local_.contains(symbol);
  std::vector<Term> candidates;
  for_some_subterms(environment_, result, kLargestValue, [&](Term part) {
    const bool is_application = terms_.kind(part) == Kind::Apply;
    occurs |= part == argument || (is_application && terms_.symbol(part) == symbol);
    // A function may be in the result only as the head of an application.
    const bool is_head =
        is_application && terms_.is_function(terms_.sort(argument)) &&
        std::ranges::equal(terms_.info(terms_.symbol(part)).domain, terms_.domain_of(terms_.sort(argument)));
    const Term candidate = is_head ? terms_.apply(terms_.symbol(part)) : part;
    if (terms_.sort(candidate) != terms_.sort(argument) || !terms_.is_closed(candidate)) return;
    if (!is_unknown && !have_one_operator(argument, candidate)) return;
    if (std::ranges::count(places, candidate) + std::ranges::count(candidates, candidate) == 0) {
      candidates.push_back(candidate);
    }
  });
  const auto try_place = [&](Term place, uint32_t flaws) {
    State next = state;
    next.unifier.flaws += flaws;
    if (place) next.equations.push_back({argument, place});
    places.push_back(place);
    solve_flexible(next, call, result, places);
    places.pop_back();
  };
  if (occurs) return try_place(argument, 0);
  // The newest constants are those of the goal.
  std::ranges::stable_sort(
      candidates, [&](Term a, Term b) { return std::pair(terms_.depth(a), b) < std::pair(terms_.depth(b), a); });
  for (size_t i = 0; i < std::min(candidates.size(), kMostPlacesTried); ++i) try_place(candidates[i], i / 2);
  try_place(Term(), 2);
}

void Unification::bind(State state, Symbol parameter, Term value) {
  bool is_fit = true;
  const bool is_small = for_some_subterms(environment_, value, kLargestValue, [&](Term part) {
    if (terms_.kind(part) != Kind::Apply) return;
    is_fit &= terms_.symbol(part) != parameter && !is_local_.contains(terms_.symbol(part));
  });
  if (!is_fit || !is_small) return;
  for (Equation& equation : state.equations) {
    equation = {replace(equation.a, parameter, value), replace(equation.b, parameter, value)};
  }
  for (std::pair<Symbol, Term>& solved : state.unifier.values) solved.second = replace(solved.second, parameter, value);
  state.unifier.values.emplace_back(parameter, value);
  solve(std::move(state));
}

Term Unification::replace(Term term, Symbol parameter, Term value) {
  TransformCache cache;
  return transform(
      terms_, term, 0, cache,
      [&](Term part, uint32_t) { return terms_.arity(part) == 0 && terms_.kind(part) != Kind::Apply ? part : Term(); },
      [](Term, uint32_t, uint32_t) { return 0U; },
      [&](Term part, uint32_t, Terms args) {
        environment_.budget.charge(5);
        if (terms_.kind(part) == Kind::Apply && terms_.symbol(part) == parameter) {
          return environment_.rewriter.call(value, args);
        }
        return std::ranges::equal(args, terms_.args(part)) ? part : environment_.rewriter.with_args(part, args);
      });
}

std::vector<Term> Unification::make_locals(State& state, std::span<const Sort> sorts) {
  std::vector<Term> locals;
  locals.reserve(sorts.size());
  for (const Sort sort : sorts) {
    Term& local = locals_[pair_key(state.locals++, sort.id)];
    if (!local) {
      local = terms_.fresh_constant(SymbolKind::Internal, "local", sort);
      is_local_.insert(bare_symbol(terms_, local));
    }
    locals.push_back(local);
  }
  return locals;
}

}  // namespace herbrand::lambda
