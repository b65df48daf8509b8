// One signature for the tests of the proof checker.
#pragma once

#include <unistd.h>

#include <string>

#include "check/alethe/proof_check.hpp"
#include "frontend/smtlib/interpreter.hpp"

namespace herbrand::check::alethe {

class SmallProblem {
 public:
  explicit SmallProblem(const std::string& commands = "") {
    is_read_ = interpreter_.read_problem("problem", std::string(kSignature) + commands + "(check-sat)");
  }

  [[nodiscard]] bool is_read() const { return is_read_; }
  Verdict check(const std::string& proof, uint64_t work_per_search = kWorkPerSearch) {
    smtlib::Session& session = interpreter_.session();
    return check_proof(session.symbols(), session.stack(), proof, session.solver().budget(), work_per_search);
  }
  Answer solve() { return interpreter_.session().solver().check(); }

 private:
  static constexpr std::string_view kSignature = R"(
    (declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U)
    (declare-fun f (U) U) (declare-fun g (U U) U) (declare-fun P (U) Bool) (declare-fun R (U U) Bool)
    (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const i Int) (declare-const j Int) (declare-const k Int) (declare-const s Real) (declare-const t Real)
    (declare-const m (Array Int Int)) (declare-const n (Array Int Int))
    (declare-const v (_ BitVec 4)) (declare-const w (_ BitVec 4))
    (declare-datatype List ((nil) (cons (head Int) (tail List)))) (declare-const l List) (declare-const o List)
  )";

  // Of the search; a check has no limit.
  static Options limited() {
    Options options;
    options.work_limit = 200'000;
    return options;
  }

  Output errors_{STDERR_FILENO};
  smtlib::Interpreter interpreter_{limited(), {{errors_, errors_}}};
  bool is_read_;
};

}  // namespace herbrand::check::alethe
