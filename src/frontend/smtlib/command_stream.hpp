// Cuts a dialogue into commands by their parentheses. It waits for input only while a command is incomplete, so a
// client gets its reply before it sends more, and an error in one command cannot spill into the next.
#pragma once

#include <string>

#include "frontend/input.hpp"

namespace herbrand::smtlib {

class CommandStream {
 public:
  explicit CommandStream(Input& input) : input_(input) {}

  // Gives the next command with the comments before it, or else a stray word, or the rest of the input.
  // Returns false when nothing is left.
  bool next(std::string& command);

 private:
  // Advances `scanned_`, and returns whether it is now at the end of a command.
  bool scan();

  Input& input_;
  std::string buffer_;
  size_t start_ = 0;
  size_t scanned_ = 0;
  size_t depth_ = 0;
  char awaited_ = 0;  // what ends the comment, string or quoted symbol that the scan is in
  bool has_stray_text_ = false;
  bool is_exhausted_ = false;
};

}  // namespace herbrand::smtlib
