// Runs an SMT-LIB script or dialogue, and reports each error as (error "FILE:LINE:COLUMN: cause").
//
// A script stops at a syntax error or a failed declaration or assertion, so that no answer is about half a problem.
// A dialogue always goes on, with its state as it was before the command.
//
// A session never frees a name, a sort or a term. So when most of a dialogue is about scopes that are gone, a new
// session runs the commands that are still in force, and takes over.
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
  bool run_script(std::string name, std::string text);
  bool run_dialogue(Input& input);
  // Takes in a script up to that query, counted from 1, without solving.
  bool read_problem(std::string name, std::string text, uint64_t query = 1);
  // Afterwards: a model of that problem, or none after an error.
  std::optional<ModelText> read_model(std::string name, std::string text);

  // Since the last `reset`.
  Session& session() { return *session_; }

 private:
  enum class Status : uint8_t { Running, Exited, Stopped };

  struct Scanner {
    Names names;
    Lexer lexer{names};
  };

  Lexer& lexer() { return scanner_->lexer; }
  void start_session();
  bool is_worth_renewing();
  void renew_session();
  void open(std::string name, std::string text);
  bool run_commands();
  Status run_command(bool is_dialogue);
  void report(std::string_view message);
  Position position_of(const char* place);

  Options initial_options_;
  Host host_;
  std::unique_ptr<Scanner> scanner_ = std::make_unique<Scanner>();
  std::unique_ptr<Session> session_;
  uint64_t final_query_ = 0;  // if it only reads
  size_t bytes_since_renewal_ = 0;

  std::string source_name_;
  std::string text_;
  // Lines are counted only when an error needs them, from the last place counted.
  size_t counted_ = 0;
  Position position_;
};

}  // namespace herbrand::smtlib
