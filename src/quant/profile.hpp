// What a search did with the quantifiers, as plain data that outlasts it. The frontend shows it to a person.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "term/term_store.hpp"

namespace herbrand::quant {

class Rounds;

struct Profile {
  struct QuantifierRow {
    std::string name;  // empty if it has none
    std::string text;
    std::map<std::string, uint64_t> by_strategy{};
    uint64_t instances = 0;
    uint64_t new_terms = 0;
    uint64_t needed = 0;
    uint32_t generation = 0;  // the highest
  };
  struct InstanceRow {
    uint32_t quantifier;
    uint32_t generation;
    uint64_t work;                  // since the first instance
    std::vector<uint32_t> parents;  // the instances that made its terms
    std::string binding;            // only of those that are worth showing
    bool is_needed;
  };
  // A quantifier that feeds itself.
  struct Loop {
    uint32_t quantifier;
    std::string pattern;
    std::vector<uint32_t> turns;  // instances
  };

  std::string search{};
  std::string remark = "no instances";  // shown if there are none
  std::vector<QuantifierRow> quantifiers{};
  std::vector<InstanceRow> instances{};
  std::optional<Loop> loop{};
  bool knows_needed = false;
};

// `refuted` are the formulas that the search has refuted, if it has: then the profile tells which instances it needed.
Profile make_profile(Rounds& rounds, Terms refuted = {});

}  // namespace herbrand::quant
