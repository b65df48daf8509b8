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
  Interpreter(Options options, Host host);

  // These return false if an error stopped them.
  bool run_script(Input& input);
  bool run_dialogue(Input& input);
  // Takes in a script up to that query, counted from 1, without solving.
  bool read_problem(std::string name, std::string text, uint64_t query = 1);
  // Afterwards: a model of that problem, or none after an error.
  std::optional<ModelText> read_model(std::string name, std::string text);

  // Since the last `reset`.
  Session& session() { return *session_; }

 private:
  enum class Status : uint8_t { Running, Exited, Stopped };

  void start_session();
  void open(std::string name, std::string text);
  bool run_commands();
  Status run_command(bool is_dialogue);
  void report(std::string_view message);
  Position position_of(const char* place);

  Options initial_options_;
  Host host_;
  Names names_;
  Lexer lexer_{names_};
  std::unique_ptr<Session> session_;
  uint64_t final_query_ = 0;  // if it only reads

  std::string source_name_;
  std::string text_;
  // Lines are counted only when an error needs them, from the last place counted.
  size_t counted_ = 0;
  Position position_;
};

}  // namespace herbrand::smtlib
