// Every symbol and keyword of a script is interned once. Its entry holds all that it currently means, so the parser
// pays one hash lookup per token and none for scopes.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "util/arena.hpp"
#include "util/hash.hpp"
#include "util/index_table.hpp"

namespace herbrand::smtlib {

// The words that shape terms, declarations and annotations.
enum class Word : uint8_t {
  None,
  Annotate,
  Indexed,
  As,
  Exists,
  Forall,
  Lambda,
  Let,
  Match,
  Par,
  Named,
  Pattern,
  NoPattern,
  Qid,
  Weight,
  PositiveLabel,
  NegativeLabel,
};

using LocalId = Handle<struct LocalTag>;
using FunctionId = Handle<struct FunctionTag>;
using SortFamilyId = Handle<struct SortFamilyTag>;
struct Operator;

struct Name {
  std::string_view text;  // without bars
  const Operator* builtin = nullptr;
  LocalId local{};        // the innermost variable
  FunctionId function{};  // the newest of its overloads
  SortFamilyId sort{};
  Word word = Word::None;
  uint8_t command = 0;  // one more than its row in the table of commands
};

class Names {
 public:
  Names();

  // The hash of a text is this, folded over its characters from zero; the lexer computes it as it scans.
  static constexpr uint64_t extend_hash(uint64_t hash, char next) { return hash * 257 + static_cast<uint8_t>(next); }

  Name& intern(std::string_view text);
  Name& intern(std::string_view text, uint64_t hash) {
    const uint32_t mixed = hash_step(0, hash);
    const uint32_t found = table_.find(mixed, [&](uint32_t index) { return names_[index]->text == text; });
    return found != IndexTable::kAbsent ? *names_[found] : add(text, mixed);
  }

 private:
  Name& add(std::string_view text, uint32_t mixed_hash);

  IndexTable table_;
  std::vector<Name*> names_;
  Arena<Name> entries_;
  Arena<char> texts_;
};

}  // namespace herbrand::smtlib
