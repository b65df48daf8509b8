// The solver's clauses and its answers. What passes between the search and the theories is in combination.cpp.
#include "ground/solver.hpp"

#include <algorithm>

#include "ground/model_builder.hpp"
#include "theory/array/arrays.hpp"
#include "theory/datatype/datatypes.hpp"
#include "theory/lambda/functions.hpp"
#include "util/options.hpp"

namespace herbrand::ground {
namespace {

constexpr uint32_t kConflictsPerRestartUnit = 100;

}  // namespace

Solver::Solver(Environment environment, const Options& options, bool selective)
    : environment_(environment),
      terms_(environment.terms),
      options_(options),
      follows_theory_(options.phase == "theory"),
      sat_(environment.budget, *this, kConflictsPerRestartUnit),
      egraph_(terms_, trail_, environment.budget, *this),
      encoding_(environment_, options, sat_, egraph_),
      relevancy_(encoding_, sat_, egraph_, trail_, environment.budget, *this, selective),
      arithmetic_(make_arithmetic(*this)),
      datatypes_(make_datatype_theory(*this)),
      arrays_(make_array_theory(*this)),
      functions_(make_function_theory(*this)),
      theories_{arithmetic_.get(), datatypes_.get(), arrays_.get(), functions_.get()} {}

Solver::~Solver() = default;

void Solver::add_disjuncts(Term formula, uint32_t generation) {
  const bool negated = terms_.kind(formula) == Kind::Not;
  const Term inner = negated ? terms_.arg(formula, 0) : formula;
  if (terms_.kind(inner) != (negated ? Kind::And : Kind::Or)) {
    new_clause_.push_back(encoding_.literal(formula, generation));
    return;
  }
  for (const Term arg : terms_.args(inner)) new_clause_.push_back(encoding_.literal(arg, generation) ^ negated);
}

void Solver::add_to_search(Lits clause, uint32_t tag, const Origin& origin) {
  if (!sat_.is_tracing()) return sat_.add_clause(clause, tag);
  const sat::TraceId traced(sat_.trace().size());
  sat_.add_clause(clause, tag);
  if (traced.id < sat_.trace().size()) origins_.emplace(traced, origin);
}

const Solver::Origin* Solver::origin_of(sat::TraceId clause) const {
  const auto found = origins_.find(clause);
  return found == origins_.end() ? nullptr : &found->second;
}

Term Solver::distinct_behind(Term atom) const {
  if (tagged_distincts_.empty() || terms_.kind(atom) != Kind::Eq) return {};
  for (const Term side : terms_.args(atom)) {
    const auto found =
        terms_.kind(side) == Kind::Apply ? tagged_distincts_.find(terms_.symbol(side)) : tagged_distincts_.end();
    if (found != tagged_distincts_.end()) return found->second;
  }
  return {};
}

ClauseId Solver::intern_clause(bool keep_if_useful, Lit guard, Term formula) {
  std::erase(new_clause_, ~kTrueLit);
  uint64_t hash = 0;
  for (const Lit lit : new_clause_) hash = hash_step(hash, lit.code);
  const uint32_t known = clause_table_.find(
      hash, [&](uint32_t index) { return std::ranges::equal(clauses_[index].literals, new_clause_); });
  if (known != IndexTable::kAbsent) return ClauseId(known);
  clause_table_.insert(hash, clauses_.size());
  clauses_.push_back({clause_literals_.copy(new_clause_)});
  is_required_.push_back(0);
  const ClauseId clause(clauses_.size() - 1);
  add_to_search(new_clause_, keep_if_useful ? clauses_.size() : 0, {guard, formula, clause});
  return clause;
}

ClauseId Solver::add_clause(Lit guard, Term formula, uint32_t generation, bool keep_if_useful) {
  new_clause_.assign(1, ~guard);
  add_disjuncts(formula, generation);
  return intern_clause(keep_if_useful, guard, formula);
}

void Solver::require(Terms disjuncts) {
  new_clause_.clear();
  for (const Term disjunct : disjuncts) new_clause_.push_back(encoding_.literal(disjunct));
  require(intern_clause(false));
}

void Solver::require(ClauseId clause) {
  if (is_required(clause)) return;
  trail_.set(is_required_, clause.id, 1);
  relevancy_.require(clauses_[clause.id].literals);
}

void Solver::keep(ClauseId clause) {
  if (is_kept(clause)) return;
  clauses_[clause.id].kept = true;
  kept_.push_back(clause);
}

void Solver::assert_in_group(Term formula, Lit guard) {
  grouped_.emplace_back(add_clause(guard, formula, 0), sat_.base_level());
}

void Solver::retract_to(uint32_t groups) {
  sat_.retract_to(groups);
  while (!grouped_.empty() && grouped_.back().second > groups) grouped_.pop_back();
  for (; kept_.size() > kept_required_; kept_.pop_back()) clauses_[kept_.back().id].kept = false;
}

void Solver::split(Term formula) {
  const Lit lit = encoding_.literal(formula);
  sat_.set_phase(lit);
  trail_.push_back(splits_, lit);
  relevancy_.mark_relevant(lit);
}

Node Solver::introduce(Term term, uint32_t generation, bool matchable) {
  const Node node = encoding_.node(term, generation);
  relevancy_.activate(node, matchable);
  return node;
}

// A true Distinct maps its arguments to different elements of a fresh sort, which is linear where pairs are quadratic.
void Solver::expand_distinct(Term distinct, bool holds) {
  Rewriter& rewriter = environment_.rewriter;
  const Terms args = terms_.args(distinct);
  if (!holds) {
    std::vector<Term> disjuncts{distinct};
    for (size_t i = 0; i < args.size(); ++i) {
      for (size_t j = 0; j < i; ++j) disjuncts.push_back(rewriter.equal(args[j], args[i]));
    }
    return require(disjuncts);
  }
  if (!distinct_tags_.contains(distinct)) {
    distinct_tags_[distinct] =
        terms_.fresh_symbol(SymbolKind::Internal, "tag", {terms_.sort(args[0])}, terms_.declare_sort("@Tag"));
    tagged_distincts_[distinct_tags_[distinct]] = distinct;
  }
  const Symbol tag = distinct_tags_[distinct];
  for (size_t i = 0; i < args.size(); ++i) {
    const Term tagged = terms_.apply(tag, {args[i]});
    require({terms_.negate(distinct), rewriter.equal(tagged, terms_.element(i, terms_.sort(tagged)))});
  }
}

Outcome Solver::search() {
  switch (sat_.search()) {
    case sat::Result::Unsat: return Outcome::Unsat;
    case sat::Result::Paused: return Outcome::Paused;
    case sat::Result::Sat: break;
  }
  return gave_up_ ? Outcome::GaveUp : Outcome::Consistent;
}

void Solver::build_model(Model& model, std::vector<Term>& values, bool only_relevant) {
  herbrand::build_model(environment_, egraph_, arithmetic_.get(), bits_.get(), model, values);
  define_higher_order_symbols(*functions_, model, values);
  for (const Lit lit : sat_.assignments()) {
    const Variable& variable = encoding_.variable(lit.var());
    if (variable.role == Role::Plain && lit != kTrueLit && variable.term && (!only_relevant || is_relevant(lit))) {
      model.set(variable.term, boolean(!lit.negative()));
    }
  }
}

void Solver::report(Statistics& statistics) const {
  sat_.report(statistics);
  statistics["euf.nodes"] += egraph_.size();
  statistics["euf.merges"] += egraph_.merge_count();
  statistics["ground.final_checks"] += final_checks_;
  for (const Theory* theory : theories_) theory->report(statistics);
}

Terms Solver::difference_of(Term equality) const { return difference_witnesses(*functions_, equality); }

}  // namespace herbrand::ground
