// The commands that are in force, as a script of their own: what a certificate of the next query is checked against.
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
  enum class Effect : uint8_t { Declares, Asserts, AssertsAndNames };

  void set_logic(std::string_view command) { logic_ = command; }
  void add(std::string_view command, Effect effect) { entries_.push_back({std::string(command), effect}); }
  void push() { levels_.push_back(entries_.size()); }
  // As those of the assertion stack.
  void pop(bool keep_declarations);
  void clear(bool keep_declarations);

  [[nodiscard]] std::string script(std::string_view query) const;

 private:
  struct Entry {
    std::string command;
    Effect effect;
  };

  void return_to(size_t size, bool keep_declarations);

  std::string logic_;
  std::vector<Entry> entries_;
  std::vector<size_t> levels_;
};

}  // namespace herbrand::smtlib
