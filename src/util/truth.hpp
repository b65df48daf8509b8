#pragma once

#include <cstdint>

namespace herbrand {

enum class Truth : int8_t { False = -1, Unknown = 0, True = 1 };

constexpr Truth operator!(Truth truth) { return static_cast<Truth>(-static_cast<int8_t>(truth)); }
constexpr Truth truth_of(bool value) { return value ? Truth::True : Truth::False; }

}  // namespace herbrand
