#include "theory/arith/integers.hpp"

#include <algorithm>

#include "theory/arith/cuts.hpp"
#include "theory/arith/lattice.hpp"
#include "util/options.hpp"

namespace herbrand::arith {

namespace {

constexpr uint64_t kRoundsPerCut = 4;
constexpr uint64_t kRoundsBeforeReduction = 8;
constexpr size_t kCutsPerRound = 2;
constexpr size_t kRowsTriedForCuts = 16;
constexpr uint64_t kLatticeWork = 100'000;
constexpr uint64_t kLatticeWorkPerBound = 200;

// Of a number that is coprime to the modulus, by the extended Euclidean algorithm.
Rational modular_inverse(const Rational& number, const Rational& modulus) {
  Rational remainders[] = {modulus, euclidean_mod(number, modulus)};
  Rational multipliers[] = {0, 1};
  while (!remainders[1].is_zero()) {
    const Rational quotient = -euclidean_div(remainders[0], remainders[1]);
    for (Rational* const pair : {remainders, multipliers}) {
      pair[0].add_mul(quotient, pair[1]);
      std::swap(pair[0], pair[1]);
    }
  }
  return multipliers[0];
}

}  // namespace

Verdict Integers::check() {
  originals_.clear();
  for (const Node node : classes_.attached()) {
    if (!Linearizer::is_linear(context_.egraph.kind(node))) {
      originals_.push_back(context_.linearizer.affine(node).var);
    }
  }
  if (!find_fractional()) return Verdict::Consistent;
  simplex_.pivot_out_fixed();
  if (!round_nonbasic()) return Verdict::Changed;
  find_fractional();
  for (const Var var : fractional_) patch(var);
  if (!find_fractional()) return Verdict::Consistent;
  for (const Var var : fractional_) {
    if (context_.tableau.is_basic(var) && !passes_gcd_test(context_, var)) return Verdict::Changed;
  }
  ++rounds_;
  if (lattice_.is_due()) {
    if (const std::optional<Verdict> verdict = lattice_.spend([&] { return use_lattice(); })) return *verdict;
  }
  if (rounds_ % kRoundsPerCut == 0 && cut()) return Verdict::Changed;
  if (branch_on_direction()) return Verdict::Changed;
  // Toward zero first: an unbounded problem has small solutions if it has any.
  const Var var = choose_branch();
  branch(var, simplex_.value(var) > Delta());
  return Verdict::Changed;
}

bool Integers::find_fractional() {
  context_.budget.charge(originals_.size());
  fractional_.clear();
  for (const Var var : originals_) {
    if (simplex_.is_integer(var) && !simplex_.value(var).is_integer()) fractional_.push_back(var);
  }
  return !fractional_.empty();
}

// Bounds are integers, so this keeps the variable within them; the rows may need repair.
bool Integers::round_nonbasic() {
  for (const Var var : fractional_) {
    if (!context_.tableau.is_basic(var)) simplex_.shift(var, Delta(simplex_.value(var).floor()) - simplex_.value(var));
  }
  return simplex_.check();
}

// Looks for one variable of the row whose shift makes `basic` an integer and spoils nothing.
void Integers::patch(Var basic) {
  const Delta value = simplex_.value(basic);
  if (value.is_integer() || !context_.tableau.is_basic(basic)) return;
  for (const Tableau::Entry& entry : context_.tableau.row(context_.tableau.row_of(basic)).entries) {
    context_.budget.charge(4);
    const Rational& rate = entry.coefficient;
    if (context_.bounds.is_fixed(entry.var)) continue;
    if (!simplex_.is_integer(entry.var)) {
      if (try_shift(entry.var, (Delta(value.floor()) - value) / rate) ||
          try_shift(entry.var, (Delta(value.ceil()) - value) / rate)) {
        return;
      }
      continue;
    }
    if (rate.is_integer() || !value.is_standard()) continue;
    const Rational period = rate.denominator();
    const Rational scaled = value.real * period;
    if (!scaled.is_integer()) continue;
    context_.budget.charge(period.is_big() ? 4000 : 40);
    Rational amount = euclidean_mod(-scaled * modular_inverse(rate.numerator(), period), period);
    if (amount * 2 > period) amount -= period;
    if (try_shift(entry.var, amount) || try_shift(entry.var, amount - period * amount.sign())) return;
  }
}

bool Integers::try_shift(Var var, const Delta& amount) {
  const Bounds& bounds = context_.bounds;
  if (!bounds.admits(var, simplex_.value(var) + amount)) return false;
  for (const Tableau::Occurrence at : context_.tableau.column(var)) {
    context_.budget.charge(4);
    const Var basic = context_.tableau.basic(at);
    Delta moved = simplex_.value(basic);
    const bool must_stay_integer = simplex_.is_integer(basic) && !simplex_.is_slack(basic) && moved.is_integer();
    moved.add_mul(context_.tableau.coefficient(at), amount);
    if (!bounds.admits(basic, moved) || (must_stay_integer && !moved.is_integer())) return false;
  }
  simplex_.shift(var, amount);
  return true;
}

// Returns nothing if the assignment is still feasible and fractional.
std::optional<Verdict> Integers::use_lattice() {
  ++lattice_count_;
  Lattice lattice(context_, kLatticeWork + kLatticeWorkPerBound * context_.bounds.size());
  if (!lattice.solve_equations() || lattice.tighten_bounds()) return Verdict::Changed;
  if (cube_.is_due()) {
    cube_.spend([&] { return lattice.round_from_cube(originals_); });
    if (!find_fractional()) return Verdict::Consistent;
  }
  if (rounds_ > kRoundsBeforeReduction) directions_ = lattice.thin_directions(choose_branch());
  return std::nullopt;
}

bool Integers::cut() {
  const Tableau& tableau = context_.tableau;
  std::vector<Var> candidates = fractional_;
  std::erase_if(candidates, [&](Var var) { return !tableau.is_basic(var); });
  std::ranges::stable_sort(candidates, {}, [&](Var var) { return tableau.row(tableau.row_of(var)).entries.size(); });
  candidates.resize(std::min(candidates.size(), kRowsTriedForCuts));
  size_t made = 0;
  for (const Var var : candidates) {
    if (made == kCutsPerRound || simplex_.conflict()) break;
    if (!simplex_.value(var).is_integer() && add_gomory_cut(context_, var)) ++made;
  }
  cut_count_ += made;
  return made > 0;
}

// Mostly the variable with the narrowest range, where branching soon ends; at times any, so that none starves.
Var Integers::choose_branch() {
  const Bounds& bounds = context_.bounds;
  const size_t start = context_.random.below(fractional_.size());
  Var best = fractional_[start];
  if (context_.random.below(4) == 0) return best;
  std::optional<Delta> narrowest;
  for (size_t offset = 0; offset < fractional_.size(); ++offset) {
    const Var var = fractional_[(start + offset) % fractional_.size()];
    if (!bounds.is_boxed(var)) continue;
    Delta width = bounds.value(var, kUpper) - bounds.value(var, kLower);
    if (narrowest && width >= *narrowest) continue;
    narrowest = std::move(width);
    best = var;
  }
  return best;
}

bool Integers::branch_on_direction() {
  const auto is_attached = [&](Var var) { return classes_.is_attached(context_.linearizer.nodes_of(var)[0]); };
  for (const Var var : directions_) {
    const Delta value = simplex_.value(var);
    if (value.is_integer() ||
        !(simplex_.is_slack(var) ? std::ranges::all_of(simplex_.definition(var), is_attached, &Monomial::var)
                                 : is_attached(var))) {
      continue;
    }
    branch(var, value.real - value.floor() < Rational(1, 2));
    return true;
  }
  return false;
}

void Integers::branch(Var var, bool down_first) {
  ++branch_count_;
  const Term down = context_.linearizer.at_most(var, simplex_.value(var).floor());
  context_.host.split(down_first ? down : context_.terms.negate(down));
}

void Integers::report(Statistics& statistics) const {
  statistics["arith.branches"] += branch_count_;
  statistics["arith.cuts"] += cut_count_;
  statistics["arith.lattices"] += lattice_count_;
}

}  // namespace herbrand::arith
