// Reads a specification: a file in TLSF 1.1, basic or full, or a bare formula. Errors are InputError.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "synth/specification.hpp"

namespace herbrand::tlsf {

struct NamedSpecification {
  synth::Specification specification;
  // By signal. Those of a bus are r_0, r_1 and so on.
  std::vector<std::string> names;
};

NamedSpecification read_file(std::string_view text, const std::string& name, Budget& budget);

// The lists are separated by commas. If just one is empty, it stands for all other names in the formula.
NamedSpecification read_formula(std::string_view formula, std::string_view inputs, std::string_view outputs,
                                Budget& budget);

}  // namespace herbrand::tlsf
