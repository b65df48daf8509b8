#include "frontend/decoder.hpp"

#include <gtest/gtest.h>

#include "frontend/input.hpp"

namespace herbrand {
namespace {

using namespace std::string_view_literals;

std::string decode_in_pieces(std::string_view bytes, size_t size) {
  Decoder decoder;
  std::string text;
  for (size_t at = 0; at < bytes.size(); at += size) decoder.decode(bytes.substr(at, size), false, text);
  decoder.decode({}, true, text);
  return text;
}

TEST(Decoder, EveryFormGivesOneTextHoweverItIsCut) {
  const std::pair<std::string_view, std::string_view> cases[] = {
      {"one line\r\nanother line\rthe last\n\n", "one line\nanother line\nthe last\n\n"},
      {"\xEF\xBB\xBF(x)", "(x)"},
      {"; \xE9t\xE9", "; été"},
      {"; été ∀ 𝔹", "; été ∀ 𝔹"},
      {"; \xC0\x80 \xE2\x88", "; À\u0080 â\u0088"},
      {"\xFF\xFE(\0\r\0\n\0\xE9\0\x35\xD8\x39\xDD"sv, "(\né𝔹"},
      {"\xFE\xFF\0(\x22\0"sv, "(∀"},
      {"(\0)\0"sv, "()"},
      {"\0(\0)"sv, "()"},
      {"(\0\x35\xD8"sv, "(\uFFFD"},
      {"\xFF\xFE\0\0(\0\0\0"sv, "("},
      {"", ""},
  };
  for (const auto& [bytes, text] : cases) {
    for (size_t size = 1; size <= 40; ++size) EXPECT_EQ(decode_in_pieces(bytes, size), text) << size;
    EXPECT_TRUE(bytes == text || !Decoder::is_plain(bytes));
  }
}

TEST(Decoder, ACommandIsNeverHeldBack) {
  std::string text;
  Decoder().decode("(|\xF1|)", false, text);
  EXPECT_EQ(text, "(|ñ|)");
}

TEST(Position, CountsCharacters) {
  Position position;
  position.advance("a\n\n é");
  position.advance("∀");
  EXPECT_EQ(position.line, 3U);
  EXPECT_EQ(position.column, 4U);
}

}  // namespace
}  // namespace herbrand
