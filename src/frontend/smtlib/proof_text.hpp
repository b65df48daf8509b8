// A proof as the user gets it: in a file, or as the instances that it uses.
//
// The file of a script's later query opens with a line such as `;! (query 3)`, which tells `herbrand check` how far to
// read the script, and is a comment to any other reader.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "proof/certificate.hpp"

namespace herbrand::smtlib {

// Queries are counted from 1. Throws std::system_error.
void write_proof(const std::string& path, const proof::Certificate& certificate, uint64_t query);
uint64_t query_named_in(std::string_view certificate);

// As cvc5 prints them: each quantifier, with a line of values for each instance.
std::string instances_text(const proof::Certificate& certificate);

}  // namespace herbrand::smtlib
