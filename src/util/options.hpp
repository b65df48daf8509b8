#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "util/option_table.hpp"

namespace herbrand {

class OptionError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct OptionRow {
  std::string_view name;
  std::string_view range;  // empty for a flag
  std::string_view help;
  bool for_experts;
};

struct Options {
#define HERBRAND_FLAG(field, name, value, help) bool field = value;
#define HERBRAND_NUMBER(field, name, value, least, most, help) uint64_t field = value;
#define HERBRAND_SECONDS(field, name, value, help) double field = value;
#define HERBRAND_WORDS(field, name, value, range, help) std::string field{value};
  HERBRAND_USER_OPTIONS(HERBRAND_FLAG, HERBRAND_NUMBER, HERBRAND_SECONDS, HERBRAND_WORDS, HERBRAND_WORDS,
                        HERBRAND_WORDS)
  HERBRAND_SEARCH_OPTIONS(HERBRAND_FLAG, HERBRAND_NUMBER, HERBRAND_SECONDS, HERBRAND_WORDS, HERBRAND_WORDS,
                          HERBRAND_WORDS)
#undef HERBRAND_FLAG
#undef HERBRAND_NUMBER
#undef HERBRAND_SECONDS
#undef HERBRAND_WORDS

  // Returns false if there is no such option. Throws OptionError, changing nothing, if the value is out of range.
  bool set(std::string_view name, std::string_view value);
  // The value as `set` reads it; the option must exist.
  [[nodiscard]] std::string get(std::string_view name) const;
  // Whether searches must keep what a proof is made from.
  [[nodiscard]] bool wants_proof() const { return produce_proofs || certify || instances || !proof.empty(); }
  // Equal for two sets of options exactly if they preprocess alike.
  [[nodiscard]] std::string preprocessing_settings() const;
};

std::span<const OptionRow> option_rows();

// The non-empty parts of `text` between separators.
std::vector<std::string_view> split(std::string_view text, char separator);

}  // namespace herbrand
