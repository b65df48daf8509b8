#include "frontend/smtlib/proof_text.hpp"

#include <algorithm>
#include <charconv>
#include <vector>

#include "frontend/output.hpp"
#include "frontend/smtlib/error.hpp"
#include "util/hash.hpp"

namespace herbrand::smtlib {
namespace {

constexpr std::string_view kQueryMark = ";! (query ";

}  // namespace

void write_proof(const std::string& path, const proof::Certificate& certificate, uint64_t query) {
  if (query == 1) return replace_file(path, certificate.text);
  replace_file(path, join({kQueryMark, std::to_string(query), ")\n", certificate.text}));
}

uint64_t query_named_in(std::string_view certificate) {
  uint64_t query = 1;
  certificate.remove_prefix(std::min(certificate.find_first_not_of(" \t\n"), certificate.size()));
  if (certificate.starts_with(kQueryMark)) {
    std::from_chars(certificate.data() + kQueryMark.size(), certificate.data() + certificate.size(), query);
  }
  return std::max<uint64_t>(query, 1);
}

std::string instances_text(const proof::Certificate& certificate) {
  std::vector<std::string> blocks;
  HashMap<std::string_view, size_t> positions;
  for (const proof::Certificate::Instance& instance : certificate.instances) {
    const size_t position = positions.try_emplace(instance.quantifier, blocks.size()).first->second;
    if (position == blocks.size()) blocks.push_back(join({"(instantiations ", instance.quantifier, "\n"}));
    std::string& block = blocks[position].append("  (");
    for (const std::string& value : instance.values) block.append(" ").append(value);
    block.append(" )\n");
  }
  std::string text;
  for (const std::string& block : blocks) text.append(text.empty() ? "" : "\n").append(block).append(")");
  return blocks.empty() ? "none" : text;
}

}  // namespace herbrand::smtlib
