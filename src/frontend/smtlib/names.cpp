#include "frontend/smtlib/names.hpp"

#include <numeric>
#include <utility>

namespace herbrand::smtlib {

Names::Names() {
  static constexpr std::pair<std::string_view, Word> kWords[] = {
      {"!", Word::Annotate},
      {"_", Word::Indexed},
      {"as", Word::As},
      {"exists", Word::Exists},
      {"forall", Word::Forall},
      {"lambda", Word::Lambda},
      {"let", Word::Let},
      {"match", Word::Match},
      {"par", Word::Par},
      {":named", Word::Named},
      {":pattern", Word::Pattern},
      {":no-pattern", Word::NoPattern},
      {":qid", Word::Qid},
      {":weight", Word::Weight},
      {":lblpos", Word::PositiveLabel},
      {":lblneg", Word::NegativeLabel},
  };
  for (const auto& [text, word] : kWords) intern(text).word = word;
}

Name& Names::intern(std::string_view text) {
  return intern(text, std::accumulate(text.begin(), text.end(), uint64_t{0}, extend_hash));
}

Name& Names::add(std::string_view text, uint32_t mixed_hash) {
  const Name name{{texts_.copy(text).data(), text.size()}};
  names_.push_back(entries_.copy({&name, 1}).data());
  table_.insert(mixed_hash, names_.size() - 1);
  return *names_.back();
}

}  // namespace herbrand::smtlib
