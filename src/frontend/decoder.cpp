#include "frontend/decoder.hpp"

#include <algorithm>
#include <cstring>

namespace herbrand {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kByteOrderMark = 0xFEFF;
constexpr char32_t kReplacement = 0xFFFD;

bool is_ascii(char byte) { return static_cast<uint8_t>(byte) < 0x80; }
bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }
bool is_scalar(char32_t character) { return character < 0xD800 || (character > 0xDFFF && character <= 0x10FFFF); }

// The length of the longest prefix that is ASCII without a carriage return.
size_t plain_length(std::string_view bytes) {
  constexpr uint64_t kOnes = 0x0101010101010101;
  size_t at = 0;
  for (uint64_t word = 0; at + sizeof word <= bytes.size(); at += sizeof word) {
    std::memcpy(&word, bytes.data() + at, sizeof word);
    if (((word | ((word ^ ('\r' * kOnes)) - kOnes)) & (0x80 * kOnes)) != 0) break;
  }
  while (at < bytes.size() && is_ascii(bytes[at]) && bytes[at] != '\r') ++at;
  return at;
}

size_t sequence_length(uint8_t lead) { return lead < 0xC2 || lead > 0xF4 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4; }

// The character that a lead byte and its continuation bytes stand for, or zero if UTF-8 forbids the sequence.
char32_t sequence_value(std::string_view sequence) {
  constexpr char32_t kLeast[] = {0, 0, 0x80, 0x800, 0x10000};
  char32_t character = sequence[0] & (0x7F >> sequence.size());
  for (const char byte : sequence.substr(1)) character = character << 6 | (byte & 0x3F);
  return character >= kLeast[sequence.size()] && is_scalar(character) ? character : 0;
}

bool starts_narrow(std::string_view bytes) {
  return bytes.size() >= 2 && bytes[0] != 0 && bytes[1] != 0 && is_ascii(bytes[0]);
}

}  // namespace

bool Decoder::is_plain(std::string_view bytes) { return starts_narrow(bytes) && plain_length(bytes) == bytes.size(); }

void Decoder::decode(std::string_view bytes, bool is_last, std::string& text) {
  std::string joined;
  if (!pending_.empty()) bytes = joined.append(pending_).append(bytes);
  if (unit_size_ == 0 && (is_last || bytes.size() >= 4 || starts_narrow(bytes))) detect(bytes);
  if (unit_size_ == 1) bytes.remove_prefix(decode_bytes(bytes, is_last, text));
  if (unit_size_ > 1) bytes.remove_prefix(decode_units(bytes, is_last, text));
  pending_ = bytes;
}

void Decoder::detect(std::string_view start) {
  is_big_endian_ = start.starts_with('\0') || start.starts_with("\xFE\xFF");
  const bool is_little_endian = start.starts_with("\xFF\xFE") || (start.size() >= 2 && start[1] == 0);
  if (is_big_endian_) {
    unit_size_ = start.starts_with("\0\0"sv) ? 4 : 2;
  } else if (is_little_endian) {
    unit_size_ = start.substr(2).starts_with("\0\0"sv) ? 4 : 2;
  } else {
    unit_size_ = 1;
  }
}

size_t Decoder::decode_bytes(std::string_view bytes, bool is_last, std::string& text) {
  size_t at = 0;
  while (at < bytes.size()) {
    if (const size_t plain = after_carriage_return_ ? 0 : plain_length(bytes.substr(at)); plain > 0) {
      text.append(bytes.substr(at, plain));
      at += plain;
      continue;
    }
    const auto lead = static_cast<uint8_t>(bytes[at]);
    const size_t length = sequence_length(lead);
    const std::string_view sequence = bytes.substr(at, length);
    const bool continues = length > 1 && std::all_of(sequence.begin() + 1, sequence.end(), is_continuation);
    if (continues && sequence.size() < length && !is_last) break;
    const char32_t character = continues && sequence.size() == length ? sequence_value(sequence) : 0;
    append(character != 0 ? character : lead, text);
    at += character != 0 ? length : 1;
  }
  return at;
}

size_t Decoder::decode_units(std::string_view bytes, bool is_last, std::string& text) {
  const auto unit_at = [&](size_t at) {
    char32_t unit = 0;
    for (size_t i = 0; i < unit_size_; ++i) {
      unit = unit << 8 | static_cast<uint8_t>(bytes[at + (is_big_endian_ ? i : unit_size_ - 1 - i)]);
    }
    return unit;
  };
  size_t at = 0;
  for (; at + unit_size_ <= bytes.size(); at += unit_size_) {
    char32_t character = unit_at(at);
    if (unit_size_ == 2 && (character & 0xFC00) == 0xD800) {
      const bool has_next = at + 4 <= bytes.size();
      if (!has_next && !is_last) break;
      if (has_next && (unit_at(at + 2) & 0xFC00) == 0xDC00) {
        at += 2;
        character = 0x10000 + ((character & 0x3FF) << 10 | (unit_at(at) & 0x3FF));
      }
    }
    append(is_scalar(character) ? character : kReplacement, text);
  }
  return at;
}

void Decoder::append(char32_t character, std::string& text) {
  const bool ends_line_again = after_carriage_return_ && character == '\n';
  after_carriage_return_ = character == '\r';
  // A mark in the middle comes from joining files.
  if (ends_line_again || character == kByteOrderMark) return;
  if (character < 0x80) {
    text += character == '\r' ? '\n' : static_cast<char>(character);
    return;
  }
  const int continuations = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80 >> continuations | character >> 6 * continuations);
  for (int i = continuations - 1; i >= 0; --i) text += static_cast<char>(0x80 | (character >> 6 * i & 0x3F));
}

}  // namespace herbrand
