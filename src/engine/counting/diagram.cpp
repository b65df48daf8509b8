#include "engine/counting/diagram.hpp"

#include <algorithm>

#include "engine/counting/branch.hpp"
#include "term/count.hpp"

namespace herbrand::counting {

Diagram::Diagram(Environment environment, const std::vector<Family>& families)
    : environment_(environment),
      terms_(environment.terms),
      rewriter_(environment.rewriter),
      families_(families),
      zero_(terms_.numeral(0, kInt)) {
  for (const Family& family : families) {
    const uint32_t first = first_sets_.emplace_back(counts_.size());
    finders_.emplace_back(environment, family, finders_.size(), first);
    count_named(family);
    for (const CountedSet& set : family.sets) {
      counts_.push_back(set.count);
      const Term rest = rests_.emplace_back(terms_.fresh_constant(SymbolKind::Internal, "rest", kInt));
      laws_.push_back(rewriter_.at_most(zero_, rest));
      if (family.size && rest != rests_[first]) laws_.push_back(rewriter_.at_most(rest, rests_[first]));
    }
  }
}

// Of several names for one element, the first counts.
void Diagram::count_named(const Family& family) {
  std::vector<Term> is_first;
  for (const Term name : family.named) {
    std::vector<Term> is_earlier;
    for (const Term earlier : Terms(family.named).first(is_first.size())) {
      is_earlier.push_back(rewriter_.equal(earlier, name));
    }
    is_first.push_back(terms_.negate(rewriter_.make(Kind::Or, is_earlier)));
  }
  for (const CountedSet& set : family.sets) {
    std::vector<Term> summands{zero_};
    for (size_t i = 0; i < is_first.size(); ++i) {
      const Term is_member = rewriter_.substitute(set.body, {&family.named[i], 1});
      summands.push_back(indicator(rewriter_, rewriter_.make(Kind::And, {is_first[i], is_member})));
    }
    named_counts_.push_back(rewriter_.make(Kind::Add, summands));
  }
}

std::vector<Term> Diagram::constraints() {
  std::vector<Term> formulas = laws_;
  std::vector<std::vector<Term>> summands(counts_.size());
  for (size_t i = 0; i < regions_.size(); ++i) {
    formulas.push_back(rewriter_.at_most(zero_, drawn_[i].size));
    for (const uint32_t set : regions_[i].sets) summands[set].push_back(drawn_[i].size);
  }
  for (size_t set = 0; set < counts_.size(); ++set) {
    summands[set].insert(summands[set].end(), {named_counts_[set], rests_[set]});
    const Term sum = rewriter_.make(Kind::Add, summands[set]);
    formulas.insert(formulas.end(), {rewriter_.at_most(sum, counts_[set]), rewriter_.at_most(counts_[set], sum)});
  }
  return formulas;
}

std::vector<Term> Diagram::witnesses() {
  std::vector<Term> formulas;
  for (size_t i = 0; i < regions_.size(); ++i) {
    const Family& family = families_[regions_[i].family];
    std::vector<Term> conjuncts;
    for (const CountedSet& set : family.sets) {
      const bool is_inside =
          std::ranges::binary_search(regions_[i].sets, first_sets_[regions_[i].family] + conjuncts.size());
      const Term is_member = rewriter_.substitute(set.body, drawn_[i].member);
      conjuncts.push_back(is_inside ? is_member : terms_.negate(is_member));
    }
    for (const Term name : family.named) conjuncts.push_back(terms_.negate(rewriter_.equal(name, drawn_[i].member[0])));
    formulas.push_back(
        rewriter_.make(Kind::Or, {rewriter_.at_most(drawn_[i].size, zero_), rewriter_.make(Kind::And, conjuncts)}));
  }
  return formulas;
}

Term Diagram::is_complete() {
  std::vector<Term> conjuncts;
  conjuncts.reserve(rests_.size());
  for (const Term rest : rests_) conjuncts.push_back(rewriter_.at_most(rest, zero_));
  return rewriter_.make(Kind::And, conjuncts);
}

bool Diagram::is_populated(const Family& family) const {
  return family.domain.size() == 1 && terms_.kind(family.domain[0]) == SortKind::Uninterpreted;
}

Term Diagram::fits_in(uint64_t size) {
  std::vector<Term> conjuncts;
  for (const Family& family : families_) {
    if (is_populated(family)) conjuncts.push_back(rewriter_.at_most(family.size, terms_.numeral(size, kInt)));
  }
  return rewriter_.make(Kind::And, conjuncts);
}

Diagram::Change Diagram::refine(Model& solution, Terms formulas) {
  std::vector<Rational> unnamed;
  unnamed.reserve(rests_.size());
  for (const Term rest : rests_) unnamed.push_back(number(solution, rest));
  for (size_t i = 0; i < regions_.size(); ++i) {
    for (const uint32_t set : regions_[i].sets) unnamed[set] += number(solution, drawn_[i].size);
  }
  RegionProgram branch = program_of_branch(environment_, solution, formulas, counts_, unnamed);
  branch.known_regions = regions_;
  std::optional<RegionSolution> found = solve(environment_.budget, branch, finders_, is_drawn_);
  // The drawn regions may suffice over the rationals only, or be empty for reasons that the program does not see.
  if (found && found->law.empty() && found->new_regions.empty()) {
    found = solve(environment_.budget, program_of_rests(solution), finders_, is_drawn_);
  }
  return found ? adopt(std::move(*found)) : Change::None;
}

// That the regions not yet drawn make up exactly the rests of the solution.
RegionProgram Diagram::program_of_rests(Model& solution) {
  RegionProgram program;
  program.set_count = rests_.size();
  for (uint32_t set = 0; set < rests_.size(); ++set) {
    const Rational& rest = number(solution, rests_[set]);
    program.inequalities.push_back({{{set, 1}}, {}, rest});
    if (!rest.is_zero()) program.inequalities.push_back({{{set, -1}}, {}, -rest});
  }
  return program;
}

Diagram::Change Diagram::adopt(RegionSolution solution) {
  if (!solution.law.empty()) {
    std::vector<Term> summands{zero_};
    for (size_t set = 0; set < rests_.size(); ++set)
      summands.push_back(rewriter_.scale(solution.law[set], rests_[set]));
    laws_.push_back(rewriter_.at_most(rewriter_.make(Kind::Add, summands), zero_));
    return Change::Law;
  }
  for (Region& region : solution.new_regions) {
    Drawn& drawn = drawn_.emplace_back(Drawn{terms_.fresh_constant(SymbolKind::Internal, "region", kInt), {}});
    for (const Sort sort : families_[region.family].domain) {
      drawn.member.push_back(rewriter_.rewrite(terms_.fresh_constant(SymbolKind::Skolem, "member", sort)));
    }
    is_drawn_.insert(region.sets);
    regions_.push_back(std::move(region));
  }
  return Change::Regions;
}

void Diagram::populate(Model& solution, Model& model) {
  std::vector<uint64_t> sizes(terms_.sort_count());
  std::vector<uint32_t> unfilled(families_.size());  // the elements below are named, or wait for their region
  for (size_t i = 0; i < families_.size(); ++i) {
    if (!is_populated(families_[i])) continue;
    sizes[families_[i].domain[0].id] = unfilled[i] = *number(solution, families_[i].size).to_int64();
  }
  for (Sort sort{0}; sort.id < sizes.size(); ++sort.id) {
    if (terms_.kind(sort) != SortKind::Uninterpreted) continue;
    model.values().set_universe_size(sort, std::max(sizes[sort.id], solution.values().cardinalities().count(sort)));
  }
  for (const Interpretation::Point& point : solution.points()) model.set(point.application, point.value);
  for (Symbol symbol{0}; symbol.id < terms_.symbol_count(); ++symbol.id) {
    if (const Term body = solution.interpretation().body(symbol)) model.define(symbol, body);
  }
  for (size_t i = 0; i < regions_.size(); ++i) {
    const Family& family = families_[regions_[i].family];
    if (!is_populated(family)) continue;
    for (int64_t left = *number(solution, drawn_[i].size).to_int64(); left > 0; --left) {
      const Term element = terms_.element(--unfilled[regions_[i].family], family.domain[0]);
      for (const Term atom : regions_[i].true_atoms) {
        environment_.budget.charge(20);
        if (terms_.kind(atom) != Kind::Apply || terms_.is_closed(atom) || terms_.is_higher_order(atom)) continue;
        std::vector<Term> args;
        for (const Term arg : terms_.args(atom)) args.push_back(model.evaluate(arg, {&element, 1}));
        if (std::ranges::count(args, Term()) == 0) model.set(terms_.with_args(atom, args), kTrue);
      }
    }
  }
}

void Diagram::report(Statistics& statistics) const {
  statistics["venn.sets"] += counts_.size();
  statistics["venn.regions"] += regions_.size();
  statistics["venn.laws"] += laws_.size();
}

}  // namespace herbrand::counting
