// What a script would print if a limit cut its last query off, found from its parentheses and without running it.
//
//   (assert p) (check-sat) (get-info :reason-unknown)    ends in    unknown  (:reason-unknown "timeout")
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/input.hpp"

namespace herbrand::smtlib {

class Outline {
 public:
  Outline(std::string_view text, std::string name);

  // The number of the last query, from 1; or 0 if there is none, or the replies from there on cannot be foreseen.
  [[nodiscard]] uint64_t last_query() const { return is_foreseeable_ && has_known_ending_ ? queries_ : 0; }
  // Whether the replies from the last query on are all that there are.
  [[nodiscard]] bool has_only_ending() const { return last_query() == 1 && starts_silently_; }
  [[nodiscard]] std::string ending(std::string_view reason_unknown) const;

 private:
  struct Request {
    bool wants_reason;  // or else evidence
    size_t offset;
    Position position{};
  };

  // Returns false if the script ends here.
  bool take(std::string_view command, size_t offset);

  std::string name_;
  uint64_t queries_ = 0;
  bool is_foreseeable_ = true;
  bool starts_silently_ = true;
  bool has_known_ending_ = true;
  std::vector<Request> requests_;  // after the last query
};

}  // namespace herbrand::smtlib
