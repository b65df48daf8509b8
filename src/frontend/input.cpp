#include "frontend/input.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

namespace herbrand {
namespace {

constexpr uint64_t kLargestInput = uint64_t{2} << 30;
constexpr size_t kPieceSize = 1 << 16;

}  // namespace

Input::Input(const std::string& path)
    : descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC)), owns_descriptor_(true), name_(path) {
  if (descriptor_ < 0) fail(std::strerror(errno));
}

Input::~Input() {
  if (owns_descriptor_) close(descriptor_);
}

void Input::fail(std::string_view cause) const { throw InputError(name_ + ": " + std::string(cause)); }

void Input::check_size(uint64_t bytes) const {
  if (bytes > kLargestInput) fail("the input is larger than the limit of 2 GiB");
}

size_t Input::read_bytes(char* place, size_t most) {
  while (true) {
    const ssize_t count = read(descriptor_, place, most);
    if (count >= 0) return count;
    if (errno == EAGAIN) {
      pollfd readable{descriptor_, POLLIN, 0};
      poll(&readable, 1, -1);
    } else if (errno != EINTR) {
      fail(std::strerror(errno));
    }
  }
}

std::string Input::read_all() {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail(std::strerror(errno));
  std::string text;
  if (S_ISREG(status.st_mode)) check_size(status.st_size);
  if (!S_ISREG(status.st_mode) || status.st_size == 0 || has_started_) {
    while (read_some(text)) continue;
    return text;
  }
  std::string bytes(status.st_size, '\0');
  for (size_t filled = 0; filled < bytes.size();) {
    const size_t count = read_bytes(bytes.data() + filled, bytes.size() - filled);
    if (count == 0) bytes.resize(filled);
    filled += count;
  }
  if (Decoder::is_plain(bytes)) return bytes;
  text.reserve(bytes.size());
  decoder_.decode(bytes, true, text);
  return text;
}

std::string Input::read_undecoded() {
  std::string bytes;
  std::array<char, kPieceSize> piece;
  while (const size_t count = read_bytes(piece.data(), piece.size())) {
    check_size(bytes.size() + count);
    bytes.append(piece.data(), count);
  }
  return bytes;
}

std::string_view Input::peek(std::string_view decisive) {
  size_t start = 0;
  for (size_t scanned = 0; read_piece(peeked_); scanned = peeked_.size()) {
    start = std::min(peeked_.find_first_not_of(" \t\n\f\v", start), peeked_.size());
    if (start == peeked_.size()) continue;
    if (decisive.find(peeked_[start]) != std::string_view::npos) break;
    if (peeked_.find('\n', std::max(start, scanned)) != std::string::npos) break;
  }
  return std::string_view(peeked_).substr(start);
}

bool Input::read_some(std::string& text) {
  if (peeked_.empty()) return read_piece(text);
  text += peeked_;
  peeked_.clear();
  return true;
}

bool Input::read_piece(std::string& text) {
  if (has_ended_) return false;
  has_started_ = true;
  std::array<char, kPieceSize> piece;
  const size_t count = read_bytes(piece.data(), piece.size());
  check_size(text.size() + count);
  decoder_.decode({piece.data(), count}, count == 0, text);
  has_ended_ = count == 0;
  return count > 0;
}

void Position::advance(std::string_view text) {
  if (const size_t last_break = text.rfind('\n'); last_break != std::string_view::npos) {
    line += std::count(text.begin(), text.end(), '\n');
    column = 1;
    text.remove_prefix(last_break + 1);
  }
  column += std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace herbrand
