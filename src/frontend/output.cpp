#include "frontend/output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <system_error>

namespace herbrand {
namespace {

// While it lives, a signal such as that of Ctrl-C waits.
class SignalPause {
 public:
  SignalPause() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  ~SignalPause() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  SignalPause(const SignalPause&) = delete;
  SignalPause& operator=(const SignalPause&) = delete;

 private:
  sigset_t before_{};
};

bool is_open_as(int descriptor, const struct stat& file) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && status.st_dev == file.st_dev && status.st_ino == file.st_ino;
}

}  // namespace

Output::Output(const std::string& path)
    : descriptor_(open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)), owns_descriptor_(true) {
  if (descriptor_ < 0) throw std::system_error(errno, std::generic_category(), "cannot write to " + path);
}

Output::~Output() {
  if (owns_descriptor_) close(descriptor_);
}

void Output::write(std::string_view text) const {
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor_, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor_, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      throw std::system_error(errno, std::generic_category(), "cannot write the output");
    }
  }
}

void replace_file(const std::string& path, std::string_view text) {
  struct stat status {};
  std::string target = path;
  if (stat(path.c_str(), &status) == 0) {
    // As with /dev/stdout. To replace the file would lose the answer.
    for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
      if (is_open_as(descriptor, status)) return Output(descriptor).write(text);
    }
    if (!S_ISREG(status.st_mode)) return Output(path).write(text);
    // A link stays one.
    target = std::filesystem::canonical(path);
  }
  const std::string draft = target + ".part" + std::to_string(getpid());
  const SignalPause pause;
  try {
    unlink(draft.c_str());
    Output(draft).write(text);
    if (std::rename(draft.c_str(), target.c_str()) != 0) throw std::system_error(errno, std::generic_category());
  } catch (const std::system_error& error) {
    unlink(draft.c_str());
    throw std::system_error(error.code(), "cannot write to " + path);
  }
}

}  // namespace herbrand
