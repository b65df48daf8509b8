#include "frontend/smtlib/transcript.hpp"

#include <utility>

#include "frontend/smtlib/error.hpp"

namespace herbrand::smtlib {

void Transcript::pop(bool keep_declarations) {
  return_to(levels_.back(), keep_declarations);
  levels_.pop_back();
}

void Transcript::clear(bool keep_declarations) {
  return_to(0, keep_declarations);
  levels_.clear();
}

void Transcript::return_to(size_t size, bool keep_declarations) {
  for (size_t i = size; keep_declarations && i < entries_.size(); ++i) {
    if (entries_[i].effect == Effect::Asserts) continue;
    std::string command = std::move(entries_[i].command);
    // The names outlast the assertion.
    if (entries_[i].effect == Effect::AssertsAndNames) command = join({"(push 1)", command, "(pop 1)"});
    entries_[size++] = {std::move(command), Effect::Declares};
  }
  entries_.resize(size);
}

std::string Transcript::script(std::string_view query) const {
  std::string text = join({"(set-option :global-declarations true)", logic_, "\n"});
  for (const Entry& entry : entries_) text.append(entry.command).append("\n");
  return text.append(query);
}

}  // namespace herbrand::smtlib
