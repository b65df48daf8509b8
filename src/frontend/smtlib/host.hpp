// What a session needs of the program that runs it. It outlasts `reset`.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "engine/solver.hpp"
#include "frontend/smtlib/settings.hpp"

namespace herbrand::smtlib {

// Told of each query, just before and after the search.
class QueryObserver {
 public:
  virtual ~QueryObserver() = default;
  virtual void query_begins(Solver& solver) = 0;
  virtual void query_ends() = 0;
};

// An answer that is not given yet, with its grounds as texts.
struct Claim {
  Answer answer;
  std::string problem;
  // Prints the model or the proof. It may throw LimitReached.
  std::function<std::string()> certificate;
};

// Gives the reason to answer `unknown` instead, if there is one.
using Certifier = std::optional<std::string> (*)(const Claim& claim, const Options& options, const Output& diagnostics);

struct Host {
  StandardOutputs outputs;
  QueryObserver* observer = nullptr;
  Certifier certifier = nullptr;
  uint64_t queries = 0;  // so far
  bool is_dialogue = false;
  bool is_replaying = false;  // commands that have had their replies
};

}  // namespace herbrand::smtlib
