#include "frontend/smtlib/outline.hpp"

#include <algorithm>
#include <utility>

#include "frontend/smtlib/error.hpp"
#include "frontend/smtlib/lexer.hpp"

namespace herbrand::smtlib {
namespace {

constexpr std::string_view kSilentStems[] = {"assert", "declare-", "define-", "set-", "push", "pop", "reset"};
constexpr std::string_view kRequestsForEvidence[] = {"get-assignment", "get-instantiations",    "get-model",
                                                     "get-proof",      "get-unsat-assumptions", "get-unsat-core",
                                                     "get-value"};

std::string_view head_of(std::string_view command) {
  const auto start = std::ranges::find(command, CharacterClass::Letter, class_of);
  const auto is_apart = [](char next) { return class_of(next) < CharacterClass::Digit; };
  return {start, std::find_if(start, command.end(), is_apart)};
}

}  // namespace

Outline::Outline(std::string_view text, std::string name) : name_(std::move(name)) {
  size_t start = 0;
  size_t depth = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char next = text[at];
    if (next == '(') {
      if (depth++ == 0) start = at;
    } else if (depth == 0 && next != ';') {
      is_foreseeable_ &= class_of(next) == CharacterClass::Blank;
    } else if (next == ')') {
      if (--depth == 0 && !take(text.substr(start, at + 1 - start), start)) break;
    } else if (next == '|' || next == '"' || next == ';') {
      at = std::min(text.find(next == ';' ? '\n' : next, at + 1), text.size());
    }
  }
  is_foreseeable_ &= depth == 0;
  Position position;
  size_t counted = 0;
  for (Request& request : requests_) {
    position.advance(text.substr(counted, request.offset - counted));
    counted = request.offset;
    request.position = position;
  }
}

bool Outline::take(std::string_view command, size_t offset) {
  const std::string_view head = head_of(command);
  if (head == "exit") return false;
  if (head == "set-option") {
    const std::string line = on_one_line(command);
    const bool changes_replies =
        line.starts_with("(set-option :print-success true") || line.starts_with("(set-option :regular-output-channel");
    is_foreseeable_ &= !changes_replies;
  }
  if (head == "check-sat" || head == "check-sat-assuming") {
    ++queries_;
    has_known_ending_ = true;
    requests_.clear();
  } else if (queries_ == 0) {
    starts_silently_ &=
        std::ranges::any_of(kSilentStems, [&](std::string_view stem) { return head.starts_with(stem); });
  } else if (head == "get-info" && on_one_line(command) == "(get-info :reason-unknown)") {
    requests_.push_back({true, offset});
  } else if (std::ranges::count(kRequestsForEvidence, head) > 0) {
    requests_.push_back({false, offset});
  } else {
    has_known_ending_ &= head == "pop" || head == "set-info";
  }
  return true;
}

std::string Outline::ending(std::string_view reason_unknown) const {
  std::string text = "unknown\n";
  for (const auto& [wants_reason, offset, at] : requests_) {
    const std::string refusal = join({name_, ":", std::to_string(at.line), ":", std::to_string(at.column),
                                      ": this is not available: the query was cut off"});
    text += wants_reason ? join({"(:reason-unknown ", quote_string(reason_unknown), ")\n"})
                         : join({"(error ", quote_string(refusal), ")\n"});
  }
  return text;
}

}  // namespace herbrand::smtlib
