#include "quant/finite/falsifier.hpp"

#include <algorithm>

#include "term/traversal.hpp"

namespace herbrand::quant {
namespace {

// Ranges widen by one up to this width, and then double.
constexpr uint32_t kWidestExactRange = 8;

uint64_t range_width_of(uint32_t size) {
  if (size <= kWidestExactRange) return size;
  return uint64_t{kWidestExactRange} << std::min(size - kWidestExactRange, 32U);
}

}  // namespace

Falsifier::Falsifier(const Shared& shared, Quantifier& quantifier)
    : shared_(shared),
      terms_(shared.ground.environment().terms),
      rewriter_(shared.ground.environment().rewriter),
      budget_(shared.ground.environment().budget),
      quantifier_(quantifier),
      plan_(plan_quantifier(rewriter_, budget_, shared.fixed_values.cardinalities(), quantifier.term)),
      dimensions_(quantifier.variable_count(), kWholeSort),
      levels_(plan_.levels.size()),
      register_levels_(quantifier.variable_count()),
      codes_(quantifier.variable_count()),
      binding_(quantifier.variable_count()) {
  for (uint32_t at = 1; at < levels_.size(); ++at) {
    const uint32_t variable = plan_.levels[at].variable;
    register_levels_[variable] = at;
    register_of_.emplace(terms_.var(variable, quantifier.sorts[variable]), variable);
  }
  for (uint32_t at = 0; at < levels_.size(); ++at) {
    const QuantifierPlan::Level& level = plan_.levels[at];
    if (level.low) levels_[at].low = compile(level.low);
    if (level.high) levels_[at].high = compile(level.high);
    for (const QuantifierPlan::Test& test : level.tests) {
      const uint32_t result = compile(test.formula);
      levels_[at].code.push_back({Operation::Test, result, {}, nullptr, test.satisfying, test.levels});
    }
  }
}

// Each new subterm goes to the end of the code of its own level, and so behind the tests that can do without it.
uint32_t Falsifier::compile(Term root) {
  const SortInference& sorts = shared_.universes.sorts();
  std::vector<uint32_t> args;
  const auto add = [&](Term term) {
    budget_.charge(15);
    const bool is_fixed = terms_.is_binder(term) || terms_.is_atomic_value(term);
    uint32_t level = 0;
    args.clear();
    for (const Term arg : is_fixed ? Terms() : terms_.args(term)) {
      const uint32_t source = register_of_.at(arg);
      if (source < dimensions_.size() && terms_.kind(term) == Kind::Apply && sorts.is_bounded(terms_.sort(arg))) {
        dimensions_[source] = sorts.dimension_at(terms_.symbol(term), args.size());
      }
      level = std::max(level, register_levels_[source]);
      args.push_back(source);
    }
    const auto target = static_cast<uint32_t>(codes_.size());
    register_of_.emplace(term, target);
    register_levels_.push_back(level);
    codes_.push_back(terms_.is_atomic_value(term) ? shared_.structure.encode(term) : Structure::kUndecided);
    if (is_fixed) return;
    Structure::Table* table = shared_.structure.table_of(term);
    const Operation operation = table != nullptr ? Operation::Read : operation_of(terms_.kind(term));
    levels_[level].code.push_back({operation, target, arguments_.copy(args), table, term});
  };
  const auto enter = [&](Term term) {
    if (register_of_.contains(term)) return false;
    if (terms_.is_binder(term)) add(term);
    return !terms_.is_binder(term);
  };
  walk(terms_, root, enter, add);
  return register_of_.at(root);
}

Falsifier::Operation Falsifier::operation_of(Kind kind) {
  switch (kind) {
    case Kind::Eq: return Operation::Equal;
    case Kind::Not: return Operation::Not;
    case Kind::And: return Operation::And;
    case Kind::Or: return Operation::Or;
    case Kind::Ite: return Operation::Ite;
    default: return Operation::Theory;
  }
}

void Falsifier::start(uint32_t most) {
  cursor_.start();
  most_ = most;
  added_ = 0;
}

bool Falsifier::resume() {
  while (!cursor_.is_done() && added_ < most_) {
    if (budget_.slice_over()) return false;
    const uint32_t at = cursor_.level();
    if (at > 0) bind(at);
    if (const Instruction* satisfied = run(levels_[at])) {
      cursor_.advance(satisfied->levels);
    } else if (at + 1 < levels_.size()) {
      const uint32_t added_before = added_;
      const uint64_t count = open(at + 1);
      cursor_.descend(count, added_ > added_before ? kAllLevels : plan_.levels[at + 1].range_levels);
    } else {
      choose_terms(levels_.size());
      if (shared_.gate.insist(quantifier_, Terms(binding_), shared_.origin)) ++added_;
      cursor_.advance(kAllLevels);
    }
  }
  return true;
}

void Falsifier::bind(uint32_t at) {
  const Level& level = levels_[at];
  const uint64_t position = cursor_.position(at);
  Code& code = codes_[plan_.levels[at].variable];
  switch (level.source) {
    case Source::Elements: code = position; break;
    case Source::List: code = level.list[position].id; break;
    case Source::Point: code = codes_[level.low]; break;
    case Source::Interval:
      budget_.charge(5);
      code = terms_.numeral(terms_.value(Term(codes_[level.low])) + static_cast<int64_t>(position), kInt).id;
      break;
    case Source::Nowhere: code = Structure::kUndecided; break;
  }
}

// Returns the test that made the body true, if one did.
const Falsifier::Instruction* Falsifier::run(const Level& level) {
  for (const Instruction& instruction : level.code) {
    const std::span<const uint32_t> args = instruction.args;
    Code& result = codes_[instruction.target];
    switch (instruction.operation) {
      case Operation::Read: result = shared_.structure.read(*instruction.table, args, codes_); break;
      case Operation::Equal: {
        const bool is_decided = std::max(codes_[args[0]], codes_[args[1]]) != Structure::kUndecided;
        result = is_decided ? boolean(codes_[args[0]] == codes_[args[1]]).id : Structure::kUndecided;
        break;
      }
      case Operation::Not:
        result = codes_[args[0]] == Structure::kUndecided ? codes_[args[0]] : boolean(codes_[args[0]] == kFalse.id).id;
        break;
      case Operation::And: result = junction(args, kFalse); break;
      case Operation::Or: result = junction(args, kTrue); break;
      case Operation::Ite:
        result = codes_[args[0]];
        if (result != Structure::kUndecided) result = codes_[args[result == kTrue.id ? 1 : 2]];
        break;
      case Operation::Theory: result = ask_model(instruction); break;
      case Operation::Test:
        if (result != instruction.term.id) break;
        budget_.charge(1 + (&instruction - level.code.data()) / 2);
        return &instruction;
    }
  }
  budget_.charge(2 + level.code.size() / 2);
  return nullptr;
}

Falsifier::Code Falsifier::junction(std::span<const uint32_t> args, Term absorbing) const {
  Code result = boolean(absorbing == kFalse).id;
  for (const uint32_t arg : args) {
    if (codes_[arg] == absorbing.id) return absorbing.id;
    if (codes_[arg] == Structure::kUndecided) result = Structure::kUndecided;
  }
  return result;
}

Falsifier::Code Falsifier::ask_model(const Instruction& instruction) {
  Structure& structure = shared_.structure;
  operands_.clear();
  for (const uint32_t arg : instruction.args) {
    if (codes_[arg] == Structure::kUndecided) return Structure::kUndecided;
    operands_.push_back(structure.decode(codes_[arg], terms_.sort(terms_.arg(instruction.term, operands_.size()))));
  }
  budget_.charge(10);
  return structure.encode(structure.model().evaluate(terms_.with_args(instruction.term, operands_)));
}

// Returns how many values the level has under the present binding of those above it.
uint64_t Falsifier::open(uint32_t at) {
  const QuantifierPlan::Level& planned = plan_.levels[at];
  Level& level = levels_[at];
  if (planned.range == QuantifierPlan::Range::Interval) return open_interval(at);
  level.source = Source::Point;
  if (planned.range == QuantifierPlan::Range::Point) return 1;
  const Sort sort = quantifier_.sorts[planned.variable];
  const Universes& universes = shared_.universes;
  if (universes.sorts().is_bounded(sort)) {
    level.source = Source::Elements;
    const uint32_t dimension = dimensions_[planned.variable];
    return dimension == kWholeSort ? universes.elements(sort).size() : universes.sizes()[dimension];
  }
  level.source = Source::Nowhere;
  Cardinalities& cardinalities = shared_.fixed_values.cardinalities();
  if (cardinalities.is_infinite(sort) || terms_.kind(sort) == SortKind::Function) return 1;
  Values& values = cardinalities.is_fixed(sort) ? shared_.fixed_values : shared_.structure.model().values();
  if (values.cardinalities().count(sort) > kMostValuesOfVariable) return 1;
  level.source = Source::List;
  level.list = values.all(sort);
  return level.list.size();
}

uint64_t Falsifier::open_interval(uint32_t at) {
  Level& level = levels_[at];
  level.source = Source::Nowhere;
  const Term low(codes_[level.low]);
  const Term high(codes_[level.high]);
  if (!low || !high) return 1;
  const uint64_t count = count_between(terms_.value(low), terms_.value(high));
  const uint64_t width = range_width_of(shared_.universes.sizes()[SortInference::kRangeDimension]);
  if (count > width && width <= kMostValuesOfVariable && narrow(at, width)) return 0;
  if (count > kMostValuesOfVariable) return 1;
  level.source = Source::Interval;
  return count;
}

// Under the limit on ranges: the range has at most `width` members, unless an earlier test makes it moot.
bool Falsifier::narrow(uint32_t at, uint64_t width) {
  choose_terms(at);
  const Term span = rewriter_.substitute(rewriter_.subtract(plan_.levels[at].high, plan_.levels[at].low), binding_);
  if (terms_.kind(span) == Kind::Numeral) return false;
  std::vector<Term> disjuncts{terms_.negate(quantifier_.term),
                              rewriter_.less(span, terms_.numeral(static_cast<int64_t>(width), kInt))};
  for (const QuantifierPlan::Level& level : std::span(plan_.levels).first(at)) {
    for (const QuantifierPlan::Test& test : level.tests) {
      if (terms_.has_quantifier(test.formula)) continue;
      const Term formula = rewriter_.substitute(test.formula, binding_);
      disjuncts.push_back(test.satisfying == kTrue ? formula : terms_.negate(formula));
    }
  }
  const Lit limit = shared_.universes.limits()[SortInference::kRangeDimension];
  const ground::ClauseId clause = shared_.ground.add_clause(limit, rewriter_.make(Kind::Or, disjuncts), 0);
  if (shared_.ground.is_kept(clause)) return false;
  shared_.ground.keep(clause);
  ++added_;
  return true;
}

// Fills `binding_` for the levels before `end`.
void Falsifier::choose_terms(uint32_t end) {
  for (uint32_t at = 1; at < end; ++at) {
    budget_.charge(3);
    const QuantifierPlan::Level& planned = plan_.levels[at];
    const Sort sort = quantifier_.sorts[planned.variable];
    const auto position = static_cast<int64_t>(cursor_.position(at));
    Term& term = binding_[planned.variable];
    if (planned.low) {
      term = rewriter_.substitute(planned.low, binding_);
      if (position > 0) term = rewriter_.add(term, terms_.numeral(position, kInt));
    } else if (levels_[at].source == Source::Elements) {
      term = terms_.element(position, sort);
    } else {
      const bool is_listed = levels_[at].source == Source::List;
      term = rewriter_.rewrite(is_listed ? levels_[at].list[position] : shared_.fixed_values.default_value(sort));
    }
  }
}

}  // namespace herbrand::quant
