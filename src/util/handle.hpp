#pragma once

#include <compare>
#include <cstdint>

namespace herbrand {

// A typed 32-bit index into some table. The default value is "none", which converts to false.
template <class Tag>
struct Handle {
  static constexpr uint32_t kNone = UINT32_MAX;
  uint32_t id = kNone;

  constexpr Handle() = default;
  constexpr explicit Handle(uint64_t index) : id(static_cast<uint32_t>(index)) {}
  constexpr explicit operator bool() const { return id != kNone; }
  constexpr auto operator<=>(const Handle&) const = default;
};

}  // namespace herbrand
