// One way of deciding a QBF or DQBF, which can pause, and the table of all of them.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "qbf/certificate.hpp"
#include "qbf/formula.hpp"
#include "util/budget.hpp"
#include "util/statistics.hpp"

namespace herbrand::qbf {

// The formula and the budget outlive the engine. Other threads may read the formula meanwhile.
struct Task {
  const Formula& formula;
  Budget& budget;
  uint64_t seed = 0;
  // Whether `certificate` will be called.
  bool certify = false;
};

enum class Outcome : uint8_t { True, False, Paused, GaveUp };

class Engine {
 public:
  virtual ~Engine() = default;

  // Works until it knows, or the slice is over. Only after `Paused` is it called again, and then it goes further.
  virtual Outcome run() = 0;
  // After `True`, or after `False` with a linear prefix. It is called once, and the caller closes the result. With
  // none, the other engines go on in the hope of one.
  virtual std::optional<Certificate> certificate() = 0;
  // Adds counters, named after the engine.
  virtual void report(Statistics& statistics) const = 0;
};

// An engine's parts of the work in the default portfolio, on the formula after and before preprocessing.
struct Shares {
  uint32_t simplified;
  uint32_t original;
};

struct EngineRow {
  std::string_view name;
  // Null if the engine does not apply to the formula.
  std::unique_ptr<Engine> (*make)(const Task& task);
  Shares qbf;
  Shares dqbf;
};

std::span<const EngineRow> engine_rows();

}  // namespace herbrand::qbf
