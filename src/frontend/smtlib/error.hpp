// What can be wrong with a command. The lexer knows where it is wrong.
#pragma once

#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>

namespace herbrand::smtlib {

// The command is well formed, but cannot be carried out.
class CommandError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The text is not a command, so what follows it in a file cannot be trusted either.
class SyntaxError : public CommandError {
 public:
  using CommandError::CommandError;
};

std::string join(std::initializer_list<std::string_view> parts);

// These throw a CommandError.
[[noreturn]] void fail(std::initializer_list<std::string_view> message);
[[noreturn]] void fail_unsupported(std::string_view theory);

// As "1 argument" or "2 arguments".
std::string count_of(size_t count, std::string_view noun);

}  // namespace herbrand::smtlib
