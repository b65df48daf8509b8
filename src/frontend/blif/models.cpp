#include "frontend/blif/models.hpp"

#include <algorithm>
#include <span>
#include <string>

#include "util/options.hpp"

namespace herbrand::blif {
namespace {

// They say nothing of the function.
constexpr std::string_view kAnnotations =
    ".area .attr .cname .param .delay .wire .wire_load_slope .input_arrival .default_input_arrival .output_required "
    ".default_output_required .input_drive .default_input_drive .output_load .default_output_load .max_input_load "
    ".default_max_input_load";

class ModelReader {
 public:
  ModelReader(Cursor& cursor, Budget& budget) : cursor_(cursor), budget_(budget) {}

  std::vector<ModelText> read() {
    while (read_line()) line_[0].text.starts_with('.') ? read_directive() : read_row();
    if (models_.empty()) cursor_.fail(cursor_.offset(), "expected .model");
    return std::move(models_);
  }

 private:
  // The next line that has words. A backslash at its end continues it.
  bool read_line() {
    line_.clear();
    bool continues = false;
    while (!cursor_.is_at_end()) {
      budget_.charge(2);
      cursor_.skip_blanks();
      if (cursor_.peek() == '#') cursor_.skip_line();
      if (cursor_.peek() == '\n') {
        cursor_.take('\n');
        if (!line_.empty() && !continues) break;
        continue;
      }
      const size_t offset = cursor_.offset();
      std::string_view word =
          cursor_.take_while([](char next) { return static_cast<uint8_t>(next) > ' ' && next != '#'; });
      if (word.empty()) cursor_.fail(offset, "unexpected control character");
      cursor_.skip_blanks();
      continues = word.ends_with('\\') && cursor_.peek() == '\n';
      if (continues) word.remove_suffix(1);
      if (!word.empty()) line_.push_back({word, offset});
    }
    return !line_.empty();
  }

  void read_directive() {
    const Word& directive = line_[0];
    const std::span<const Word> words = std::span(line_).subspan(1);
    is_in_cover_ = directive.text == ".names";
    if (directive.text == ".model" || models_.empty()) {
      models_.emplace_back().name =
          directive.text == ".model" && !words.empty() ? words[0] : Word{"", directive.offset};
      has_ended_ = false;
      if (directive.text == ".model") return;
    }
    if (has_ended_) cursor_.fail(directive.offset, "expected .model");
    if (words.empty() && (is_in_cover_ || directive.text == ".subckt"))
      cursor_.fail(directive.offset, "expected a name");
    ModelText& model = models_.back();
    if (directive.text == ".inputs" || directive.text == ".outputs") {
      std::vector<Word>& ports = directive.text == ".inputs" ? model.inputs : model.outputs;
      ports.insert(ports.end(), words.begin(), words.end());
    } else if (is_in_cover_) {
      model.covers.push_back({{words.begin(), words.end() - 1}, words.back()});
    } else if (directive.text == ".subckt") {
      model.subcircuits.push_back(subcircuit(words));
    } else if (directive.text == ".blackbox") {
      model.is_black_box = true;
    } else if (directive.text == ".end") {
      has_ended_ = true;
    } else if (std::ranges::count(split(kAnnotations, ' '), directive.text) == 0) {
      cursor_.fail(directive.offset,
                   std::string(directive.text) + " is not supported: a circuit is made of .names and .subckt");
    }
  }

  [[nodiscard]] Subcircuit subcircuit(std::span<const Word> words) const {
    Subcircuit result{words[0], {}};
    for (const Word& word : words.subspan(1)) {
      const size_t sign = word.text.find('=');
      if (sign == 0 || sign >= word.text.size() - 1) cursor_.fail(word.offset, "expected PORT=SIGNAL");
      result.connections.push_back(
          {{word.text.substr(0, sign), word.offset}, {word.text.substr(sign + 1), word.offset + sign + 1}});
    }
    return result;
  }

  void read_row() {
    if (!is_in_cover_) cursor_.fail(line_[0].offset, "expected a directive, such as .names");
    Cover& cover = models_.back().covers.back();
    const std::string_view row = line_.size() == 2 ? line_[0].text : "";
    const std::string_view value = line_.back().text;
    if (line_.size() > 2 || row.size() != cover.inputs.size() ||
        row.find_first_not_of("01-") != std::string_view::npos || (value != "0" && value != "1")) {
      cursor_.fail(line_[0].offset, "expected 0, 1 or - for each input, and then 0 or 1");
    }
    if (!cover.rows.empty() && cover.value != (value == "1"))
      cursor_.fail(line_.back().offset, "the rows of a cover must end alike");
    cover.value = value == "1";
    cover.rows.push_back(row);
  }

  Cursor& cursor_;
  Budget& budget_;
  std::vector<Word> line_;
  std::vector<ModelText> models_;
  bool is_in_cover_ = false;
  bool has_ended_ = false;
};

}  // namespace

std::vector<ModelText> read_models(Cursor& cursor, Budget& budget) { return ModelReader(cursor, budget).read(); }

}  // namespace herbrand::blif
