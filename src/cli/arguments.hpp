// The command line, read by the option table: `--flag`, `--no-flag`, `--name=value` and `--name value`.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "frontend/input.hpp"
#include "util/options.hpp"

namespace herbrand {

struct Arguments {
  enum class Action : uint8_t { Solve, Synth, Check, Pec, Help, Version };

  Action action = Action::Solve;
  Options options;
  std::optional<std::string> file;         // none for standard input
  std::optional<std::string> certificate;  // to check, or the implementation for pec; likewise
  bool prints_peer_statistics = false;
  bool declines_progress = false;  // which otherwise comes on by itself on a terminal
};

// The words are those after the program's name. Throws OptionError.
Arguments parse_arguments(std::span<char* const> words);

std::string help_text();

// The file, or standard input. Throws InputError.
Input open_input(const std::optional<std::string>& file);

}  // namespace herbrand
