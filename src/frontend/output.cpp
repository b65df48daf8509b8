#include "frontend/output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

namespace herbrand {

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
  if (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) return Output(path).write(text);
  const std::string draft = path + ".part" + std::to_string(getpid());
  try {
    unlink(draft.c_str());
    Output(draft).write(text);
    if (std::rename(draft.c_str(), path.c_str()) != 0) throw std::system_error(errno, std::generic_category());
  } catch (const std::system_error& error) {
    unlink(draft.c_str());
    throw std::system_error(error.code(), "cannot write to " + path);
  }
}

}  // namespace herbrand
