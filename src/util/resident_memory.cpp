#include "util/resident_memory.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace herbrand {

uint64_t resident_megabytes() {
  const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  std::array<char, 64> text;
  char* const end = text.data() + std::max<ssize_t>(read(file, text.data(), text.size()), 0);
  close(file);
  // The second number counts the resident pages.
  const char* const gap = std::find(text.data(), end, ' ');
  uint64_t pages = 0;
  if (gap != end) std::from_chars(gap + 1, end, pages);
  return pages * getpagesize() >> 20;
}

void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace herbrand
