#include "gq/database.hpp"

#include <unistd.h>

#include <algorithm>
#include <cctype>

#include "frontend/input.hpp"
#include "gq/csv.hpp"
#include "util/hash.hpp"

namespace herbrand::gq {
namespace {

constexpr size_t kMostTitleRecords = 100;

// A chosen column, or one that must have a value.
struct Selector {
  std::string column;
  std::string value;
  bool is_condition;
  size_t position = 0;
};

struct Source {
  std::string path;
  std::vector<Selector> selectors;
};

// A path may have colons too, so it ends at the last colon that makes it name a file.
Source parse_source(const std::string& text) {
  size_t end = text.size();
  while (end != std::string::npos && access(text.substr(0, end).c_str(), F_OK) != 0) {
    end = end == 0 ? std::string::npos : text.rfind(':', end - 1);
  }
  if (end == std::string::npos) end = std::min(text.find(':'), text.size());
  Source source{text.substr(0, end), {}};
  CsvReader reader(std::string_view(text).substr(std::min(end + 1, text.size())), text, ',');
  if (Record record; reader.next(record)) {
    for (const std::string_view cell : record.cells) {
      const size_t sign = std::min(cell.find('='), cell.size());
      const std::string_view value = cell.substr(std::min(sign + 1, cell.size()));
      source.selectors.push_back({std::string(cell.substr(0, sign)), std::string(value), sign < cell.size()});
    }
  }
  return source;
}

// Removes the first byte or wide form, and returns it in lower case and ordinary width. East Asian keyboards type
// U+FF01 to U+FF5E for the visible characters of ASCII, and U+3000 for the space.
int take_folded(std::string_view& text) {
  const std::string_view first = text.substr(0, 3);
  int character = static_cast<unsigned char>(text[0]);
  size_t length = 1;
  if (first.size() == 3 && first >= "\uFF01" && first <= "\uFF5E") {
    character = ' ' + ((first[1] & 1) << 6 | (first[2] & 0x3F));
    length = 3;
  } else if (first == "\u3000") {
    character = ' ';
    length = 3;
  }
  text.remove_prefix(length);
  return std::tolower(character);
}

bool are_alike(std::string_view a, std::string_view b) {
  while (!a.empty() && !b.empty()) {
    if (take_folded(a) != take_folded(b)) return false;
  }
  return a.empty() && b.empty();
}

// Where the column is, by its exact name or else regardless of case and width.
std::vector<size_t> positions_of(const Record& header, std::string_view name) {
  const bool is_exact = std::ranges::count(header.cells, name) > 0;
  std::vector<size_t> positions;
  for (size_t i = 0; i < header.cells.size(); ++i) {
    if (is_exact ? header.cells[i] == name : are_alike(header.cells[i], name)) {
      positions.push_back(i);
    }
  }
  return positions;
}

// The rows of a file below its header.
class Table {
 public:
  Table(const Source& source, bool has_header)
      : text_(source.path == "-" ? Input(STDIN_FILENO, "stdin").read_all() : Input(source.path).read_all()),
        reader_(text_, source.path) {
    if (!has_header) {
      for (size_t i = 1; i <= reader_.usual_width(); ++i)
        header_.cells.push_back(numbers_.emplace_back(std::to_string(i)));
      header_.line = 1;
    } else if (!reader_.next(header_)) {
      reader_.fail(1, "the file is empty, but must have a header");
    } else if (source.selectors.empty()) {
      skip_title();
    } else {
      find_header(source.selectors);
    }
    may_repeat_header_ = has_header && header_.cells.size() > 1;
    guesses_header_ = has_header && source.selectors.empty();
  }

  // The selectors with their positions. If none chooses a column, the first columns that have a name are chosen.
  [[nodiscard]] std::vector<Selector> locate(std::vector<Selector> selectors, size_t arity) const {
    size_t chosen = 0;
    for (Selector& selector : selectors) {
      const std::vector<size_t> positions = positions_of(header_, selector.column);
      if (positions.size() != 1) {
        reader_.fail(header_.line,
                     (positions.empty() ? "no column is named " : "two columns are named ") + selector.column);
      }
      selector.position = positions[0];
      chosen += selector.is_condition ? 0 : 1;
    }
    for (size_t i = 0, end = chosen == 0 ? header_.cells.size() : 0; i < end && chosen < arity; ++i) {
      if (header_.cells[i].empty()) continue;
      selectors.push_back({"", "", false, i});
      ++chosen;
    }
    if (chosen != arity) {
      reader_.fail(header_.line, (arity == 1 ? "a set needs one column, not " : "a relation needs two columns, not ") +
                                     std::to_string(chosen));
    }
    return selectors;
  }

  // It has at least as many cells as the header.
  bool next(Record& row) {
    do {
      if (!reader_.next(row)) return false;
    } while (may_repeat_header_ && row.cells == header_.cells);
    const size_t width = header_.cells.size();
    if (++rows_ == 1) first_follows_blank_ = row.follows_blank;
    if (rows_ == 2 && guesses_header_ && width == 1 && first_follows_blank_ && !row.follows_blank) fail_title();
    while (row.cells.size() > width && row.cells.back().empty()) row.cells.pop_back();
    // Some programs leave out empty cells at the end of a row, but a lone cell is more likely a remark.
    if (row.cells.size() > width || (row.cells.size() == 1 && reader_.usual_width() > 1)) {
      reader_.fail(row.line, "the row has " + std::to_string(row.cells.size()) + " of " + std::to_string(width) +
                                 " cells; quote any cell that holds the separator, and remove remarks");
    }
    row.cells.resize(width);
    return true;
  }

 private:
  [[noreturn]] void fail_title() const {
    reader_.fail(header_.line, "this may be a title or the header; name the columns, as in FILE:COLUMN");
  }

  // A title has only a first cell, and is padded to the width of the table or set off by a blank row.
  void skip_title() {
    const auto is_title = [](const Record& record) {
      return std::all_of(record.cells.begin() + 1, record.cells.end(),
                         [](std::string_view cell) { return cell.empty(); });
    };
    if (reader_.usual_width() == 1 || !is_title(header_)) return;
    Record record = header_;
    bool is_set_off = false;
    for (size_t i = 0; is_title(record); ++i) {
      is_set_off = record.cells.size() > 1;
      if (i == kMostTitleRecords || !reader_.next(record)) fail_title();
    }
    if (!is_set_off && !record.follows_blank) fail_title();
    header_ = record;
  }

  // It is the first record with all the names. If there is none, the first record stays, to be blamed.
  void find_header(const std::vector<Selector>& selectors) {
    Record record = header_;
    const auto is_there = [&](const Selector& selector) { return !positions_of(record, selector.column).empty(); };
    for (size_t i = 0; !std::ranges::all_of(selectors, is_there); ++i) {
      if (i == kMostTitleRecords || !reader_.next(record)) return;
    }
    header_ = record;
  }

  std::string text_;
  CsvReader reader_;
  std::deque<std::string> numbers_;
  Record header_;
  uint64_t rows_ = 0;
  bool may_repeat_header_ = false;
  bool guesses_header_ = false;
  bool first_follows_blank_ = false;
};

}  // namespace

Individual Database::intern(std::string_view name) {
  const auto hash = static_cast<uint32_t>(Hasher{}(name));
  const uint32_t known = table_.find(hash, [&](uint32_t index) { return names_[index] == name; });
  if (known != IndexTable::kAbsent) return known;
  table_.insert(hash, names_.size());
  names_.emplace_back(characters_.copy(name).data(), name.size());
  return names_.size() - 1;
}

Individuals Database::read_tuples(const std::string& source, size_t arity) {
  const Source parsed = parse_source(source);
  Table table(parsed, has_headers_);
  const std::vector<Selector> selectors = table.locate(parsed.selectors, arity);
  Individuals parts;
  Record row;
  bool has_warned = false;
  const auto admits = [&](const Selector& selector) {
    const std::string_view cell = row.cells[selector.position];
    if (!selector.is_condition) return !cell.empty();
    if (cell == selector.value) return true;
    if (!has_warned && are_alike(cell.substr(0, cell.size() - (cell.ends_with('.') ? 1 : 0)), selector.value)) {
      warnings_.append(parsed.path).append(":").append(std::to_string(row.line)).append(": warning: '").append(cell);
      warnings_.append("' is not taken for '").append(selector.value).append("'\n");
      has_warned = true;
    }
    return false;
  };
  while (table.next(row)) {
    if (!std::ranges::all_of(selectors, admits)) continue;
    for (const Selector& selector : selectors) {
      if (!selector.is_condition) parts.push_back(intern(row.cells[selector.position]));
    }
  }
  return parts;
}

Individuals Database::read_set(const std::string& source) {
  const Individuals listed = read_tuples(source, 1);
  std::vector<bool> is_member(size());
  Individuals members;
  for (const Individual individual : listed) {
    if (!is_member[individual]) members.push_back(individual);
    is_member[individual] = true;
  }
  return members;
}

Pairs Database::read_relation(const std::string& source) {
  const Individuals parts = read_tuples(source, 2);
  Pairs pairs;
  pairs.reserve(parts.size() / 2);
  for (size_t i = 0; i < parts.size(); i += 2) pairs.emplace_back(parts[i], parts[i + 1]);
  return pairs;
}

}  // namespace herbrand::gq
