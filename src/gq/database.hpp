// Relations from CSV files, over one universe of names.
//
//   books.csv                       its first column, or its first two
//   books.csv:title,colour=yellow   the titles in the rows whose colour is yellow
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "util/arena.hpp"
#include "util/index_table.hpp"

namespace herbrand::gq {

// Numbered from zero as they are met.
using Individual = uint32_t;
using Individuals = std::vector<Individual>;
using Pairs = std::vector<std::pair<Individual, Individual>>;

class Database {
 public:
  // Without a header, the columns are named 1, 2 and so on.
  explicit Database(bool has_headers) : has_headers_(has_headers) {}

  // A row with an empty cell in a chosen column gives nothing. These throw InputError.
  // Each member once, in the order of the file.
  Individuals read_set(const std::string& source);
  // Perhaps with repeats.
  Pairs read_relation(const std::string& source);

  // Lines about what was read as it stands, but may not be meant so.
  [[nodiscard]] const std::string& warnings() const { return warnings_; }
  [[nodiscard]] size_t size() const { return names_.size(); }
  [[nodiscard]] std::string_view name(Individual individual) const { return names_[individual]; }

 private:
  Individuals read_tuples(const std::string& source, size_t arity);
  Individual intern(std::string_view name);

  bool has_headers_;
  std::string warnings_;
  std::vector<std::string_view> names_;
  Arena<char> characters_;
  IndexTable table_;
};

}  // namespace herbrand::gq
