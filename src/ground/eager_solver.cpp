#include "ground/eager_solver.hpp"

#include <algorithm>
#include <map>

#include "term/floats/evaluation.hpp"
#include "term/traversal.hpp"
#include "util/options.hpp"

namespace herbrand::ground {

using bits::Edge;

EagerSolver::EagerSolver(Environment environment, const Options& options)
    : terms_(environment.terms),
      budget_(environment.budget),
      blaster_(environment, options.abstract_bits),
      sat_(budget_, sat::PureSolver::Use::FewCalls, options.seed),
      encoder_(blaster_.aig(), sat_) {}

bool EagerSolver::applies(const TermStore& terms, Terms formulas) {
  const auto fits = [&](Term term) {
    const Kind kind = terms.kind(term);
    const Sort sort = terms.sort(term);
    if (terms.kind(sort) == SortKind::Array) {
      return terms.is_bool_or_bits(terms.index_sort(sort)) && terms.is_bool_or_bits(terms.element_sort(sort)) &&
             (kind != Kind::Apply || terms.arity(term) == 0);
    }
    return terms.is_bool_or_bits(sort) && !terms.has_quantifier(term) &&
           (kind == Kind::Select ||
            std::ranges::all_of(terms.args(term), [&](Term arg) { return terms.is_bool_or_bits(terms.sort(arg)); }));
  };
  bool all_fit = true;
  TermSet seen;
  const auto enter = [&](Term term) { return all_fit && seen.insert(term) && (all_fit = fits(term)); };
  for (const Term formula : formulas) walk(terms, formula, enter, [](Term) {});
  return all_fit;
}

Lit EagerSolver::assert_formula(Term formula, bool tracked) {
  for_each_subterm(terms_, formula, seen_, [&](Term term) {
    if (terms_.kind(terms_.sort(term)) == SortKind::Array) return;
    blaster_.bits(term);
    const Kind kind = terms_.kind(term);
    if (kind == Kind::Apply || kind == Kind::Select || is_partial_float_op(terms_, term)) applications_.push_back(term);
  });
  const Lit lit = encoder_.encode(blaster_.formula(formula));
  if (tracked) {
    assumptions_.push_back(lit);
  } else {
    sat_.add_clause({lit});
  }
  return lit;
}

Truth EagerSolver::solve() {
  while (true) {
    if (const Truth truth = sat_.solve(assumptions_); truth != Truth::True) return truth;
    const auto input = [&](uint32_t label) {
      const Lit lit = encoder_.encoded(blaster_.aig().input(label));
      return lit && sat_.value(lit);
    };
    valuation_.compute(blaster_.aig(), input, budget_);
    if (!refine()) return Truth::True;
    if (budget_.slice_over()) return Truth::Unknown;
  }
}

bool EagerSolver::refine() {
  const uint64_t lemmas_before = lemma_count_;
  accesses_.clear();
  access_at_.clear();
  for (const Term application : applications_) {
    if (terms_.kind(application) == Kind::Select) {
      check_read(application);
    } else if (terms_.arity(application) > 0) {
      std::vector<Term> values;
      for (const Term arg : terms_.args(application)) values.push_back(value(arg));
      check_access({application, terms_.args(application), {}, terms_.with_args(application, values)});
    }
  }
  if (lemma_count_ > lemmas_before) return true;
  for (const Edge lemma : blaster_.refine(valuation_, [](Term) { return true; })) {
    sat_.add_clause({encoder_.encode(lemma)});
    ++lemma_count_;
  }
  return lemma_count_ > lemmas_before;
}

// Follows the array down to where the index is written.
void EagerSolver::check_read(Term read) {
  const Term index = terms_.arg(read, 1);
  Term array = terms_.arg(read, 0);
  bits::Word conditions;
  for (; terms_.kind(array) != Kind::Apply; budget_.charge(4)) {
    const Terms parts = terms_.args(array);
    if (terms_.kind(array) == Kind::Ite) {
      const Edge condition = blaster_.formula(parts[0]);
      conditions.push_back(condition ^ !valuation_(condition));
      array = parts[valuation_(condition) ? 1 : 2];
      continue;
    }
    const bool is_store = terms_.kind(array) == Kind::Store;
    const bool is_written = !is_store || agree(parts[1], index);
    if (is_store) conditions.push_back(same_index(parts[1], index) ^ !is_written);
    if (is_written) return add_lemma(conditions, read, parts.back());
    array = parts[0];
  }
  check_access(
      {read, terms_.args(read).subspan(1), std::move(conditions), terms_.make(Kind::Select, {array, value(index)})});
}

void EagerSolver::check_access(Access access) {
  budget_.charge(10);
  const auto [place, is_new] = access_at_.try_emplace(access.point, accesses_.size());
  if (is_new) return accesses_.push_back(std::move(access));
  const Access& first = accesses_[place->second];
  if (agree(access.result, first.result)) return;
  access.conditions.insert(access.conditions.end(), first.conditions.begin(), first.conditions.end());
  for (size_t i = 0; i < access.args.size(); ++i)
    access.conditions.push_back(same_index(access.args[i], first.args[i]));
  add_lemma(access.conditions, access.result, first.result);
}

Edge EagerSolver::same_index(Term a, Term b) {
  Edge& known = index_equalities_[pair_key(std::min(a, b).id, std::max(a, b).id)];
  if (!known) known = equal(a, b);
  return known;
}

// Unless the two agree already.
void EagerSolver::add_lemma(bits::Edges conditions, Term a, Term b) {
  has_access_lemmas_ = true;
  if (agree(a, b)) return;
  std::vector<Lit> clause{encoder_.encode(equal(a, b))};
  for (const Edge condition : conditions) clause.push_back(~encoder_.encode(condition));
  sat_.add_clause(clause);
  ++lemma_count_;
}

void EagerSolver::build_model(Model& model) {
  for (const Term application : applications_) {
    if (terms_.arity(application) == 0) model.set(application, value(application));
  }
  std::map<Term, std::vector<ArrayEntry>> arrays;
  for (const Access& access : accesses_) {
    const Terms args = terms_.args(access.point);
    if (terms_.kind(access.point) == Kind::Select) {
      arrays[args[0]].push_back({args[1], value(access.result)});
    } else if (terms_.kind(access.point) == Kind::Apply || !evaluate_float_op(terms_, access.point, args)) {
      model.set(access.point, value(access.result));
    }
  }
  Values& values = model.values();
  for (auto& [array, entries] : arrays) {
    model.set(array, values.store(values.default_value(terms_.sort(array)), std::move(entries)));
  }
}

void EagerSolver::report(Statistics& statistics) const {
  statistics["bits.variables"] += sat_.variable_count();
  statistics["bits.conflicts"] += sat_.conflicts();
  statistics["bits.refinements"] += lemma_count_;
}

}  // namespace herbrand::ground
