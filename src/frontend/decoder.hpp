// Turns the bytes of a text file, however it was saved, into UTF-8 with LF line ends.
//
// UTF-16 and UTF-32 are known by their byte-order mark or by the zero bytes of the first character. Otherwise the
// bytes are UTF-8, and any that is not stands for its Latin-1 character. The result does not depend on how the bytes
// are cut into pieces, and a piece that ends in an ASCII character is decoded to its end.
//
//   FF FE 'a' 00 0D 00 0A 00    and    'a' 0D    both give    "a\n"
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace herbrand {

class Decoder {
 public:
  // Whether decoding a whole file would change nothing, as is usual.
  static bool is_plain(std::string_view bytes);

  // Appends to `text`. An incomplete character waits for the next piece, unless this is the last.
  void decode(std::string_view bytes, bool is_last, std::string& text);

 private:
  void detect(std::string_view start);
  // These return how many bytes they consumed.
  size_t decode_bytes(std::string_view bytes, bool is_last, std::string& text);
  size_t decode_units(std::string_view bytes, bool is_last, std::string& text);
  void append(char32_t character, std::string& text);

  std::string pending_;
  uint8_t unit_size_ = 0;  // in bytes; zero until the encoding is known
  bool is_big_endian_ = false;
  bool after_carriage_return_ = false;
};

}  // namespace herbrand
