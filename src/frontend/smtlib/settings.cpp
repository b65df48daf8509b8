#include "frontend/smtlib/settings.hpp"

#include <system_error>

#include "frontend/smtlib/dialect.hpp"
#include "frontend/smtlib/error.hpp"
#include "frontend/smtlib/lexer.hpp"

namespace herbrand::smtlib {
namespace {

using Flag = bool Settings::Flags::*;

Flag find_flag(std::string_view name) {
  using Flags = Settings::Flags;
  static constexpr std::pair<std::string_view, Flag> kFlags[] = {
      {"print-success", &Flags::print_success},
      {"global-declarations", &Flags::global_declarations},
      {"global-decls", &Flags::global_declarations},
      {"produce-assertions", &Flags::produce_assertions},
      {"interactive-mode", &Flags::produce_assertions},
      {"produce-assignments", &Flags::produce_assignments},
      {"produce-models", &Flags::produce_models},
      // To Z3, and so to the scripts written for it, this asks for no printing, unlike --model.
      {"model", &Flags::produce_models},
      {"produce-unsat-assumptions", &Flags::produce_unsat_assumptions},
      {"produce-unsat-cores", &Flags::produce_unsat_cores},
  };
  for (const auto& [known, flag] : kFlags) {
    if (known == name) return flag;
  }
  return nullptr;
}

std::string unquoted(std::string_view value) {
  if (value.starts_with('"')) return unquote_string(value);
  return std::string(value.starts_with('|') ? value.substr(1, value.size() - 2) : value);
}

}  // namespace

Settings::Settings(Options& options, StandardOutputs outputs)
    : options_(options), standard_(outputs), regular_(open_channel("stdout")), diagnostic_(open_channel("stderr")) {}

Settings::Channel Settings::open_channel(const std::string& name) const {
  if (name == "stdout") return {name, &standard_.regular};
  if (name == "stderr") return {name, &standard_.diagnostic};
  try {
    auto file = std::make_unique<Output>(name);
    Channel channel{name, file.get()};
    channel.file = std::move(file);
    return channel;
  } catch (const std::system_error& error) {
    fail({error.what()});
  }
}

void Settings::set(std::string_view name, std::string_view value) {
  const std::string text = unquoted(value);
  if (const Flag flag = find_flag(name)) {
    if (text != "true" && text != "false") fail({"option ", name, " takes true or false, not '", text, "'"});
    flags_.*flag = text == "true";
  } else if (name == "regular-output-channel") {
    regular_ = open_channel(text);
  } else if (name == "diagnostic-output-channel") {
    diagnostic_ = open_channel(text);
  } else {
    try {
      if (!set_peer_option(options_, name, text)) options_.set(name, text);
    } catch (const OptionError& error) {
      fail({error.what()});
    }
  }
}

std::optional<std::string> Settings::get(std::string_view name) const {
  if (const Flag flag = find_flag(name)) return flags_.*flag ? "true" : "false";
  if (name == "regular-output-channel") return quote_string(regular_.name);
  if (name == "diagnostic-output-channel") return quote_string(diagnostic_.name);
  if (name == "verbosity") return "0";
  const std::string_view wanted = synonym_of(name).value_or(name);
  for (const OptionRow& row : option_rows()) {
    if (row.name != wanted) continue;
    const bool is_words = row.range.find('|') != std::string_view::npos;
    return is_words ? quote_string(options_.get(row.name)) : options_.get(row.name);
  }
  return std::nullopt;
}

}  // namespace herbrand::smtlib
