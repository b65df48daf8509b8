#include "util/options.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace herbrand {
namespace {

[[noreturn]] void reject(std::string_view name, const std::string& wanted, std::string_view given) {
  throw OptionError("option " + std::string(name) + " takes " + wanted + ", not '" + std::string(given) + "'");
}

template <class Number>
bool read_whole(std::string_view text, Number& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size();
}

bool is_among(std::string_view word, std::string_view range) {
  const std::vector<std::string_view> words = split(range, '|');
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool read_flag(std::string_view name, std::string_view text) {
  if (text != "true" && text != "false") reject(name, "true or false", text);
  return text == "true";
}

uint64_t read_number(std::string_view name, std::string_view text, uint64_t least, uint64_t most) {
  uint64_t number = 0;
  if (!read_whole(text, number) || number < least || number > most) {
    reject(name, "a whole number from " + std::to_string(least) + " to " + std::to_string(most), text);
  }
  return number;
}

double read_seconds(std::string_view name, std::string_view text) {
  double seconds = 0;
  if (!read_whole(text, seconds) || !std::isfinite(seconds) || seconds < 0) {
    reject(name, "a number of seconds, such as 2.5", text);
  }
  return seconds;
}

std::string_view read_choice(std::string_view name, std::string_view text, std::string_view range) {
  if (!is_among(text, range)) reject(name, "one of " + std::string(range), text);
  return text;
}

std::string_view read_list(std::string_view name, std::string_view text, std::string_view range) {
  for (const std::string_view word : split(text, ',')) {
    if (!is_among(word, range)) reject(name, "a comma-separated list of " + std::string(range), word);
  }
  return text;
}

std::string show(bool flag) { return flag ? "true" : "false"; }
std::string show(uint64_t number) { return std::to_string(number); }
std::string show(const std::string& words) { return words; }
std::string show(double seconds) {
  std::array<char, 512> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), seconds, std::chars_format::fixed).ptr};
}

}  // namespace

#define HERBRAND_ALL_OPTIONS(...) HERBRAND_USER_OPTIONS(__VA_ARGS__) HERBRAND_SEARCH_OPTIONS(__VA_ARGS__)

bool Options::set(std::string_view wanted, std::string_view text) {
#define HERBRAND_SET(field, name, value) \
  if (wanted == (name)) {                \
    this->field = value;                 \
    return true;                         \
  }
#define HERBRAND_FLAG(field, name, value, help) HERBRAND_SET(field, name, read_flag(name, text))
#define HERBRAND_NUMBER(field, name, value, least, most, help) \
  HERBRAND_SET(field, name, read_number(name, text, least, most))
#define HERBRAND_SECONDS(field, name, value, help) HERBRAND_SET(field, name, read_seconds(name, text))
#define HERBRAND_CHOICE(field, name, value, range, help) HERBRAND_SET(field, name, read_choice(name, text, range))
#define HERBRAND_LIST(field, name, value, range, help) HERBRAND_SET(field, name, read_list(name, text, range))
#define HERBRAND_TEXT(field, name, value, range, help) HERBRAND_SET(field, name, text)
  HERBRAND_ALL_OPTIONS(HERBRAND_FLAG, HERBRAND_NUMBER, HERBRAND_SECONDS, HERBRAND_CHOICE, HERBRAND_LIST, HERBRAND_TEXT)
  return false;
}

std::string Options::get(std::string_view wanted) const {
#define HERBRAND_GET(field, name, ...) \
  if (wanted == (name)) return show(this->field);
  HERBRAND_ALL_OPTIONS(HERBRAND_GET, HERBRAND_GET, HERBRAND_GET, HERBRAND_GET, HERBRAND_GET, HERBRAND_GET)
  throw OptionError("there is no option " + std::string(wanted));
}

std::string Options::preprocessing_settings() const {
  std::string settings;
#define HERBRAND_SHOW(field, ...) settings.append(show(this->field)).append(" ");
  HERBRAND_PREPROCESSING_OPTIONS(HERBRAND_SHOW, HERBRAND_SHOW, HERBRAND_SHOW, HERBRAND_SHOW, HERBRAND_SHOW,
                                 HERBRAND_SHOW)
  return settings;
}

std::span<const OptionRow> option_rows() {
#define HERBRAND_FLAG_ROW(field, name, value, help) {name, "", help, HERBRAND_FOR_EXPERTS},
#define HERBRAND_NUMBER_ROW(field, name, value, least, most, help) {name, "N", help, HERBRAND_FOR_EXPERTS},
#define HERBRAND_SECONDS_ROW(field, name, value, help) {name, "SECONDS", help, HERBRAND_FOR_EXPERTS},
#define HERBRAND_CHOICE_ROW(field, name, value, range, help) {name, range, help, HERBRAND_FOR_EXPERTS},
#define HERBRAND_LIST_ROW(field, name, value, range, help) {name, range ",...", help, HERBRAND_FOR_EXPERTS},
#define HERBRAND_ROWS(TABLE)                                                                                  \
  TABLE(HERBRAND_FLAG_ROW, HERBRAND_NUMBER_ROW, HERBRAND_SECONDS_ROW, HERBRAND_CHOICE_ROW, HERBRAND_LIST_ROW, \
        HERBRAND_CHOICE_ROW)
  static constexpr OptionRow kRows[] = {
#define HERBRAND_FOR_EXPERTS false
      HERBRAND_ROWS(HERBRAND_USER_OPTIONS)
#undef HERBRAND_FOR_EXPERTS
#define HERBRAND_FOR_EXPERTS true
          HERBRAND_ROWS(HERBRAND_SEARCH_OPTIONS)};
  return kRows;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    const size_t length = std::min(text.find(separator), text.size());
    if (length > 0) parts.push_back(text.substr(0, length));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return parts;
}

}  // namespace herbrand
