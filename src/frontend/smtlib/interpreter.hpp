// Runs an SMT-LIB script or dialogue, and reports each error as (error "FILE:LINE:COLUMN: cause").
//
// A script stops at a syntax error or a failed declaration or assertion, so that no answer is about half a problem.
// A dialogue always goes on, with its state as it was before the command.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "frontend/input.hpp"
#include "frontend/smtlib/session.hpp"

namespace herbrand::smtlib {

class Interpreter {
 public:
  Interpreter(Options options, StandardOutputs outputs, QueryObserver* observer = nullptr);

  // These return false if an error stopped them.
  bool run_script(Input& input);
  bool run_dialogue(Input& input);
  // Takes in a script up to its first query, without solving.
  bool read_problem(Input& input);
  // Afterwards: a model of that problem, or none after an error.
  std::optional<ModelText> read_model(Input& input);

  // Since the last `reset`.
  Session& session() { return *session_; }

 private:
  enum class Status : uint8_t { Running, Exited, Stopped };

  void start_session();
  Status run_command(bool is_dialogue);
  void report(std::string_view message);
  Position position_of(const char* place);

  Options initial_options_;
  StandardOutputs outputs_;
  QueryObserver* observer_;
  Names names_;
  Lexer lexer_{names_};
  std::unique_ptr<Session> session_;
  bool only_reads_ = false;

  std::string source_name_;
  std::string text_;
  // Lines are counted only when an error needs them, from the last place counted.
  size_t counted_ = 0;
  Position position_;
};

}  // namespace herbrand::smtlib
