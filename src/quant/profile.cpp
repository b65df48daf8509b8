#include "quant/profile.hpp"

#include <algorithm>

#include "quant/rounds.hpp"
#include "quant/trigger/inference.hpp"
#include "term/printer.hpp"
#include "term/substitution.hpp"
#include "util/options.hpp"
#include "util/sorting.hpp"

namespace herbrand::quant {
namespace {

constexpr size_t kLoopLength = 5;
constexpr size_t kMostBindingsShown = 2000;
constexpr uint32_t kHighestTermShown = 40;

std::string short_text(const TermStore& terms, Term term, size_t length) {
  std::string text = to_string(terms, term);
  if (text.size() <= length) return text;
  while ((text[length] & 0xC0) == 0x80) --length;
  return text.replace(length, std::string::npos, " ...");
}

class Profiler {
 public:
  explicit Profiler(Rounds& rounds)
      : rounds_(rounds),
        environment_(rounds.ground().environment()),
        terms_(environment_.terms),
        egraph_(rounds.ground().egraph()),
        instances_(rounds.gate().instances()) {}

  Profile make(Terms refuted) {
    const std::optional<std::vector<bool>> needed =
        refuted.empty() || instances_.empty() ? std::nullopt : find_needed(refuted);
    profile_.knows_needed = needed.has_value();
    for (size_t i = 0; i < instances_.size(); ++i) add(instances_[i], needed && (*needed)[i]);
    if (!instances_.empty()) find_loop();
    return std::move(profile_);
  }

 private:
  // Refutes the formulas once more, from the instances alone, each of which is an assumption.
  std::optional<std::vector<bool>> find_needed(Terms refuted) {
    constexpr uint64_t kLeastWork = 10'000'000;
    Options options = rounds_.ground().options();
    options.inst = "none";
    ground::Solver replay(environment_, options, true);
    for (const Terms formulas : {refuted, rounds_.skolem_lemmas()}) {
      for (const Term formula : formulas) replay.assert_formula(environment_.rewriter.rewrite(formula));
    }
    std::vector<Lit> guards;
    for (const Instance& instance : instances_) {
      const Term lemma =
          environment_.rewriter.make(Kind::Or, {terms_.negate(instance.quantifier->term), instance.body});
      replay.assert_formula(lemma, guards.emplace_back(replay.fresh_literal()));
    }
    replay.assume(guards);
    const Slice slice(environment_.budget, kLeastWork + 4 * (instances_.back().work - instances_[0].work));
    if (replay.search() != ground::Outcome::Unsat) return std::nullopt;
    std::vector<bool> needed(guards.size());
    for (const Lit guard : replay.failed_assumptions())
      needed[std::ranges::lower_bound(guards, guard) - guards.begin()] = true;
    return needed;
  }

  [[nodiscard]] std::string binding_text(const Instance& instance) const {
    std::string text;
    for (const Node node : instance.binding) {
      const Term term = egraph_.term(node);
      text.append(text.empty() ? "" : " ")
          .append(terms_.depth(term) > kHighestTermShown ? "..." : short_text(terms_, term, 100));
    }
    return text;
  }

  void add(const Instance& instance, bool is_needed) {
    const Term quantifier = instance.quantifier->term;
    const auto [place, is_new] = rows_.try_emplace(quantifier, profile_.quantifiers.size());
    if (is_new) profile_.quantifiers.push_back({terms_.binder(quantifier).name, short_text(terms_, quantifier, 240)});
    Profile::QuantifierRow& row = profile_.quantifiers[place->second];
    ++row.instances;
    ++row.by_strategy[std::string(strategy_rows()[instance.origin].name)];
    row.new_terms += instance.end_node - instance.first_node;
    row.needed += is_needed ? 1 : 0;
    row.generation = std::max(row.generation, instance.generation);

    std::vector<uint32_t> parents;
    for (const Node node : instance.binding) {
      const auto maker = std::ranges::upper_bound(instances_, node.id, {}, &Instance::end_node);
      if (maker != instances_.end() && maker->first_node <= node.id) parents.push_back(maker - instances_.begin());
    }
    sort_distinct(parents);
    const bool is_shown = is_needed || profile_.instances.size() < kMostBindingsShown;
    profile_.instances.push_back({place->second, instance.generation, instance.work - instances_[0].work,
                                  std::move(parents), is_shown ? binding_text(instance) : "", is_needed});
  }

  // A quantifier that occurs again and again among the ancestors of the latest generation feeds itself.
  void find_loop() {
    const std::vector<Profile::InstanceRow>& rows = profile_.instances;
    std::vector<uint32_t> chain{
        static_cast<uint32_t>(std::ranges::max_element(rows, {}, &Profile::InstanceRow::generation) - rows.begin())};
    while (!rows[chain.back()].parents.empty()) chain.push_back(rows[chain.back()].parents.back());
    std::ranges::reverse(chain);
    std::vector<size_t> counts(profile_.quantifiers.size());
    for (const uint32_t link : chain) ++counts[rows[link].quantifier];
    const uint32_t suspect = std::ranges::max_element(counts) - counts.begin();
    if (counts[suspect] < kLoopLength) return;
    std::erase_if(chain, [&](uint32_t link) { return rows[link].quantifier != suspect; });
    for (const uint32_t link : chain) profile_.instances[link].binding = binding_text(instances_[link]);
    profile_.loop = {suspect, pattern_to_blame(instances_[chain[1]]), std::move(chain)};
  }

  // The trigger that has the youngest match among the terms from before the instance.
  std::string pattern_to_blame(const Instance& instance) {
    const Quantifier& quantifier = *instance.quantifier;
    Triggers triggers =
        choose_triggers(environment_.rewriter, environment_.budget, rounds_.ground().options(), quantifier.term);
    triggers.primary.insert(triggers.primary.end(), triggers.reserve.begin(), triggers.reserve.end());
    std::vector<Term> values;
    for (const Node node : instance.binding) values.push_back(egraph_.term(node));
    const auto age = [&](const Trigger& trigger) {
      const Node match = egraph_.node(environment_.rewriter.substitute(trigger[0], values));
      return match && match.id < instance.first_node ? match.id : 0;
    };
    const auto blamed = std::ranges::max_element(triggers.primary, {}, age);
    if (blamed == triggers.primary.end()) return "";
    const Term holder =
        terms_.forall(terms_.binder(quantifier.term), kTrue, std::array{terms_.make(Kind::Pattern, *blamed)});
    const std::string text = to_string(terms_, holder);
    const size_t start = text.find(":pattern ");
    return text.substr(start, text.size() - 2 - start);
  }

  Rounds& rounds_;
  Environment environment_;
  TermStore& terms_;
  const EGraph& egraph_;
  const std::vector<Instance>& instances_;
  Profile profile_;
  HashMap<Term, uint32_t> rows_;
};

}  // namespace

Profile make_profile(Rounds& rounds, Terms refuted) { return Profiler(rounds).make(refuted); }

}  // namespace herbrand::quant
