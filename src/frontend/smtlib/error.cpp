#include "frontend/smtlib/error.hpp"

namespace herbrand::smtlib {

std::string join(std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const std::string_view part : parts) text += part;
  return text;
}

void fail(std::initializer_list<std::string_view> message) { throw CommandError(join(message)); }

void fail_unsupported(std::string_view theory) { fail({"unsupported theory: ", theory}); }

std::string count_of(size_t count, std::string_view noun) {
  return join({std::to_string(count), " ", noun, count == 1 ? "" : "s"});
}

}  // namespace herbrand::smtlib
