#include "frontend/smtlib/command_stream.hpp"

#include "frontend/smtlib/lexer.hpp"

namespace herbrand::smtlib {

bool CommandStream::next(std::string& command) {
  while (!scan() && !is_exhausted_) {
    buffer_.erase(0, start_);
    scanned_ -= start_;
    start_ = 0;
    is_exhausted_ = !input_.read_some(buffer_);
  }
  command.assign(buffer_, start_, scanned_ - start_);
  start_ = scanned_;
  has_stray_text_ = false;
  return !command.empty();
}

bool CommandStream::scan() {
  for (; scanned_ < buffer_.size(); ++scanned_) {
    const char c = buffer_[scanned_];
    if (awaited_ != 0) {
      if (c == awaited_) awaited_ = 0;
      continue;
    }
    if (depth_ == 0) {
      if (has_stray_text_ && (c == '(' || c == '\n' || c == ';')) return true;
      has_stray_text_ |= c != '(' && c != ';' && class_of(c) != CharacterClass::Blank;
      if (has_stray_text_) continue;
    }
    if (c == '(') {
      ++depth_;
    } else if (c == ')' && --depth_ == 0) {
      ++scanned_;
      return true;
    } else if (c == '|' || c == '"' || c == ';') {
      awaited_ = c == ';' ? '\n' : c;
    }
  }
  return false;
}

}  // namespace herbrand::smtlib
