// Shows a person what the searches of a query did with its quantifiers.
#pragma once

#include <span>
#include <string>

#include "frontend/output.hpp"
#include "quant/profile.hpp"
#include "util/options.hpp"

namespace herbrand {

// As the options ask: as text, or as a page that replaces that of the last query. Throws std::system_error.
void show_explanation(std::span<const quant::Profile> profiles, const Options& options, const Output& diagnostics);

std::string explanation_text(std::span<const quant::Profile> profiles);
// One page that needs no other file and runs no script. All that came from the input is escaped.
std::string explanation_page(std::span<const quant::Profile> profiles);

}  // namespace herbrand
