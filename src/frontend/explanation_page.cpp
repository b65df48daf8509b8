#include <algorithm>
#include <map>
#include <numeric>
#include <sstream>

#include "frontend/explanation.hpp"
#include "frontend/smtlib/error.hpp"

namespace herbrand {
namespace {

using quant::Profile;

constexpr size_t kRowsOnPage = 100;
constexpr size_t kColouredQuantifiers = 7;
constexpr size_t kMostDrawnInstances = 400;
constexpr int kPictureWidth = 900;

constexpr std::string_view kPageHead = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Herbrand: instances</title><style>
body{font:15px/1.45 system-ui,sans-serif;max-width:940px;margin:2em auto;padding:0 1em;color:#1c1c1c;background:#fff}
code{font-size:13px;overflow-wrap:anywhere}table{border-collapse:collapse;width:100%}
th,td{padding:4px 8px;border-bottom:1px solid #ddd;text-align:right;vertical-align:top}
th:first-child,td:first-child{text-align:left}.loop{background:#fff3e0;border-left:4px solid #d55e00;padding:1px 1em}
svg{width:100%;background:#fafafa}svg text{font-size:12px;fill:#555}line{stroke:#bbb}.needed{stroke:#000;stroke-width:2.5}
.q0{color:#0072b2}.q1{color:#d55e00}.q2{color:#009e73}.q3{color:#cc79a7}.q4{color:#e69f00}.q5{color:#56b4e9}
.q6{color:#7b3294}.q7{color:#999}rect,circle{fill:currentColor}
</style></head><body><h1>What happened to the quantifiers</h1>
)";

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    const bool is_markup = c == '<' || c == '>' || c == '&' || c == '"' || c == '\'';
    safe += is_markup ? "&#" + std::to_string(c) + ";" : std::string(1, c);
  }
  return safe;
}

class Section {
 public:
  Section(std::ostream& out, const Profile& profile)
      : out_(out), profile_(profile), order_(profile.quantifiers.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater{}, [&](uint32_t row) { return profile.quantifiers[row].instances; });
    colours_.resize(order_.size());
    for (size_t rank = 0; rank < order_.size(); ++rank) colours_[order_[rank]] = std::min(rank, kColouredQuantifiers);
  }

  void write() {
    out_ << "<section><h2>Search <code>" << escaped(profile_.search) << "</code></h2>\n";
    if (profile_.instances.empty()) {
      out_ << "<p>" << escaped(profile_.remark) << "</p>";
    } else {
      if (profile_.loop) write_loop(*profile_.loop);
      write_table();
      write_timeline();
      write_graph();
    }
    out_ << "</section>\n";
  }

 private:
  void write_loop(const Profile::Loop& loop) {
    constexpr size_t kTurnsOnPage = 8;
    out_ << "<div class=loop><h3>A matching loop of " << loop.turns.size() << " turns</h3><p>"
         << label_of(loop.quantifier) << "</p><p>It feeds itself through <code>" << escaped(loop.pattern)
         << "</code>:</p><ol>";
    for (size_t i = 0; i < std::min(loop.turns.size(), kTurnsOnPage); ++i) {
      out_ << "<li><code>" << escaped(profile_.instances[loop.turns[i]].binding) << "</code></li>";
    }
    out_ << "</ol></div>\n";
  }

  [[nodiscard]] std::string label_of(uint32_t quantifier) const {
    const Profile::QuantifierRow& row = profile_.quantifiers[quantifier];
    return "<span class=q" + std::to_string(colours_[quantifier]) + ">&#9632;</span> <b>" + escaped(row.name) +
           "</b> <code>" + escaped(row.text) + "</code>";
  }

  void write_table() {
    out_ << "<h3>" << smtlib::count_of(profile_.instances.size(), "instance")
         << "</h3><table><tr><th>Quantifier<th>Instances<th>Strategies"
         << "<th>Generation<th>New terms" << (profile_.knows_needed ? "<th>Needed" : "") << '\n';
    for (size_t rank = 0; rank < order_.size(); ++rank) {
      const Profile::QuantifierRow& row = profile_.quantifiers[order_[rank]];
      if (rank >= kRowsOnPage && row.needed == 0) continue;
      out_ << "<tr><td>" << label_of(order_[rank]) << "<td>" << row.instances << "<td>";
      for (const auto& [strategy, count] : row.by_strategy) out_ << strategy << "&nbsp;" << count << ' ';
      out_ << "<td>" << row.generation << "<td>" << row.new_terms;
      if (profile_.knows_needed) out_ << "<td>" << row.needed;
      out_ << '\n';
    }
    out_ << "</table>\n";
  }

  void write_timeline() {
    constexpr uint64_t kBars = 60;
    constexpr uint64_t kHeight = 150;
    const uint64_t span = profile_.instances.back().work + 1;
    std::vector<std::map<size_t, uint64_t>> bars(kBars);
    std::vector<uint64_t> totals(kBars);
    for (const Profile::InstanceRow& instance : profile_.instances) {
      const uint64_t bar = instance.work * kBars / span;
      ++bars[bar][colours_[instance.quantifier]];
      ++totals[bar];
    }
    const uint64_t most = std::ranges::max(totals);
    out_ << "<h3>Timeline</h3><svg class=timeline role=img aria-label='instances over work' viewBox='0 0 "
         << kPictureWidth << " 190'><text x=4 y=14>up to " << smtlib::count_of(most, "instance")
         << " a bar</text><text x=896 y=185 text-anchor=end>" << span << " units of work</text>\n";
    for (uint64_t bar = 0; bar < kBars; ++bar) {
      uint64_t top = kHeight + 20;
      for (const auto& [colour, count] : bars[bar]) {
        const uint64_t height = std::max<uint64_t>(1, count * kHeight / most);
        top -= height;
        out_ << "<rect class=q" << colour << " x=" << bar * 15 << " y=" << top << " width=14 height=" << height
             << " />";
      }
    }
    out_ << "</svg>\n";
  }

  // The needed ones and the loop, and then the earliest.
  [[nodiscard]] std::vector<uint32_t> drawn_instances() const {
    constexpr size_t kMostDrawnTurns = 20;
    std::vector<int> priorities;
    priorities.reserve(profile_.instances.size());
    for (const Profile::InstanceRow& instance : profile_.instances) priorities.push_back(instance.is_needed ? 1 : 0);
    for (size_t i = 0; profile_.loop && i < std::min(profile_.loop->turns.size(), kMostDrawnTurns); ++i)
      priorities[profile_.loop->turns[i]] = 1;
    std::vector<uint32_t> drawn(priorities.size());
    std::iota(drawn.begin(), drawn.end(), 0);
    std::ranges::stable_sort(drawn, std::greater{}, [&](uint32_t instance) { return priorities[instance]; });
    drawn.resize(std::min(drawn.size(), kMostDrawnInstances));
    std::ranges::sort(drawn);
    return drawn;
  }

  void write_graph() {
    constexpr int kRowHeight = 26;
    constexpr int kMostLayers = 30;
    struct Place {
      int layer = 0;
      int position = 0;
    };
    std::map<uint32_t, Place> places;
    std::map<int, int> widths;
    for (const uint32_t instance : drawn_instances()) {
      int layer = 0;
      for (const uint32_t parent : profile_.instances[instance].parents) {
        if (places.contains(parent)) layer = std::max(layer, places[parent].layer + 1);
      }
      places[instance] = {layer, widths[layer]++};
    }
    std::erase_if(places, [&](const auto& entry) { return entry.second.layer >= kMostLayers; });
    const auto x = [&](Place place) { return kPictureWidth * (2 * place.position + 1) / (2 * widths[place.layer]); };
    const auto y = [&](Place place) { return kRowHeight * place.layer + kRowHeight / 2; };
    out_ << "<h3>Instance graph</h3><p>" << smtlib::count_of(places.size(), "instance")
         << ", each below those that made its terms. "
         << "A ring marks a needed one. Point at one for its terms.</p><svg class=graph role=img aria-label='instance "
            "graph' viewBox='0 0 "
         << kPictureWidth << ' ' << kRowHeight * std::min<int>(widths.size(), kMostLayers) << "'>\n";
    for (const auto& [instance, place] : places) {
      for (const uint32_t parent : profile_.instances[instance].parents) {
        if (!places.contains(parent)) continue;
        out_ << "<line x1=" << x(places[parent]) << " y1=" << y(places[parent]) << " x2=" << x(place)
             << " y2=" << y(place) << " />";
      }
    }
    for (const auto& [instance, place] : places) {
      const Profile::InstanceRow& row = profile_.instances[instance];
      const Profile::QuantifierRow& quantifier = profile_.quantifiers[row.quantifier];
      out_ << "<circle class='q" << colours_[row.quantifier] << (row.is_needed ? " needed" : "")
           << "' r=6 cx=" << x(place) << " cy=" << y(place) << "><title>"
           << escaped(quantifier.name.empty() ? quantifier.text : quantifier.name) << "\nwith " << escaped(row.binding)
           << "</title></circle>\n";
    }
    out_ << "</svg>\n";
  }

  std::ostream& out_;
  const Profile& profile_;
  std::vector<uint32_t> order_;  // of the quantifiers, the busiest first
  std::vector<size_t> colours_;
};

}  // namespace

std::string explanation_page(std::span<const Profile> profiles) {
  std::ostringstream out;
  out << kPageHead;
  for (const Profile& profile : profiles) Section(out, profile).write();
  out << "</body></html>\n";
  return out.str();
}

}  // namespace herbrand
