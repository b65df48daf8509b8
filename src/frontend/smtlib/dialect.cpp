#include "frontend/smtlib/dialect.hpp"

#include <algorithm>

#include "frontend/smtlib/error.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {
namespace {

std::string bare_name(const std::string& name) {
  return name.starts_with('|') ? name.substr(1, name.size() - 2) : name;
}

std::string table_value(const TermStore& terms, Term value) {
  const Sort sort = terms.sort(value);
  if (terms.kind(value) == Kind::Element) {
    return join({bare_name(terms.info(sort).name), "!val!", std::to_string(terms.payload(value))});
  }
  if (terms.kind(value) == Kind::Bits && terms.kind(sort) == SortKind::BitVector) {
    return join({"bv", terms.value(value).to_string(), "[", std::to_string(terms.width(sort)), "]"});
  }
  return to_string(terms, value);
}

// Z3 reads the name of an option in either case, and with either '-' or '_'.
std::string key_of(std::string_view name) {
  std::string key(name);
  for (char& c : key) c = c == '-' ? '_' : c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
  return key;
}

}  // namespace

std::optional<std::string_view> synonym_of(std::string_view name) {
  static constexpr std::pair<std::string_view, std::string_view> kSynonyms[] = {
      {"random_seed", "seed"},
      {"smt.random_seed", "seed"},
      {"reproducible_resource_limit", "work-limit"},
      {"timeout", "timeout"},
      {"soft_timeout", "timeout"},
      {"tlimit_per", "timeout"},
      {"tlimit", "timeout"},
      {"rlimit", "rlimit"},
      {"rlimit_per", "rlimit"},
      {"model.v2", "model-tables"},
      {"model_v2", "model-tables"},
      {"memory_max_size", "memory-limit"},
      // To Z3 this is a flag, and a script has no business naming the file of --proof.
      {"proof", "produce-proofs"},
      {"smt.core.minimize", "minimal-unsat-cores"},
      {"sat.core.minimize", "minimal-unsat-cores"},
      {"dump_unsat_cores", "core"},
      {"dump_instantiations", "instances"},
  };
  const auto* const found =
      std::ranges::find(kSynonyms, key_of(name), &std::pair<std::string_view, std::string_view>::first);
  if (found == std::end(kSynonyms)) return std::nullopt;
  return found->second;
}

bool set_peer_option(Options& options, std::string_view name, std::string_view value) {
  const std::string key = key_of(name);
  if (key == "smt.mbqi" || key == "mbqi") {
    options.set("triggers-only", value);
    options.triggers_only = !options.triggers_only;
    return true;
  }
  if (key == "user_pat") return options.set("triggers-only", value == "strict" ? "true" : "false");
  const std::optional<std::string_view> synonym = synonym_of(name);
  return synonym && options.set(*synonym, value);
}

Identity identity_of(const Options& options) {
  const size_t colon = options.pose_as.find(':');
  if (options.pose_as.empty()) return {"Herbrand", HERBRAND_VERSION};
  return {options.pose_as.substr(0, colon),
          colon == std::string::npos ? HERBRAND_VERSION : options.pose_as.substr(colon + 1)};
}

std::string Identity::banner() const {
  if (name == "Z3") return "Z3 version " + version + " - 64 bit\n";
  if (name == "cvc5") return "This is cvc5 version " + version + "\n";
  return (name == "Herbrand" ? "herbrand" : name) + " " + version + "\n";
}

std::string print_tables(SymbolTable& symbols, Model& model) {
  TermStore& terms = symbols.terms();
  std::string text;
  for (const Function& function : symbols.functions()) {
    if (function.role != Function::Role::Declared) continue;
    const SymbolInfo& info = terms.info(function.symbol);
    std::vector<Interpretation::Point> points = model.interpretation().points(function.symbol);
    const Term body = model.interpretation().body(function.symbol);
    if (points.empty() && !body) continue;
    text.append(function.name->text).append(" -> ");
    if (info.domain.empty()) {
      text.append(table_value(terms, model.definition(function.symbol))).append("\n");
      continue;
    }
    text += "{\n";
    std::ranges::reverse(points);
    for (const Interpretation::Point& point : points) {
      text += " ";
      for (const Term arg : terms.args(point.application)) text.append(" ").append(table_value(terms, arg));
      text.append(" -> ").append(table_value(terms, point.value)).append("\n");
    }
    const Term rest = body ? body : model.values().default_value(info.range);
    text.append("  else -> ")
        .append(terms.is_atomic_value(rest) ? table_value(terms, rest) : "#unspecified")
        .append("\n}\n");
  }
  return "\"" + text + "\"";
}

}  // namespace herbrand::smtlib
