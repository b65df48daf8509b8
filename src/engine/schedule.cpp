#include "engine/schedule.hpp"

#include <algorithm>
#include <charconv>
#include <fstream>

#include "engine/boolean_search.hpp"
#include "engine/counting/searches.hpp"
#include "engine/recfun/cases.hpp"
#include "preprocess/higher_order/passes.hpp"
#include "quant/game/blocks.hpp"
#include "term/term_map.hpp"
#include "term/traversal.hpp"

namespace herbrand {
namespace {

// The build turns each file of schedules/ into a string literal.
constexpr std::string_view kGround =
#include "schedules/ground.inc"
    ;
constexpr std::string_view kProving =
#include "schedules/proving.inc"
    ;
constexpr std::string_view kQuantified =
#include "schedules/quantified.inc"
    ;
constexpr std::string_view kFirstOrder =
#include "schedules/first-order.inc"
    ;
constexpr std::string_view kBoolean =
#include "schedules/boolean.inc"
    ;
constexpr std::string_view kLinear =
#include "schedules/linear.inc"
    ;
constexpr std::string_view kInterpreted =
#include "schedules/interpreted.inc"
    ;
constexpr std::string_view kHigherOrder =
#include "schedules/higher-order.inc"
    ;
constexpr std::string_view kCounting =
#include "schedules/counting.inc"
    ;
constexpr std::string_view kGroundBits =
#include "schedules/ground-bits.inc"
    ;
constexpr std::string_view kBits =
#include "schedules/bits.inc"
    ;
constexpr std::string_view kNonlinear =
#include "schedules/nonlinear.inc"
    ;
constexpr std::string_view kDialogue =
#include "schedules/dialogue.inc"
    ;
constexpr std::string_view kTriggers =
#include "schedules/triggers.inc"
    ;
constexpr std::string_view kRecursive =
#include "schedules/recursive.inc"
    ;

constexpr uint64_t kLargestShare = 10'000;
constexpr size_t kLargestSchedule = 1 << 20;

// `word` follows the reading, so that the caller can tell where an error is.
ScheduleEntry parse_entry(std::string_view line, const Options& base, std::string_view& word) {
  const std::vector<std::string_view> words = split(line, ' ');
  word = words[0];
  ScheduleEntry entry{0, base, std::string(line.substr(word.end() - line.begin()))};
  const auto [end, error] = std::from_chars(word.begin(), word.end(), entry.share);
  if (error != std::errc() || end != word.end() || entry.share == 0) throw OptionError("a share must come first");
  if (entry.share > kLargestShare) throw OptionError("a share can be at most " + std::to_string(kLargestShare));
  for (size_t i = 1; i < words.size(); ++i) {
    word = words[i];
    const size_t sign = word.find('=');
    if (sign == std::string_view::npos || !entry.options.set(word.substr(0, sign), word.substr(sign + 1))) {
      throw OptionError("not an option with a value: " + std::string(word));
    }
  }
  return entry;
}

// All but the comments is ASCII. So without the zero bytes and the mark, UTF-16 and UTF-32 read like any other file.
std::string plain_schedule(std::string bytes) {
  std::erase(bytes, '\0');
  for (const std::string_view mark : {"\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"}) {
    if (bytes.starts_with(mark)) bytes.erase(0, mark.size());
  }
  std::string text;
  char previous = 0;
  for (const char next : bytes) {
    if (next != '\n' || previous != '\r') text += next == '\r' ? '\n' : next == '\t' ? ' ' : next;
    previous = next;
  }
  return text;
}

struct Theories {
  bool has_any = false;  // beyond equality
  bool has_bits = false;
  bool has_products = false;
};

Theories theories_of(const TermStore& terms, Terms formulas) {
  Theories found;
  TermSet seen;
  const auto is_unknown = [&](Term arg) { return terms.kind(arg) != Kind::Numeral; };
  const auto enter = [&](Term term) {
    if (!seen.insert(term)) return false;
    const Sort sort = terms.sort(term);
    const Kind kind = terms.kind(term);
    found.has_any |= sort != kBool && terms.kind(sort) != SortKind::Uninterpreted;
    found.has_bits |= terms.has_bits(sort) && terms.kind(sort) != SortKind::RoundingMode;
    found.has_products |= (kind == Kind::Mul && std::ranges::count_if(terms.args(term), is_unknown) > 1) ||
                          (kind >= Kind::RealDiv && kind <= Kind::Mod && is_unknown(terms.arg(term, 1)));
    return true;
  };
  for (const Term formula : formulas) walk(terms, formula, enter, [](Term) {});
  return found;
}

}  // namespace

Schedule parse_schedule(std::string_view text, const Options& base) {
  Schedule schedule;
  for (std::string_view line : split(text, '\n')) {
    line = line.substr(0, line.find('#'));
    if (line.find_first_not_of(' ') == std::string_view::npos) continue;
    std::string_view word;
    try {
      schedule.push_back(parse_entry(line, base, word));
    } catch (const OptionError& error) {
      throw OptionError(std::to_string(1 + std::count(text.begin(), line.begin(), '\n')) + ":" +
                        std::to_string(word.begin() - line.begin() + 1) + ": " + error.what());
    }
  }
  return schedule;
}

Schedule load_schedule(const std::string& path, const Options& base) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (char next = 0; bytes.size() <= kLargestSchedule && file.get(next);) bytes += next;
  if (bytes.size() > kLargestSchedule) throw OptionError("the schedule " + path + " is larger than the limit of 1 MiB");
  if (!file.eof()) throw OptionError("cannot read the schedule " + path);
  Schedule schedule;
  try {
    schedule = parse_schedule(plain_schedule(std::move(bytes)), base);
  } catch (const OptionError& error) {
    throw OptionError("in the schedule " + path + ":" + error.what());
  }
  if (schedule.empty()) throw OptionError("the schedule " + path + " has no search");
  return schedule;
}

bool names_a_search(const Options& options) {
  return !options.schedule.empty() || options.recfun != "off" || options.as_qbf || options.method != "none" ||
         options.game || options.saturate || !options.inst.empty();
}

Options dialogue_options(const Options& base) {
  Options options = parse_schedule(kDialogue, base)[0].options;
  // These delete formulas, or relate those of different scopes.
  options.premise_depth = 0;
  options.sub = "off";
  return options;
}

ScheduleEntry proving_search(const Options& base) {
  Options plain;
  plain.produce_proofs = true;
  plain.seed = base.seed;
  return parse_schedule(kProving, plain)[0];
}

Schedule choose_schedule(const TermStore& terms, const Options& options, const std::vector<Fact>& input) {
  if (!options.schedule.empty()) return load_schedule(options.schedule, options);
  if (options.recfun != "off") return {{1, options, " recfun=" + options.recfun}};
  if (options.as_qbf) return {{1, options, " as-qbf=true"}};
  if (options.method != "none") return {{1, options, " method=" + options.method}};
  if (options.game) return {{1, options, " game=true"}};
  if (options.saturate) return {{1, options, " saturate=true"}};
  if (!options.inst.empty()) return {{1, options, " inst=" + options.inst}};
  if (counting::has_counts(terms, input)) return parse_schedule(kCounting, options);
  if (is_higher_order(terms, input)) return parse_schedule(kHigherOrder, options);
  const std::vector<Term> formulas = formulas_of(input);
  const Theories theories = theories_of(terms, formulas);
  if (!is_quantified(terms, input)) {
    return parse_schedule(theories.has_bits ? kGroundBits : theories.has_products ? kNonlinear : kGround, options);
  }
  if (options.triggers_only) return parse_schedule(kTriggers, options);
  if (recfun::is_about_recursion(terms, input)) {
    // The first search stays first, for the goals that need no induction.
    Schedule schedule = parse_schedule(kQuantified, options);
    const Schedule added = parse_schedule(kRecursive, options);
    schedule.insert(schedule.begin() + 1, added.begin(), added.end());
    return schedule;
  }
  if (is_purely_boolean(terms, input)) {
    Schedule schedule = parse_schedule(kQuantified, options);
    // The QBF engines blame every assertion and keep no record, so for a core or a proof they do not come first.
    const bool wants_core = std::ranges::any_of(input, [](const Fact& fact) { return static_cast<bool>(fact.reason); });
    schedule.insert(schedule.begin() + (wants_core ? 1 : 0), parse_schedule(kBoolean, options)[0]);
    return schedule;
  }
  if (!theories.has_any) return parse_schedule(kFirstOrder, options);
  const game::Fragment fragment = game::fragment_of(terms, formulas, game::Fragment::Functions);
  if (fragment >= game::Fragment::Functions) return parse_schedule(kQuantified, options);
  if (theories.has_bits) return parse_schedule(kBits, options);
  if (fragment == game::Fragment::Linear && !theories.has_products) return parse_schedule(kLinear, options);
  return parse_schedule(std::string(kInterpreted).append(kQuantified), options);
}

}  // namespace herbrand
