#include "quant/profile.hpp"

#include <algorithm>

#include "quant/strategy.hpp"
#include "term/printer.hpp"

namespace herbrand::quant {
namespace {

constexpr size_t kQuantifiersShown = 15;
constexpr size_t kLoopLength = 5;

struct Tally {
  const Quantifier* quantifier = nullptr;
  uint64_t total = 0;
  uint32_t generation = 0;
  std::vector<uint64_t> by_origin = std::vector<uint64_t>(strategy_rows().size());
};

std::string shorten(std::string text, size_t length) {
  if (text.size() > length) text.replace(length, std::string::npos, " ...");
  return text;
}

std::string name_of(const TermStore& terms, const Quantifier& quantifier) {
  const std::string& name = terms.binder(quantifier.term).name;
  return name.empty() ? shorten(to_string(terms, quantifier.term), 240) : name;
}

// The instance that made the youngest term of this one's binding.
const Instance* parent_of(const std::vector<Instance>& instances, const Instance& instance) {
  if (instance.binding.empty()) return nullptr;
  const uint32_t youngest = std::ranges::max(instance.binding).id;
  const auto maker = std::ranges::upper_bound(instances, youngest, {}, &Instance::end_node);
  return maker != instances.end() && maker->first_node <= youngest ? &*maker : nullptr;
}

// A quantifier that occurs again and again among the ancestors of the latest generation feeds itself.
std::string describe_loop(const TermStore& terms, const EGraph& egraph, const std::vector<Instance>& instances) {
  std::vector<const Instance*> chain;
  HashMap<uint64_t, size_t> counts;
  for (const Instance* at = &*std::ranges::max_element(instances, {}, &Instance::generation); at != nullptr;
       at = parent_of(instances, *at)) {
    chain.push_back(at);
    ++counts[at->quantifier->id];
  }
  std::ranges::reverse(chain);
  const Quantifier& suspect = *(*std::ranges::max_element(chain, {}, [&](const Instance* at) {
                                 return counts[at->quantifier->id];
                               }))->quantifier;
  if (counts[suspect.id] < kLoopLength) return "";
  std::erase_if(chain, [&](const Instance* at) { return at->quantifier != &suspect; });
  std::string text = "matching loop, " + std::to_string(chain.size()) + " turns, in " + name_of(terms, suspect) + "\n";
  for (const Instance* at : std::span(chain).first(kLoopLength)) {
    text += "  with";
    for (const Node node : at->binding) text.append(" ").append(shorten(to_string(terms, egraph.term(node)), 100));
    text += "\n";
  }
  return text;
}

}  // namespace

std::string describe_instances(const TermStore& terms, const EGraph& egraph, const Gate& gate) {
  const std::vector<Instance>& instances = gate.instances();
  if (instances.empty()) return "no instances\n";
  std::vector<Tally> tallies;
  for (const Instance& instance : instances) {
    if (instance.quantifier->id >= tallies.size()) tallies.resize(instance.quantifier->id + 1);
    Tally& tally = tallies[instance.quantifier->id];
    tally.quantifier = instance.quantifier;
    tally.generation = std::max(tally.generation, instance.generation);
    ++tally.total;
    ++tally.by_origin[instance.origin];
  }
  std::erase_if(tallies, [](const Tally& tally) { return tally.total == 0; });
  std::ranges::stable_sort(tallies, std::greater{}, &Tally::total);
  std::string text =
      std::to_string(instances.size()) + " instances of " + std::to_string(tallies.size()) + " quantifiers\n";
  for (const Tally& tally : std::span(tallies).first(std::min(tallies.size(), kQuantifiersShown))) {
    text.append("  ").append(std::to_string(tally.total)).append(" (");
    for (size_t origin = 0; origin < tally.by_origin.size(); ++origin) {
      if (tally.by_origin[origin] == 0) continue;
      text.append(strategy_rows()[origin].name)
          .append(" ")
          .append(std::to_string(tally.by_origin[origin]))
          .append(", ");
    }
    text.append("generation ").append(std::to_string(tally.generation)).append("): ");
    text.append(name_of(terms, *tally.quantifier)).append("\n");
  }
  return text + describe_loop(terms, egraph, instances);
}

}  // namespace herbrand::quant
