// Where a problem comes from, as decoded text. Every input language reads through this.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "frontend/decoder.hpp"

namespace herbrand {

// The input could not be read; the message names it and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Input {
 public:
  // An open file descriptor, which stays open.
  Input(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  explicit Input(const std::string& path);
  ~Input();
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;

  [[nodiscard]] const std::string& name() const { return name_; }

  std::string read_all();
  // For a format that may be binary. Nothing must have been read before.
  std::string read_undecoded();
  // Waits for more bytes, and appends their text. Returns false at the end of the input.
  bool read_some(std::string& text);
  // The text from its first character that is not blank, which stays to be read. It holds at least the rest of that
  // line, unless that character is among `decisive`: a client in a dialogue may send no more until it has a reply.
  std::string_view peek(std::string_view decisive);

 private:
  bool read_piece(std::string& text);
  size_t read_bytes(char* place, size_t most);
  void check_size(uint64_t bytes) const;
  [[noreturn]] void fail(std::string_view cause) const;

  int descriptor_;
  bool owns_descriptor_ = false;
  std::string name_;
  Decoder decoder_;
  std::string peeked_;
  bool has_started_ = false;
  bool has_ended_ = false;
};

// A place in a text, as an editor shows it.
struct Position {
  uint64_t line = 1;
  uint64_t column = 1;  // in characters

  void advance(std::string_view text);
};

}  // namespace herbrand
