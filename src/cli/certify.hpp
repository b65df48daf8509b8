// --certify: checks a certificate as `herbrand check` would, from its text and that of the problem, in a store of their
// own. An answer is withdrawn if its certificate is wrong. If that has holes or cannot be decided, the answer stands,
// and the diagnostic output says so.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "frontend/output.hpp"
#include "frontend/smtlib/host.hpp"

namespace herbrand {

// A Certifier. The check has the limits of a query, counted afresh.
std::optional<std::string> certify(const smtlib::Claim& claim, const Options& options, const Output& diagnostics);

void report_invalid(const Output& diagnostics, std::string_view certificate, std::string_view cause);
void report_unchecked(const Output& diagnostics, std::string_view cause);

}  // namespace herbrand
