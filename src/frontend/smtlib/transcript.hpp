// The commands that are in force, as a script of their own: what a certificate of the next query is checked against,
// and what a long dialogue starts again from.
//
//   (declare-const p Bool) (push 1) (assert p) (pop 1) (assert (not p))    leaves the first command and the last
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace herbrand::smtlib {

class Transcript {
 public:
  enum class Effect : uint8_t { Declares, Asserts, AssertsAndNames, Configures };

  void set_logic(std::string_view command);
  void set_option(std::string_view command, std::string_view keyword);
  void add(std::string_view command, Effect effect) { append({std::string(command), effect}); }
  void push() { levels_.push_back(entries_.size()); }
  // As those of the assertion stack.
  void pop(bool keep_declarations);
  void clear(bool keep_declarations);

  [[nodiscard]] std::string script(std::string_view query) const;
  // With the options and the levels too: a new session that runs it is in the state of this one.
  [[nodiscard]] std::string replay() const;
  // About the length of that.
  [[nodiscard]] size_t bytes() const { return bytes_ + kPush.size() * levels_.size(); }

 private:
  static constexpr std::string_view kPush = "(push 1)";

  struct Entry {
    std::string command;
    Effect effect;
    std::string keyword{};  // of an option
  };

  void append(Entry entry);
  void return_to(size_t size, bool keep_declarations);

  std::string logic_;
  std::vector<Entry> entries_;
  std::vector<size_t> levels_;
  size_t bytes_ = 0;
};

}  // namespace herbrand::smtlib
