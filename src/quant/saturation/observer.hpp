#pragma once

#include "quant/saturation/clause.hpp"
#include "quant/saturation/trie.hpp"
#include "quant/saturation/unifier.hpp"

namespace herbrand::saturation {

// Is told how a clause is simplified, in terms of the variables that the clause has at that moment.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void rewrote(ClauseId equation, Flat term, Flat result) = 0;
  // The trie holds the values of the helper's variables.
  virtual void cut(ClauseId helper, const Trie& match) = 0;
  // The clause is now its instance in bank 0.
  virtual void substituted(Unifier& unifier) = 0;
  virtual void renamed(Renaming<kMostVariables>& renaming) = 0;
};

}  // namespace herbrand::saturation
