// What only the program, and never a library, may do: set up the allocator and the signals, and end the process.
#pragma once

namespace herbrand {

enum class ExitStatus : int {
  Answered = 0,
  BadInput = 1,
  WrongOption = 2,
  HoleyProof = 3,
  TrueFormula = 10,
  FalseFormula = 20
};

void prepare_process();

// Ends the process at once, as freeing all that a search built can take longer than the search did.
// Under the sanitizers it returns the status instead, so that they can look for leaks.
int leave(ExitStatus status);

}  // namespace herbrand
