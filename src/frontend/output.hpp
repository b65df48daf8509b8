// Where answers go. Nothing is buffered: a reply is one write, so a client never waits for a flush.
#pragma once

#include <string>
#include <string_view>

namespace herbrand {

class Output {
 public:
  // An open file descriptor, which stays open.
  explicit Output(int descriptor) : descriptor_(descriptor) {}
  // Appends to the file. This and `write` throw std::system_error.
  explicit Output(const std::string& path);
  ~Output();
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  void write(std::string_view text) const;

 private:
  int descriptor_;
  bool owns_descriptor_ = false;
};

// Whatever happens, a regular file is then whole, or as it was before. Throws std::system_error.
void replace_file(const std::string& path, std::string_view text);

}  // namespace herbrand
