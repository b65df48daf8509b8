// The flags with which clients start Z3 and cvc5.
#pragma once

#include <span>
#include <string_view>

#include "cli/arguments.hpp"

namespace herbrand {

// Returns false, having read nothing, if the word is no such flag. It may take its value from `rest`.
bool read_peer_flag(std::string_view word, std::span<char* const>& rest, Arguments& arguments);

}  // namespace herbrand
