#include "gq/csv.hpp"

#include <algorithm>
#include <map>

#include "frontend/input.hpp"

namespace herbrand::gq {
namespace {

constexpr size_t kSampledRecords = 100;
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

std::string_view trimmed(std::string_view cell) {
  for (size_t before = SIZE_MAX; cell.size() != before;) {
    before = cell.size();
    for (const std::string_view blank : {std::string_view(" "), std::string_view("\t"), kNoBreakSpace}) {
      if (cell.starts_with(blank)) cell.remove_prefix(blank.size());
      if (cell.ends_with(blank)) cell.remove_suffix(blank.size());
    }
  }
  return cell;
}

}  // namespace

CsvReader::CsvReader(std::string_view text, std::string name) : text_(text), rest_(text), name_(std::move(name)) {
  // It ends a file from DOS.
  if (rest_.ends_with('\x1A')) rest_.remove_suffix(1);
  std::string_view candidates = ",;\t|";
  if (rest_.starts_with("sep=") && rest_.size() > 5 && rest_[5] == '\n') {
    candidates = rest_.substr(4, 1);
    separator_ = rest_[4];
    rest_.remove_prefix(6);
    ++line_;
  }
  std::pair<size_t, size_t> best;
  for (const char candidate : candidates) {
    const std::pair<size_t, size_t> score = evenness(candidate);
    if (score.second < 2 || score <= best) continue;
    best = score;
    separator_ = candidate;
    usual_width_ = score.second;
  }
}

// How many of the first records have the most common number of cells, and that number.
std::pair<size_t, size_t> CsvReader::evenness(char separator) const {
  CsvReader trial(rest_, name_, separator);
  std::map<size_t, size_t> records_by_width;
  try {
    Record record;
    for (size_t i = 0; i < kSampledRecords && trial.next(record); ++i) ++records_by_width[record.cells.size()];
  } catch (const InputError&) {
    // The records so far must do. If this is the separator, the fault is told when it is read.
    records_by_width.try_emplace(1, 0);
  }
  std::pair<size_t, size_t> most_common;
  for (const auto& [width, records] : records_by_width) most_common = std::max(most_common, {records, width});
  return most_common;
}

void CsvReader::fail(uint64_t line, const std::string& cause) const {
  throw InputError(name_ + ":" + std::to_string(line) + ":1: " + cause);
}

void CsvReader::fail_here(const std::string& cause) const {
  Position position;
  position.advance({text_.begin(), rest_.begin()});
  throw InputError(name_ + ":" + std::to_string(position.line) + ":" + std::to_string(position.column) + ": " + cause);
}

bool CsvReader::next(Record& record) {
  record.follows_blank = false;
  while (!rest_.empty()) {
    record.cells.clear();
    record.line = line_;
    for (bool has_more = true; has_more;) {
      skip_blanks();
      record.cells.push_back(trimmed(rest_.starts_with('"') ? quoted_cell() : plain_cell()));
      has_more = rest_.starts_with(separator_);
      if (!rest_.empty()) rest_.remove_prefix(1);
    }
    ++line_;
    if (!std::ranges::all_of(record.cells, &std::string_view::empty)) return true;
    record.follows_blank = true;
  }
  return false;
}

void CsvReader::skip_blanks() {
  while (!rest_.empty() && (rest_[0] == ' ' || rest_[0] == '\t') && rest_[0] != separator_) rest_.remove_prefix(1);
}

std::string_view CsvReader::plain_cell() {
  size_t length = 0;
  while (length < rest_.size() && rest_[length] != separator_ && rest_[length] != '\n') ++length;
  const std::string_view cell = rest_.substr(0, length);
  rest_.remove_prefix(length);
  return cell;
}

std::string_view CsvReader::quoted_cell() {
  size_t end = rest_.find('"', 1);
  while (end != std::string_view::npos && rest_.substr(end).starts_with("\"\"")) end = rest_.find('"', end + 2);
  if (end == std::string_view::npos) fail_here("a quoted cell is never closed");
  const std::string_view cell = rest_.substr(1, end - 1);
  line_ += std::ranges::count(cell, '\n');
  rest_.remove_prefix(end + 1);
  skip_blanks();
  if (!rest_.empty() && rest_[0] != separator_ && rest_[0] != '\n') {
    fail_here("text follows a quoted cell; write a quotation mark inside one twice");
  }
  if (cell.find('"') == std::string_view::npos) return cell;
  std::string& plain = unescaped_.emplace_back();
  for (size_t i = 0; i < cell.size(); i += cell[i] == '"' ? 2 : 1) plain.push_back(cell[i]);
  return plain;
}

std::string as_cell(std::string_view text) {
  if (text.find_first_of(",\"\n") == std::string_view::npos) return std::string(text);
  std::string cell = "\"";
  for (const char character : text) cell.append(character == '"' ? 2 : 1, character);
  return cell + "\"";
}

}  // namespace herbrand::gq
