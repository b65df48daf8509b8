// The commands of SMT-LIB, and all the state that `reset` discards.
//
// A command reads its arguments and its closing parenthesis before it changes the solver, and the declarations of one
// that fails are taken back. So an error leaves the state as it was.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "frontend/smtlib/declarations.hpp"
#include "frontend/smtlib/evidence.hpp"
#include "frontend/smtlib/host.hpp"
#include "frontend/smtlib/model_text.hpp"
#include "frontend/smtlib/transcript.hpp"

namespace herbrand::smtlib {

class Session {
 public:
  enum class Next : uint8_t { Continue, Reset, Exit };

  // `earlier` holds the statistics from before the last reset.
  Session(Lexer& lexer, Names& names, const Options& options, Host& host, Statistics earlier);

  // Reads and executes one command. It throws a CommandError if that fails.
  Next execute();
  // Whether the last command shapes the problem, so that after its failure only part of the problem would be left.
  [[nodiscard]] bool was_essential() const { return is_essential_; }

  // From now on nothing is solved or printed. That query, counted from 1, ends the script, and its assumptions
  // become assertions.
  void only_read(uint64_t query) {
    only_reads_ = true;
    final_query_ = query;
  }
  // The lexer's text, as a model of what is declared.
  ModelText read_model() { return smtlib::read_model(lexer_, symbols_, sorts_, parser_, declarations_); }
  [[nodiscard]] const AssertionStack& stack() const { return stack_; }
  SymbolTable& symbols() { return symbols_; }
  [[nodiscard]] const Transcript& transcript() const { return transcript_; }
  Solver& solver() { return solver_; }

  void reply(std::string text) const;
  [[nodiscard]] Statistics statistics() const;
  // As get-info gives them.
  std::string statistics_list();
  [[nodiscard]] const Output& diagnostic_output() const { return settings_.diagnostic_output(); }
  Options& options() { return solver_.options(); }

 private:
  struct Command {
    std::string_view name;
    void (Session::*run)();
    bool is_essential;
  };
  static std::span<const Command> commands();

  // Reads the closing parenthesis, and blames the whole command for what goes wrong next.
  void end_command();
  void succeed() const;
  SpelledTerms read_terms(Sort sort);
  uint32_t read_level_count();
  void check(SpelledTerms assumptions);
  void certify(Answer answer);
  void give_evidence(Answer answer);
  void require_proof();
  [[nodiscard]] bool tracks_names() { return settings_.flags().produce_unsat_cores || options().core; }
  [[nodiscard]] std::string_view command_text() const { return {command_start_, lexer_.position()}; }
  // Notes a declaration or an assertion that has succeeded.
  void record(Transcript::Effect effect);
  void require(bool is_set, std::string_view option) const;
  std::string info(std::string_view keyword);
  uint64_t resources_used();

  template <auto kRead>
  void declare();
  template <auto kRead>
  void define_recursive();
  void declare_codatatypes();
  void assert_formula();
  void push();
  void pop();
  void reset();
  void reset_assertions();
  void exit();
  void check_sat();
  void check_sat_assuming();
  void get_assertions();
  void get_assignment();
  void get_instantiations();
  void get_model();
  void get_proof();
  void get_unsat_assumptions();
  void get_unsat_core();
  void get_value();
  void eval();
  void labels();
  void echo();
  void get_info();
  void get_option();
  void set_info();
  void set_logic();
  void set_option();

  Lexer& lexer_;
  Host& host_;
  Statistics earlier_;
  Solver solver_;
  Settings settings_;
  SymbolTable symbols_;
  SortParser sorts_;
  TermParser parser_;
  Declarations declarations_;
  AssertionStack stack_;
  Evidence evidence_;
  Transcript transcript_;                 // its commands only in a dialogue, or under the option `certify`
  std::vector<std::string> assumptions_;  // of the last query
  bool were_assumptions_tracked_ = false;
  bool has_logic_ = false;
  bool has_commands_ = false;  // that declare or assert
  bool lacks_proofs_ = false;  // something was asserted or solved while none was wanted
  bool only_reads_ = false;
  uint64_t final_query_ = 0;

  const char* command_start_ = nullptr;
  bool is_essential_ = false;
  Next next_ = Next::Continue;
};

}  // namespace herbrand::smtlib
