#include <algorithm>
#include <sstream>

#include "frontend/explanation.hpp"
#include "frontend/smtlib/error.hpp"

namespace herbrand {
namespace {

constexpr size_t kQuantifiersListed = 15;
constexpr size_t kTurnsListed = 5;

using QuantifierRow = quant::Profile::QuantifierRow;

// A name that is only a line says too little.
std::string title_of(const QuantifierRow& row) {
  if (row.name.empty()) return row.text;
  return row.name.starts_with("line ") ? row.name + ": " + row.text : row.name;
}

void write_quantifiers(std::ostream& out, const quant::Profile& profile) {
  std::vector<QuantifierRow> rows = profile.quantifiers;
  std::ranges::stable_sort(rows, std::greater{}, &QuantifierRow::instances);
  out << smtlib::count_of(profile.instances.size(), "instance") << " of "
      << smtlib::count_of(rows.size(), "quantifier");
  if (profile.knows_needed) {
    const auto needed = std::ranges::count(profile.instances, true, &quant::Profile::InstanceRow::is_needed);
    out << ", of which " << needed << (needed == 1 ? " was needed" : " were needed");
  }
  out << '\n';
  for (size_t i = 0; i < rows.size(); ++i) {
    const QuantifierRow& row = rows[i];
    if (i >= kQuantifiersListed && row.needed == 0) continue;
    out << "  " << row.instances << " (";
    for (const auto& [strategy, count] : row.by_strategy) out << strategy << ' ' << count << ", ";
    out << "generation " << row.generation << ", new terms " << row.new_terms;
    if (profile.knows_needed) out << ", needed " << row.needed;
    out << "): " << title_of(row) << '\n';
  }
}

}  // namespace

void show_explanation(std::span<const quant::Profile> profiles, const Options& options, const Output& diagnostics) {
  if (!options.explain_page.empty()) return replace_file(options.explain_page, explanation_page(profiles));
  if (options.explain) diagnostics.write(explanation_text(profiles));
}

std::string explanation_text(std::span<const quant::Profile> profiles) {
  std::ostringstream out;
  for (const quant::Profile& profile : profiles) {
    out << "search" << profile.search << ": ";
    if (profile.instances.empty()) {
      out << profile.remark << '\n';
      continue;
    }
    write_quantifiers(out, profile);
    if (!profile.loop) continue;
    const auto& [quantifier, pattern, turns] = *profile.loop;
    out << "matching loop, " << turns.size() << " turns, in " << title_of(profile.quantifiers[quantifier]) << '\n';
    if (!pattern.empty()) out << "  through " << pattern << '\n';
    for (size_t i = 0; i < std::min(turns.size(), kTurnsListed); ++i)
      out << "  with " << profile.instances[turns[i]].binding << '\n';
  }
  return out.str();
}

}  // namespace herbrand
