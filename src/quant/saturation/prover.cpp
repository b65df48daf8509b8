#include "quant/saturation/prover.hpp"

#include <algorithm>
#include <utility>

#include "util/sorting.hpp"

namespace herbrand::saturation {

Prover::Prover(Alphabet& alphabet, std::vector<InputClause> input, const Options& options, Budget& budget)
    : budget_(budget),
      splits_(options.split_clauses),
      input_(std::move(input)),
      order_(alphabet, budget, options.term_order),
      simplifier_(alphabet, order_, budget),
      generator_(alphabet, order_, budget,
                 [this](Cells conclusion, Inference rule, ClauseIds parents) { keep(conclusion, rule, parents); }),
      selection_(options.literal_selection, order_, generator_),
      passive_(alphabet, input_, options, budget),
      splitter_(clauses_, budget),
      occurrences_(budget),
      given_alone_(budget) {
  has_background_ = std::ranges::count(split(options.clause_selection, ','), "goal-only") > 0;
}

bool Prover::is_background(const Clause& clause) const {
  return has_background_ && clause.depth == 0 && !clause.is_from_goal && count_variables(clause.cells) > 0;
}

Prover::Result Prover::run() {
  while (!is_refuted_) {
    if (budget_.slice_over()) return Result::Paused;
    if (next_input_ < input_.size()) {
      add_input(next_input_++);
    } else if (splitter_.needs_model()) {
      is_refuted_ = splitter_.find_model() == sat::Result::Unsat;
      for (const ClauseId id : splitter_.woken()) reconsider(id);
      splitter_.woken().clear();
    } else if (const ClauseId id = next_clause()) {
      take(id);
    } else {
      return Result::Exhausted;
    }
  }
  return Result::Refuted;
}

void Prover::add_input(uint32_t position) {
  const InputClause& input = input_[position];
  if (!simplifier_.simplify(input.cells, Simplifier::Effort::Units)) return;
  const ClauseId id =
      clauses_.add({simplifier_.result(), {}, {}, position, 0, input.rule, Standing::Passive, input.is_from_goal});
  if (clauses_[id].cells.empty()) return contradict(id);
  if (is_background(clauses_[id])) return urgent_.push_back(id);
  enqueue(id);
}

// The spans of the result last until the next call.
Clause Prover::derived(Cells cells, Inference rule, ClauseIds parents, ClauseIds helpers) {
  Clause clause{cells, {}, {}, 0, 0, rule};
  for (const ClauseId parent : parents) {
    clause.depth = std::max(clause.depth, clauses_[parent].depth);
    clause.is_from_goal |= clauses_[parent].is_from_goal;
  }
  if (rule != Inference::Simplification && clause.depth < UINT16_MAX) ++clause.depth;
  premises_.assign(parents.begin(), parents.end());
  premises_.insert(premises_.end(), helpers.begin(), helpers.end());
  clause.premises = premises_;
  if (!splits_) return clause;
  conditions_.clear();
  for (const ClauseId premise : premises_) {
    conditions_.insert(conditions_.end(), clauses_[premise].conditions.begin(), clauses_[premise].conditions.end());
  }
  budget_.charge(2 + conditions_.size());
  sort_distinct(conditions_);
  clause.conditions = conditions_;
  return clause;
}

void Prover::keep(Cells conclusion, Inference rule, ClauseIds parents) {
  if (is_refuted_) return;
  ++generated_;
  const bool survives = simplifier_.simplify(conclusion, Simplifier::Effort::Units);
  const ClauseIds helpers = simplifier_.helpers();
  if (splits_ && !helpers.empty()) {
    const Clause original = derived(conclusion, rule, parents, {});
    if (has_further_conditions(original.conditions, helpers) && passive_.rank(original)) {
      retire(clauses_.add(original), helpers);
    }
  }
  if (!survives) return;
  const Clause clause = derived(simplifier_.result(), rule, parents, helpers);
  if (clause.cells.empty()) return contradict(clauses_.add(clause));
  // The last clause of a refutation is often too large to be taken soon.
  if (is_unit(clause.cells) && generator_.is_contradicted(clause.cells.data())) {
    return urgent_.push_back(clauses_.add(clause));
  }
  if (!passive_.rank(clause)) return;

  budget_.charge(24 + clause.cells.size() / 3);
  uint64_t hash = hash_of(clause.cells);
  for (const Lit condition : clause.conditions) hash = hash_step(hash, condition.code);
  const uint32_t twin = seen_.find(hash, [&](uint32_t known) {
    const Clause& other = clauses_[ClauseId(known)];
    return other.standing != Standing::Orphaned && std::ranges::equal(other.cells, clause.cells) &&
           std::ranges::equal(other.conditions, clause.conditions);
  });
  if (twin != IndexTable::kAbsent) {
    clauses_[ClauseId(twin)].outlives_parents = true;
    return;
  }
  const ClauseId id = clauses_.add(clause);
  seen_.insert(hash, id.id);
  passive_.push(id, false);
}

void Prover::enqueue(ClauseId id) {
  clauses_[id].standing = Standing::Passive;
  passive_.rank(clauses_[id]);
  passive_.push(id, true);
}

void Prover::contradict(ClauseId empty_clause) {
  if (!clauses_[empty_clause].conditions.empty()) return splitter_.add_contradiction(empty_clause);
  is_refuted_ = true;
  empty_clause_ = empty_clause;
}

ClauseId Prover::next_clause() {
  while (!urgent_.empty()) {
    const ClauseId id = urgent_.front();
    urgent_.pop_front();
    if (clauses_[id].standing == Standing::Passive) return id;
  }
  return passive_.pop(clauses_);
}

// What replaced the parent will give what replaces this clause.
bool Prover::is_orphan(const Clause& clause) const {
  if (clause.outlives_parents || clause.rule == Inference::Simplification) return false;
  return std::ranges::any_of(clause.premises.first(parent_count(clause.rule)),
                             [&](ClauseId parent) { return clauses_[parent].standing == Standing::Redundant; });
}

void Prover::take(ClauseId id) {
  budget_.charge(20);
  Clause& clause = clauses_[id];
  if (const Lit condition = splitter_.unmet(clause.conditions)) {
    clause.standing = Standing::Dormant;
    return splitter_.wake_on_change(condition, id);
  }
  if (is_orphan(clause)) {
    clause.standing = Standing::Orphaned;
    return;
  }
  ++taken_;
  clause.outlives_parents = true;
  if (!simplifier_.simplify(clause.cells, Simplifier::Effort::All)) return retire(id, simplifier_.helpers());
  if (!std::ranges::equal(simplifier_.result(), clause.cells)) {
    retire(id, simplifier_.helpers());
    id = clauses_.add(derived(simplifier_.result(), Inference::Simplification, {&id, 1}, simplifier_.helpers()));
    if (clauses_[id].cells.empty()) return contradict(id);
  }
  if (splits_ && splitter_.split(id)) {
    clauses_[id].standing = Standing::Split;
  } else {
    activate(id);
  }
}

// Leaves them in `further_`.
bool Prover::has_further_conditions(Lits own, ClauseIds helpers) {
  further_.clear();
  for (const ClauseId helper : helpers) {
    for (const Lit condition : clauses_[helper].conditions) {
      if (!std::ranges::binary_search(own, condition)) further_.push_back(condition);
    }
  }
  return !further_.empty();
}

void Prover::retire(ClauseId id, ClauseIds helpers) {
  const bool may_return = has_further_conditions(clauses_[id].conditions, helpers);
  clauses_[id].standing = may_return ? Standing::Dormant : Standing::Redundant;
  for (const Lit condition : further_) splitter_.wake_on_change(condition, id);
}

void Prover::reconsider(ClauseId id) {
  budget_.charge(5);
  Clause& clause = clauses_[id];
  const Standing standing = clause.standing;
  if (standing != Standing::Active && standing != Standing::Dormant && standing != Standing::Split) return;
  if (const Lit condition = splitter_.unmet(clause.conditions)) {
    if (standing == Standing::Active) deactivate(id);
    if (standing == Standing::Active) clause.standing = Standing::Dormant;
    splitter_.wake_on_change(condition, id);
  } else if (standing == Standing::Split || (standing == Standing::Dormant && clause.rule == Inference::Component)) {
    clause.standing = Standing::Passive;
    urgent_.push_back(id);
  } else if (standing == Standing::Dormant) {
    enqueue(id);
  }
}

void Prover::activate(ClauseId id) {
  Clause& clause = clauses_[id];
  budget_.charge(60 + 3 * clause.cells.size());
  clause.standing = Standing::Active;
  for (const Lit condition : clause.conditions) splitter_.wake_on_change(condition, id);
  activations_.push_back({id, clause.cells});
  ActiveClause& given = activations_.back();
  given.is_input = clause.depth == 0;
  given.is_background = is_background(clause);
  active_.emplace(id, &given);
  selection_.apply(given);
  simplifier_.add(id, clause.cells);
  send_back_subsumed(given);
  send_back_rewritten(given);
  for (const Literal& literal : given.literals) {
    for (const Cell& cell : cells_of(literal.cells)) {
      if (!cell.is_variable()) occurrences_.insert(cell.head(), {&cell, &literal, &given});
    }
  }
  generator_.add(given);
}

void Prover::deactivate(ClauseId id) {
  budget_.charge(20 + 2 * clauses_[id].cells.size());
  active_.at(id)->is_active = false;
  active_.erase(id);
  simplifier_.remove(id, clauses_[id].cells);
}

// It is simplified when it is taken again, which is soon.
void Prover::send_back(ClauseId id) {
  deactivate(id);
  clauses_[id].standing = Standing::Passive;
  urgent_.push_back(id);
}

// A clause that the given one subsumes or cuts has an instance of its most specific literal, with either sign.
void Prover::send_back_subsumed(const ActiveClause& given) {
  const Flat literal = given.cells.data();
  swapped_.clear();
  if (literal->is_equation()) {
    swapped_.push(*literal);
    swapped_.append(cells_of(right_of(literal)));
    swapped_.append(cells_of(left_of(literal)));
  }
  found_.clear();
  for (const Head head : {literal->head(), literal->head() ^ kNegated}) {
    occurrences_.find(head, literal, PositionIndex::Wanted::Instances, found_);
    if (literal->is_equation()) occurrences_.find(head, swapped_.begin(), PositionIndex::Wanted::Instances, found_);
  }
  if (found_.empty()) return;
  given_alone_.clear();
  given_alone_.add(given.id, given.cells);
  for (const Position& position : found_) {
    const ActiveClause& other = *position.clause;
    const bool is_large_enough =
        other.literals.size() >= given.literals.size() && other.cells.size() >= given.cells.size();
    if (is_large_enough && other.is_active && given_alone_.find(other.cells).by) send_back(other.id);
  }
}

void Prover::send_back_rewritten(const ActiveClause& given) {
  const Literal& equation = given.literals.front();
  if (given.literals.size() > 1 || !equation.cells->is_equation() || equation.cells->is_negative()) return;
  found_.clear();
  for (const Flat side : arguments_of(equation.cells)) {
    if (side->is_variable() || !equation.may_lead(side)) continue;
    occurrences_.find(side->head(), side, PositionIndex::Wanted::Instances, found_);
  }
  for (const Position& position : found_) {
    if (position.clause->is_active && simplifier_.demodulator().rewrites(given.id, position.term)) {
      send_back(position.clause->id);
    }
  }
}

std::vector<uint32_t> Prover::used_facts() const {
  std::vector<ClauseId> open{empty_clause_};
  if (!empty_clause_) open.assign(splitter_.premises().begin(), splitter_.premises().end());
  std::vector<bool> is_seen(clauses_.size());
  std::vector<uint32_t> facts;
  while (!open.empty()) {
    const ClauseId id = open.back();
    open.pop_back();
    if (is_seen[id.id]) continue;
    is_seen[id.id] = true;
    const Clause& clause = clauses_[id];
    if (clause.rule == Inference::Input) facts.push_back(input_[clause.input].fact);
    open.insert(open.end(), clause.premises.begin(), clause.premises.end());
  }
  return facts;
}

void Prover::report(Statistics& statistics) const {
  statistics["saturation.input"] += input_.size();
  statistics["saturation.generated"] += generated_;
  statistics["saturation.kept"] += clauses_.size();
  statistics["saturation.taken"] += taken_;
  statistics["saturation.activated"] += activations_.size();
}

}  // namespace herbrand::saturation
