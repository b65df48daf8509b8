#include "frontend/smtlib/transcript.hpp"

#include <span>
#include <utility>

#include "frontend/smtlib/error.hpp"

namespace herbrand::smtlib {

void Transcript::set_logic(std::string_view command) {
  logic_ = command;
  add(command, Effect::Configures);
}

void Transcript::set_option(std::string_view command, std::string_view keyword) {
  append({std::string(command), Effect::Configures, std::string(keyword)});
}

void Transcript::append(Entry entry) {
  // Clients set some options for each query. A value under which nothing was read can go.
  const size_t floor = entry.keyword.empty() ? entries_.size() : levels_.empty() ? 0 : levels_.back();
  for (size_t i = entries_.size(); i-- > floor && entries_[i].effect == Effect::Configures;) {
    if (entries_[i].keyword != entry.keyword) continue;
    bytes_ -= entries_[i].command.size();
    entries_.erase(entries_.begin() + i);
    break;
  }
  bytes_ += entry.command.size();
  entries_.push_back(std::move(entry));
}

void Transcript::pop(bool keep_declarations) {
  const size_t size = levels_.back();
  levels_.pop_back();
  return_to(size, keep_declarations);
}

void Transcript::clear(bool keep_declarations) {
  levels_.clear();
  return_to(0, keep_declarations);
}

void Transcript::return_to(size_t size, bool keep_declarations) {
  std::vector<Entry> lasting;
  for (Entry& entry : std::span(entries_).subspan(size)) {
    bytes_ -= entry.command.size();
    if (entry.effect != Effect::Configures && (!keep_declarations || entry.effect == Effect::Asserts)) continue;
    // The names outlast the assertion.
    if (entry.effect == Effect::AssertsAndNames) entry = {join({kPush, entry.command, "(pop 1)"}), Effect::Declares};
    lasting.push_back(std::move(entry));
  }
  entries_.resize(size);
  for (Entry& entry : lasting) append(std::move(entry));
}

std::string Transcript::script(std::string_view query) const {
  std::string text = join({"(set-option :global-declarations true)", logic_, "\n"});
  for (const Entry& entry : entries_) {
    if (entry.effect != Effect::Configures) text.append(entry.command).append("\n");
  }
  return text.append(query);
}

std::string Transcript::replay() const {
  std::string text;
  auto level = levels_.begin();
  for (size_t i = 0; i <= entries_.size(); ++i) {
    for (; level != levels_.end() && *level == i; ++level) text += kPush;
    if (i < entries_.size()) text += entries_[i].command;
  }
  return text;
}

}  // namespace herbrand::smtlib
