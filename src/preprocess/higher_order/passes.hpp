// The passes for higher-order problems, in their order. Many such problems are first-order after them.
#pragma once

#include "preprocess/workspace.hpp"

namespace herbrand {

bool is_higher_order(const TermStore& terms, const std::vector<Fact>& facts);

// Before premise selection, which should see what the definitions hide.
void open_definitions(Workspace& workspace);
// After the goal has been Skolemized, and before the nested existentials are.
void prepare_functions(Workspace& workspace);

}  // namespace herbrand
