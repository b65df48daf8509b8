// The searches for problems that count. No other search, and no pass that could take `gq.count` for a free symbol,
// ever sees such a problem.
#pragma once

#include "engine/search.hpp"

namespace herbrand::counting {

bool has_counts(const TermStore& terms, const std::vector<Fact>& facts);

// Only rewrites, and Skolemizes the outermost existentials.
Problem prepare(Environment environment, const Options& options, Derivation& derivation,
                const std::vector<Fact>& input);

// The sized search if the option `inst` names `finite`, and else the Venn search with the strategies that it names.
std::unique_ptr<Search> make_counting_search(const SearchInput& input);
std::unique_ptr<Search> make_sized_search(const SearchInput& input);
std::unique_ptr<Search> make_venn_search(const SearchInput& input);

// Whether all facts are shown to be true in the model.
bool is_model_of_facts(const SearchInput& input, Model& model);

}  // namespace herbrand::counting
