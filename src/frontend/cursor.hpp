// A place in a whole text, for the readers of formats that are made of lines.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "frontend/input.hpp"

namespace herbrand {

class Cursor {
 public:
  Cursor(std::string_view text, const std::string& file) : text_(text), file_(file) {}

  [[nodiscard]] size_t offset() const { return at_; }
  [[nodiscard]] bool is_at_end() const { return at_ == text_.size(); }
  // A line break at the end of the text.
  [[nodiscard]] char peek() const { return is_at_end() ? '\n' : text_[at_]; }

  template <class Fits>
  std::string_view take_while(Fits fits) {
    const size_t start = at_;
    while (at_ < text_.size() && fits(text_[at_])) ++at_;
    return text_.substr(start, at_ - start);
  }
  bool take(char wanted) {
    if (is_at_end() || text_[at_] != wanted) return false;
    ++at_;
    return true;
  }
  std::string_view take_word() {
    return take_while([](char next) { return !is_space(next); });
  }
  void skip_space() { take_while(is_space); }
  void skip_blanks() {
    take_while([](char next) { return next != '\n' && is_space(next); });
  }
  void skip_line() { at_ = std::min(text_.find('\n', at_), text_.size()); }

  // As FILE:LINE:COLUMN: MESSAGE.
  [[nodiscard]] std::string locate(size_t offset, const std::string& message) const {
    Position position;
    position.advance(text_.substr(0, offset));
    return file_ + ":" + std::to_string(position.line) + ":" + std::to_string(position.column) + ": " + message;
  }
  [[noreturn]] void fail(size_t offset, const std::string& cause) const { throw InputError(locate(offset, cause)); }

 private:
  static bool is_space(char next) { return next == ' ' || (next >= '\t' && next <= '\r'); }

  std::string_view text_;
  const std::string& file_;
  size_t at_ = 0;
};

}  // namespace herbrand
