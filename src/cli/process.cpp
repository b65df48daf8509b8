#include "cli/process.hpp"

#include <gmp.h>
#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "frontend/output.hpp"

namespace herbrand {
namespace {

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool kIsSanitized = true;
#else
constexpr bool kIsSanitized = false;
#endif

// GMP would abort, and an exception must not pass through it.
void* or_exit(void* memory) {
  if (memory != nullptr) return memory;
  Output(STDERR_FILENO).write("herbrand: out of memory\n");
  _exit(static_cast<int>(ExitStatus::BadInput));
}

#ifdef __GLIBC__
// Grows the heap in one step, and asks for huge pages in all but its start, which small queries never leave.
void reserve_heap() {
  constexpr size_t kReserved = 256 << 20;
  constexpr size_t kSmallPaged = 1 << 20;
  constexpr size_t kHugePage = 2 << 20;
  constexpr int kUsualMappings = 65536;
  mallopt(M_MMAP_MAX, 0);
  if (void* block = std::malloc(kReserved)) {
    const uintptr_t start = (reinterpret_cast<uintptr_t>(block) + kSmallPaged + kHugePage) / kHugePage * kHugePage;
    madvise(reinterpret_cast<void*>(start), kReserved - 2 * kHugePage, MADV_HUGEPAGE);
    std::free(block);
  }
  mallopt(M_MMAP_MAX, kUsualMappings);
}

void tune_allocator() {
  // Memory that goes back to the kernel must be faulted in again, which costs more than most of the work done in it.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  mallopt(M_TOP_PAD, 8 << 20);
  reserve_heap();
}
#else
void tune_allocator() {}
#endif

}  // namespace

void prepare_process() {
  if (!kIsSanitized) tune_allocator();
  mp_set_memory_functions([](size_t size) { return or_exit(std::malloc(size)); },
                          [](void* memory, size_t, size_t size) { return or_exit(std::realloc(memory, size)); },
                          nullptr);
  // A reader that has gone away then shows as a failed write, and ends the run quietly.
  std::signal(SIGPIPE, SIG_IGN);
  // Likewise a file that passes the size that `ulimit` allows.
  std::signal(SIGXFSZ, SIG_IGN);
}

int leave(ExitStatus status) {
  if (!kIsSanitized) _exit(static_cast<int>(status));
  return static_cast<int>(status);
}

}  // namespace herbrand
