// The memory of the whole process, as --memory-limit counts it.
#pragma once

#include <cstdint>

namespace herbrand {

// Zero if the system does not tell. A signal handler may call it.
uint64_t resident_megabytes();

// Gives freed memory, which the allocator would keep, back to the system.
void release_free_memory();

}  // namespace herbrand
