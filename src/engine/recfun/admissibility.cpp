#include "engine/recfun/admissibility.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>

#include "engine/recfun/probe.hpp"
#include "term/substitution.hpp"
#include "term/traversal.hpp"

namespace herbrand::recfun {
namespace {

constexpr size_t kMostPlaces = 20'000;
constexpr size_t kLongestPath = 256;
constexpr size_t kMostSizeSteps = 1000;
constexpr size_t kMostChangeGraphs = 2000;
constexpr size_t kMostIntegerMeasures = 8;
constexpr uint64_t kMeasureWork = 50'000;

// An occurrence of a term in a body, with the conditions under which evaluation gets there.
struct Place {
  Term term;
  std::vector<Term> path;
  bool is_tail;
};

// Which constructors of a value count for its size: all, or those reached through fields of its own sort.
enum class Norm : uint8_t { Whole, Spine };
enum class Change : uint8_t { Unknown, NoRise, Falls };

struct Measure {
  Norm norm;
  std::vector<uint32_t> parameters;  // whose sizes are added
  Term integer{};                    // instead of sizes; all negative values count as the same
};

// How each measure of the callee compares with each of the caller, along one chain of calls.
struct ChangeGraph {
  size_t caller;
  size_t callee;
  std::vector<std::vector<Change>> changes;
  auto operator<=>(const ChangeGraph&) const = default;
};

// What a path tells about the constructors of terms.
class Shapes {
 public:
  Shapes(const TermStore& terms, Terms literals) : terms_(terms) {
    for (const Term literal : literals) read(literal, true, 0);
  }

  [[nodiscard]] bool is_impossible() const {
    return std::ranges::any_of(possible_, [](const auto& entry) { return entry.second.empty(); });
  }
  [[nodiscard]] Symbol constructor(Term term) const {
    const auto found = possible_.find(term);
    const auto& left = found != possible_.end() ? found->second : terms_.info(terms_.sort(term)).constructors;
    return left.size() == 1 ? left[0] : Symbol();
  }

 private:
  void read(Term formula, bool holds, int depth) {
    constexpr int kDeepest = 5;
    const Kind kind = terms_.kind(formula);
    const Terms args = terms_.args(formula);
    if (kind == Kind::Test) {
      restrict(args[0], terms_.symbol(formula), holds);
    } else if (kind == Kind::Eq) {
      for (const size_t side : {0, 1}) {
        if (terms_.kind(args[side]) != Kind::Construct || terms_.arity(args[side]) > 0) continue;
        restrict(args[1 - side], terms_.symbol(args[side]), holds);
      }
    } else if (depth < kDeepest && (kind == Kind::Not || kind == (holds ? Kind::And : Kind::Or))) {
      for (const Term arg : args) read(arg, holds != (kind == Kind::Not), depth + 1);
    }
  }
  void restrict(Term term, Symbol constructor, bool holds) {
    std::vector<Symbol>& left = possible_.try_emplace(term, terms_.info(terms_.sort(term)).constructors).first->second;
    std::erase_if(left, [&](Symbol other) { return (other == constructor) != holds; });
  }

  const TermStore& terms_;
  std::map<Term, std::vector<Symbol>> possible_;
};

class AdmissibilityCheck {
 public:
  AdmissibilityCheck(Environment environment, const Options& options, const Program& program)
      : terms_(environment.terms),
        budget_(environment.budget),
        program_(program),
        probe_(environment, options, "none"),
        bounds_(program.functions().size()) {}

  bool admits(std::span<const Function> group) {
    if (group[0].is_recursive) {
      calls_.clear();
      recurring_ = {};
      for (const Function& function : group) {
        std::optional<std::vector<Place>> calls = recursive_calls(function);
        if (!calls) return false;
        calls_.push_back(std::move(*calls));
      }
      if (!terminates(group, false)) {
        const auto are_tail = [](const auto& calls) { return std::ranges::all_of(calls, &Place::is_tail); };
        return std::ranges::all_of(calls_, are_tail) || terminates(group, true);
      }
    }
    if (group.size() == 1) find_bounds(group[0]);
    return true;
  }

 private:
  // The places that `is_wanted` leads to from the root, or none if they are too many.
  template <class IsWanted>
  std::optional<std::vector<Place>> places(Term root, IsWanted&& is_wanted) {
    std::vector<Place> found{{root, {}, true}};
    for (size_t i = 0; i < found.size(); ++i) {
      const Place place = found[i];
      const Kind kind = terms_.kind(place.term);
      const Terms args = terms_.args(place.term);
      const bool is_junction = kind == Kind::And || kind == Kind::Or;
      std::vector<Term> path = place.path;
      for (size_t j = 0; j < args.size(); ++j) {
        budget_.charge(10 + path.size());
        if (found.size() > kMostPlaces || path.size() > kLongestPath) return std::nullopt;
        const bool is_branch = kind == Kind::Ite && j > 0;
        if (is_wanted(place.term, j)) {
          found.push_back({args[j], path, place.is_tail && (is_junction || is_branch)});
          if (is_branch) found.back().path.push_back(j == 1 ? args[0] : terms_.negate(args[0]));
        }
        if (is_junction) path.push_back(kind == Kind::And ? args[j] : terms_.negate(args[j]));
      }
    }
    return found;
  }

  std::optional<std::vector<Place>> recursive_calls(const Function& function) {
    const auto is_recursive = [&](Term term) {
      return program_.callee(term) != nullptr && program_.callee(term)->group == function.group;
    };
    HashSet<Term> seen;
    for_each_subterm(terms_, function.body, seen, [&](Term part) {
      if (is_recursive(part) || std::ranges::any_of(terms_.args(part), [&](Term arg) { return recurs(arg); })) {
        recurring_.insert(part);
      }
    });
    auto found = places(function.body, [&](Term parent, size_t index) { return recurs(terms_.arg(parent, index)); });
    if (found) std::erase_if(*found, [&](const Place& place) { return !is_recursive(place.term); });
    return found;
  }

  // Whether the term calls the group at hand.
  [[nodiscard]] bool recurs(Term term) const { return recurring_.contains(term); }

  std::vector<Measure> measures(const Function& function, const std::vector<Place>& calls, bool with_integers) {
    std::vector<Measure> found;
    std::vector<uint32_t> all;
    const std::vector<Sort>& domain = terms_.info(function.symbol).domain;
    for (uint32_t i = 0; i < domain.size(); ++i) {
      if (terms_.kind(domain[i]) != SortKind::Datatype) continue;
      all.push_back(i);
      for (const Norm norm : {Norm::Whole, Norm::Spine}) found.push_back({norm, {i}});
    }
    if (all.size() > 1) found.push_back({Norm::Whole, all});
    if (!with_integers) return found;
    const size_t most = found.size() + kMostIntegerMeasures;
    HashSet<Term> seen;
    const auto add_from = [&](Term atom) {
      const bool is_comparison = terms_.kind(atom) == Kind::Le || terms_.kind(atom) == Kind::Eq;
      if (!is_comparison || terms_.sort(terms_.arg(atom, 0)) != kInt || recurs(atom) || found.size() >= most) return;
      const Term up = difference(terms_.arg(atom, 0), terms_.arg(atom, 1));
      const Term down = difference(terms_.arg(atom, 1), terms_.arg(atom, 0));
      found.push_back({Norm::Whole, {}, up});
      if (terms_.kind(atom) == Kind::Le) {
        found.push_back({Norm::Whole, {}, down});
      } else {
        found.push_back({Norm::Whole, {}, terms_.make(Kind::Ite, {terms_.make(Kind::Le, {down, up}), up, down})});
      }
    };
    for (const Place& call : calls) {
      for (const Term condition : call.path) for_each_subterm(terms_, condition, seen, add_from);
    }
    // A helper without a guard of its own relies on its caller's, and is mostly one step further.
    for (uint32_t i = 0; i < domain.size() && seen.empty(); ++i) {
      if (domain[i] != kInt || found.size() >= most) continue;
      found.push_back({Norm::Whole, {}, terms_.var(i, kInt)});
      found.push_back({Norm::Whole, {}, difference(terms_.var(i, kInt), terms_.numeral(1, kInt))});
    }
    return found;
  }

  Term difference(Term a, Term b) {
    return terms_.make(Kind::Add, {a, terms_.make(Kind::Scale, {terms_.numeral(-1, kInt), b})});
  }

  // Compares the sum of the sizes of `after` with that of `before`.
  Change size_change(Terms before, Terms after, Norm norm, const Shapes& shapes) {
    std::vector<std::pair<Term, int64_t>> pending;
    for (const Term term : before) pending.emplace_back(term, -1);
    for (const Term term : after) pending.emplace_back(term, 1);
    std::map<Term, int64_t> unknown_sizes;
    int64_t rise = 0;  // if each unknown size is one, the least that it can be
    for (size_t i = 0; i < pending.size(); ++i) {
      if (i > kMostSizeSteps) return Change::Unknown;
      budget_.charge(5);
      const auto [term, sign] = pending[i];
      const Function* callee = sign > 0 ? program_.callee(term) : nullptr;
      if (const auto bound = callee != nullptr ? bound_of(*callee, norm) : std::nullopt) {
        pending.emplace_back(terms_.arg(term, *bound), sign);
        continue;
      }
      rise += sign;
      const bool is_built = terms_.kind(term) == Kind::Construct;
      const Symbol constructor = is_built ? terms_.symbol(term) : shapes.constructor(term);
      if (!constructor) {
        unknown_sizes[term] += sign;
        continue;
      }
      for (const Symbol selector : terms_.info(constructor).selectors) {
        const SymbolInfo& field = terms_.info(selector);
        if (norm == Norm::Spine ? field.range != terms_.sort(term) : terms_.kind(field.range) != SortKind::Datatype) {
          continue;
        }
        pending.emplace_back(is_built ? terms_.arg(term, field.position) : terms_.apply(selector, {term}), sign);
      }
    }
    if (rise > 0 || std::ranges::any_of(unknown_sizes, [](const auto& entry) { return entry.second > 0; })) {
      return Change::Unknown;
    }
    return rise < 0 ? Change::Falls : Change::NoRise;
  }

  Change integer_change(const Function& caller, const Place& call, Term before, Term callee_measure) {
    const Term after = substitute(terms_, callee_measure, terms_.args(call.term));
    if (after == before) return Change::NoRise;
    std::vector<Term> arguments;
    for (const Sort sort : terms_.info(caller.symbol).domain) {
      arguments.push_back(terms_.fresh_constant(SymbolKind::Internal, "arg", sort));
    }
    const auto follows = [&](Term claim) {
      std::vector<Term> formulas{substitute(terms_, terms_.negate(claim), arguments)};
      for (const Term condition : call.path) formulas.push_back(substitute(terms_, condition, arguments));
      return probe_.refutes(formulas, kMeasureWork);
    };
    if (!follows(terms_.make(Kind::Le, {after, before}))) return Change::Unknown;
    const Term is_natural = terms_.make(Kind::Le, {terms_.numeral(0, kInt), before});
    const Term differs = terms_.negate(terms_.make(Kind::Le, {before, after}));
    return follows(terms_.make(Kind::And, {is_natural, differs})) ? Change::Falls : Change::NoRise;
  }

  Change change(const Function& caller, const Place& call, const Shapes& shapes, const Measure& from,
                const Measure& to) {
    if (from.integer && to.integer) return integer_change(caller, call, from.integer, to.integer);
    if (from.integer || to.integer || from.norm != to.norm) return Change::Unknown;
    std::vector<Term> before;
    std::vector<Term> after;
    for (const uint32_t i : from.parameters) before.push_back(terms_.var(i, terms_.info(caller.symbol).domain[i]));
    for (const uint32_t i : to.parameters) after.push_back(terms_.arg(call.term, i));
    return size_change(before, after, from.norm, shapes);
  }

  bool terminates(std::span<const Function> group, bool with_integers) {
    std::vector<std::vector<Measure>> measures_of;
    for (size_t i = 0; i < group.size(); ++i) measures_of.push_back(measures(group[i], calls_[i], with_integers));
    std::set<ChangeGraph> steps;
    for (size_t caller = 0; caller < group.size(); ++caller) {
      for (const Place& call : calls_[caller]) {
        const Shapes shapes(terms_, call.path);
        if (shapes.is_impossible()) continue;
        ChangeGraph step{caller, static_cast<size_t>(program_.callee(call.term) - group.data()), {}};
        for (const Measure& from : measures_of[caller]) {
          std::vector<Change>& row = step.changes.emplace_back();
          for (const Measure& to : measures_of[step.callee]) {
            // Sub-searches are too dear to compare a function's integer measures with each other.
            const bool is_skipped = from.integer && step.callee == caller && &from != &to;
            row.push_back(is_skipped ? Change::Unknown : change(group[caller], call, shapes, from, to));
          }
        }
        steps.insert(std::move(step));
      }
    }
    return every_loop_descends(steps, measures_of);
  }

  bool every_loop_descends(const std::set<ChangeGraph>& steps, const std::vector<std::vector<Measure>>& measures_of) {
    const auto compose = [&](const ChangeGraph& first, const ChangeGraph& second) {
      const size_t width = measures_of[second.callee].size();
      ChangeGraph both{first.caller, second.callee, {first.changes.size(), std::vector<Change>(width)}};
      for (size_t i = 0; i < first.changes.size(); ++i) {
        for (size_t j = 0; j < second.changes.size(); ++j) {
          budget_.charge(1 + width / 4);
          for (size_t k = 0; k < width && first.changes[i][j] != Change::Unknown; ++k) {
            if (second.changes[j][k] == Change::Unknown) continue;
            both.changes[i][k] = std::max({both.changes[i][k], first.changes[i][j], second.changes[j][k]});
          }
        }
      }
      return both;
    };
    std::set<ChangeGraph> known = steps;
    for (std::vector<ChangeGraph> pending(steps.begin(), steps.end()); !pending.empty();) {
      const ChangeGraph chain = std::move(pending.back());
      pending.pop_back();
      if (known.size() > kMostChangeGraphs) return false;
      if (chain.caller == chain.callee && compose(chain, chain) == chain) {
        bool descends = false;
        for (size_t i = 0; i < chain.changes.size(); ++i) descends |= chain.changes[i][i] == Change::Falls;
        if (!descends) return false;
      }
      for (const ChangeGraph& step : steps) {
        if (step.caller != chain.callee) continue;
        if (const auto [longer, is_new] = known.insert(compose(chain, step)); is_new) pending.push_back(*longer);
      }
    }
    return true;
  }

  std::optional<uint32_t>& bound_of(const Function& function, Norm norm) {
    return bounds_[program_.position(function)][static_cast<size_t>(norm)];
  }

  // Finds an argument that is never smaller than the result, as the list is for `filter`. The function terminates, so
  // this may be assumed of its recursive calls.
  void find_bounds(const Function& function) {
    const SymbolInfo& about = terms_.info(function.symbol);
    if (terms_.kind(about.range) != SortKind::Datatype) return;
    const auto results =
        places(function.body, [&](Term parent, size_t index) { return terms_.kind(parent) == Kind::Ite && index > 0; });
    if (!results) return;
    for (const Norm norm : {Norm::Whole, Norm::Spine}) {
      std::optional<uint32_t>& bound = bound_of(function, norm);
      for (uint32_t i = 0; i < about.domain.size() && !bound; ++i) {
        if (about.domain[i] != about.range) continue;
        bound = i;
        const Term parameter = terms_.var(i, about.range);
        const bool holds = std::ranges::all_of(*results, [&](const Place& result) {
          if (terms_.kind(result.term) == Kind::Ite) return true;
          const Shapes shapes(terms_, result.path);
          return shapes.is_impossible() ||
                 size_change({&parameter, 1}, {&result.term, 1}, norm, shapes) != Change::Unknown;
        });
        if (!holds) bound.reset();
      }
    }
  }

  TermStore& terms_;
  Budget& budget_;
  const Program& program_;
  Probe probe_;
  std::vector<std::array<std::optional<uint32_t>, 2>> bounds_;  // by function and norm
  std::vector<std::vector<Place>> calls_;                       // by member of the group at hand
  HashSet<Term> recurring_;
};

}  // namespace

bool is_admissible(Environment environment, const Options& options, const Program& program) {
  AdmissibilityCheck check(environment, options, program);
  for (std::span<const Function> rest = program.functions(); !rest.empty();) {
    size_t size = 1;
    while (size < rest.size() && rest[size].group == rest[0].group) ++size;
    if (!check.admits(rest.first(size))) return false;
    rest = rest.subspan(size);
  }
  return true;
}

}  // namespace herbrand::recfun
