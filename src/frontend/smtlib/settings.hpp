// The options of `set-option` and `get-option`: the standard's, and every row of the option table.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "frontend/output.hpp"
#include "util/options.hpp"

namespace herbrand::smtlib {

// What a script has for "stdout" and "stderr".
struct StandardOutputs {
  const Output& regular;
  const Output& diagnostic;
};

class Settings {
 public:
  struct Flags {
    bool print_success = false;
    bool global_declarations = false;
    bool produce_assertions = false;
    bool produce_assignments = false;
    bool produce_models = false;
    bool produce_unsat_assumptions = false;
    bool produce_unsat_cores = false;
  };

  Settings(Options& options, StandardOutputs outputs);

  // The name is without its colon, and the value is source text. An unknown option is ignored, because clients send
  // many that tune other solvers. A bad value is a CommandError.
  void set(std::string_view name, std::string_view value);
  [[nodiscard]] std::optional<std::string> get(std::string_view name) const;

  [[nodiscard]] const Flags& flags() const { return flags_; }
  [[nodiscard]] const Output& regular_output() const { return *regular_.output; }
  [[nodiscard]] const Output& diagnostic_output() const { return *diagnostic_.output; }

 private:
  struct Channel {
    std::string name;
    const Output* output;
    std::unique_ptr<Output> file{};
  };

  [[nodiscard]] Channel open_channel(const std::string& name) const;

  Options& options_;
  StandardOutputs standard_;
  Flags flags_;
  Channel regular_;
  Channel diagnostic_;
};

}  // namespace herbrand::smtlib
