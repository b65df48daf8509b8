// The models of a BLIF file, as they are written.
#pragma once

#include <string_view>
#include <vector>

#include "frontend/cursor.hpp"
#include "util/budget.hpp"

namespace herbrand::blif {

struct Word {
  std::string_view text;
  size_t offset = 0;
};

struct Cover {
  std::vector<Word> inputs;
  Word output;
  // Each has a 0, 1 or - for each input.
  std::vector<std::string_view> rows{};
  // What the output is where a row matches.
  bool value = true;
};

struct Subcircuit {
  struct Connection {
    Word port;
    Word signal;
  };

  Word model;
  std::vector<Connection> connections;
};

struct ModelText {
  Word name;
  std::vector<Word> inputs;
  std::vector<Word> outputs;
  std::vector<Cover> covers;
  std::vector<Subcircuit> subcircuits;
  bool is_black_box = false;
};

// There is at least one.
std::vector<ModelText> read_models(Cursor& cursor, Budget& budget);

}  // namespace herbrand::blif
