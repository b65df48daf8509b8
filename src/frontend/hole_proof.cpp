// Until the engine defines Solver::prove, a proof is one hole.
#include "engine/solver.hpp"

namespace herbrand {

[[gnu::weak]] const proof::Certificate& Solver::prove() {
  static const proof::Certificate hole{"(step t1 (cl) :rule hole :args (\"search\"))\n", {}, {}, 1};
  return hole;
}

}  // namespace herbrand
