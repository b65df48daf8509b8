// What the clients of Z3 and cvc5 send beyond the standard.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "frontend/smtlib/symbol_table.hpp"
#include "term/model.hpp"
#include "util/options.hpp"

namespace herbrand::smtlib {

// The row of the option table that the standard or a peer has under this name, with the same values.
std::optional<std::string_view> synonym_of(std::string_view name);
// Sets the option that has the effect of a peer's, if there is one; else returns false. Throws OptionError.
bool set_peer_option(Options& options, std::string_view name, std::string_view value);

struct Identity {
  std::string name;
  std::string version;
  // As the solver of that name prints it for --version.
  [[nodiscard]] std::string banner() const;
};
// Herbrand's own, unless the option `pose-as` gives another.
Identity identity_of(const Options& options);

// In the format of Z3's option model.v2.
std::string print_tables(SymbolTable& symbols, Model& model);

}  // namespace herbrand::smtlib
