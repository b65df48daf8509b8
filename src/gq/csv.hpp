// Reads the records of a CSV text as spreadsheets and people write it.
//
// The separator is that of a first line `sep=;`, or else the one of comma, semicolon, tab and bar that splits the first
// records most evenly. Blanks around a cell are dropped, and so are records whose cells are all empty.
//
//   a; "b;""c"""    has the cells    a    and    b;"c"
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace herbrand::gq {

struct Record {
  std::vector<std::string_view> cells;  // they last as long as the text and the reader
  uint64_t line = 0;
  bool follows_blank = false;
};

class CsvReader {
 public:
  // The text has been decoded. Errors are InputErrors that start with the name.
  CsvReader(std::string_view text, std::string name);
  CsvReader(std::string_view text, std::string name, char separator)
      : text_(text), rest_(text), name_(std::move(name)), separator_(separator) {}

  // Returns false at the end.
  bool next(Record& record);
  // The most common number of cells among the first records, if the separator was guessed.
  [[nodiscard]] size_t usual_width() const { return usual_width_; }
  // Blames the record that starts on this line.
  [[noreturn]] void fail(uint64_t line, const std::string& cause) const;

 private:
  [[nodiscard]] std::pair<size_t, size_t> evenness(char separator) const;
  [[noreturn]] void fail_here(const std::string& cause) const;
  void skip_blanks();
  std::string_view plain_cell();
  std::string_view quoted_cell();

  std::string_view text_;
  std::string_view rest_;
  std::string name_;
  char separator_ = ',';
  size_t usual_width_ = 1;
  uint64_t line_ = 1;
  std::deque<std::string> unescaped_;
};

// The text as a cell of a comma-separated record.
std::string as_cell(std::string_view text);

}  // namespace herbrand::gq
