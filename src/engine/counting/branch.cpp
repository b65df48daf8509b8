#include "engine/counting/branch.hpp"

#include <algorithm>

#include "engine/counting/separation.hpp"

namespace herbrand::counting {
namespace {

// The program is dense, so it takes few of the inequalities that speak of no set.
constexpr size_t kMostOtherInequalities = 64;

class BranchReader {
 public:
  BranchReader(Environment environment, Model& model, Terms counts, std::span<const Rational> unnamed)
      : environment_(environment), terms_(environment.terms), model_(model), unnamed_(unnamed) {
    for (const Term count : counts) sets_.emplace(count, sets_.size());
    program_.set_count = counts.size();
  }

  RegionProgram read(Terms formulas) {
    HashSet<Term> seen;
    for (std::vector<Term> pending(formulas.rbegin(), formulas.rend()); !pending.empty();) {
      const Term formula = pending.back();
      pending.pop_back();
      environment_.budget.charge(5);
      if (!seen.insert(formula).second) continue;
      const Kind kind = terms_.kind(formula);
      if (is_connective(terms_, formula)) {
        const Terms reasons = reasons_of(formula);
        pending.insert(pending.end(), reasons.begin(), reasons.end());
      } else if ((kind == Kind::Le || kind == Kind::Eq) && terms_.sort(terms_.arg(formula, 0)) == kInt) {
        read_comparison(formula);
      }
    }
    program_.variable_count = variables_.size();
    return std::move(program_);
  }

 private:
  // None for a quantifier, about which the model says nothing.
  Term value(Term term) { return model_.evaluate(term, {}, 1); }

  // The arguments that give the connective its value.
  Terms reasons_of(Term connective) {
    const Terms args = terms_.args(connective);
    const Kind kind = terms_.kind(connective);
    if (kind == Kind::Ite) return args.subspan(value(args[0]) == kTrue ? 1 : 2, 1);
    if (kind != Kind::And && kind != Kind::Or) return args;
    const auto decisive = std::ranges::find_if(args, [&](Term arg) { return value(arg) == boolean(kind == Kind::Or); });
    return decisive == args.end() ? args : Terms(decisive, 1);
  }

  void read_comparison(Term atom) {
    const Term difference = environment_.rewriter.subtract(terms_.arg(atom, 0), terms_.arg(atom, 1));
    const Term number = value(difference);
    if (!number) return;
    const int sign = terms_.value(number).sign();
    const bool is_equality = terms_.kind(atom) == Kind::Eq;
    if (sign <= 0) add(difference, 1, is_equality ? sign : 0);
    if (sign > 0 || (sign == 0 && is_equality)) add(difference, -1, -sign);
  }

  // factor * sum <= bound
  void add(Term sum, int factor, int bound) {
    Inequality inequality{{}, {}, bound};
    for (std::vector<std::pair<Term, Rational>> pending{{sum, factor}}; !pending.empty();) {
      const auto [term, coefficient] = std::move(pending.back());
      pending.pop_back();
      environment_.budget.charge(8);
      const Terms args = terms_.args(term);
      if (const auto set = sets_.find(term); set != sets_.end()) {
        inequality.sets.emplace_back(set->second, coefficient);
        inequality.bound -= coefficient * (terms_.value(value(term)) - unnamed_[set->second]);
      } else if (terms_.kind(term) == Kind::Add) {
        for (const Term arg : args) pending.emplace_back(arg, coefficient);
      } else if (terms_.kind(term) == Kind::Scale) {
        pending.emplace_back(args[1], coefficient * terms_.value(args[0]));
      } else if (terms_.kind(term) == Kind::Ite) {
        pending.emplace_back(args[value(args[0]) == kTrue ? 1 : 2], coefficient);
      } else if (terms_.kind(term) == Kind::Apply) {
        inequality.variables.emplace_back(variables_.try_emplace(term, variables_.size()).first->second, coefficient);
      } else if (const Term number = value(term)) {
        inequality.bound -= coefficient * terms_.value(number);
      } else {
        return;
      }
    }
    if (inequality.sets.empty() && (inequality.variables.empty() || ++others_ > kMostOtherInequalities)) return;
    program_.inequalities.push_back(std::move(inequality));
  }

  Environment environment_;
  TermStore& terms_;
  Model& model_;
  std::span<const Rational> unnamed_;
  HashMap<Term, uint32_t> sets_;
  HashMap<Term, uint32_t> variables_;
  RegionProgram program_;
  size_t others_ = 0;
};

}  // namespace

RegionProgram program_of_branch(Environment environment, Model& model, Terms formulas, Terms counts,
                                std::span<const Rational> unnamed) {
  return BranchReader(environment, model, counts, unnamed).read(formulas);
}

}  // namespace herbrand::counting
