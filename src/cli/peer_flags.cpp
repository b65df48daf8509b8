#include "cli/peer_flags.hpp"

#include <unistd.h>

#include <algorithm>
#include <utility>

#include "frontend/smtlib/dialect.hpp"

namespace herbrand {
namespace {

// They ask for what Herbrand does anyway, or tune cvc5's own search. Each may have `no-` before it.
constexpr std::string_view kIdleFlags =
    "incremental interactive strict-parsing condense-function-values produce-models produce-assignments quiet "
    "quant-dsplit cbqi cegqi full-saturate-quant enum-inst inst-when inst-no-entail term-db-mode multi-trigger-linear "
    "trigger-sel finite-model-find fmf-fun fmf-bound fmf-inst-engine e-matching decision simplification "
    "sat-random-seed prenex-quant nl-ext-tplanes force-logic output-lang relevant-triggers pre-skolem-quant "
    "macros-quant uf-ss ho-elim stats-all strings-exp fp-exp arrays-exp q i m";
constexpr std::string_view kValuedFlags = "tlimit tlimit-per rlimit-per user-pat random-seed";

bool lists(std::string_view list, std::string_view name) { return std::ranges::count(split(list, ' '), name) > 0; }

bool read_z3_flag(std::string_view word, Arguments& arguments) {
  Options& options = arguments.options;
  if (word == "-smt2") return options.set("lang", "smtlib");
  if (word == "-model") return options.set("model", "true");
  if (word == "-st") return arguments.prints_peer_statistics = true;
  if (word == "-version") arguments.action = Arguments::Action::Version;
  if (word.starts_with("-T:")) return options.set("time-limit", word.substr(3));
  if (word.starts_with("-t:")) return options.set("timeout", word.substr(3));
  if (word.starts_with("-memory:")) return options.set("memory-limit", word.substr(8));
  return word == "-version" || word == "-in" || word == "-nw" || word.starts_with("-v:");
}

// NAME=VALUE, unless a file has that name.
bool read_z3_parameter(std::string_view word, Options& options) {
  const size_t equals = word.find('=');
  if (equals == 0 || equals == std::string_view::npos || word.find('/') != std::string_view::npos) return false;
  if (access(std::string(word).c_str(), F_OK) == 0 || word.ends_with(".smt2")) return false;
  smtlib::set_peer_option(options, word.substr(0, equals), word.substr(equals + 1));
  return true;
}

}  // namespace

bool read_peer_flag(std::string_view word, std::span<char* const>& rest, Arguments& arguments) {
  if (!word.starts_with('-')) return read_z3_parameter(word, arguments.options);
  if (read_z3_flag(word, arguments)) return true;
  if (word.starts_with("--lang=smt")) return arguments.options.set("lang", "smtlib");
  if (word == "--lang" && !rest.empty() && std::string_view(rest.front()).starts_with("smt")) {
    rest = rest.subspan(1);
    return arguments.options.set("lang", "smtlib");
  }
  if (word == "--dump-unsat-cores" || word == "--dump-instantiations")
    return smtlib::set_peer_option(arguments.options, word.substr(2), "true");
  if (word == "--stats-internal") return arguments.prints_peer_statistics = true;
  const size_t equals = std::min(word.find('='), word.size());
  std::string_view name = word.substr(0, equals).substr(word.starts_with("--") ? 2 : 1);
  if (!lists(kValuedFlags, name)) return lists(kIdleFlags, name.substr(name.starts_with("no-") ? 3 : 0));
  if (equals < word.size()) return smtlib::set_peer_option(arguments.options, name, word.substr(equals + 1));
  if (rest.empty()) throw OptionError("option " + std::string(word) + " needs a value");
  return smtlib::set_peer_option(arguments.options, name, std::exchange(rest, rest.subspan(1)).front());
}

}  // namespace herbrand
