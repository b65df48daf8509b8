#include "cli/certify.hpp"

#include <new>

#include "check/alethe/proof_check.hpp"
#include "cli/model_judge.hpp"
#include "frontend/smtlib/error.hpp"
#include "frontend/smtlib/interpreter.hpp"

namespace herbrand {
namespace {

using smtlib::join;

// These two give the fault that they find.

std::optional<std::string> fault_in_model(smtlib::Interpreter& reader, std::string text, const Output& diagnostics) {
  const std::optional<smtlib::ModelText> model = reader.read_model("model", std::move(text));
  if (!model) return "it cannot be read";
  const ModelJudgement judgement = judge_model(reader.session(), *model);
  if (judgement.truth == Truth::False) return judgement.cause;
  if (judgement.truth == Truth::Unknown) report_unchecked(diagnostics, judgement.cause);
  return std::nullopt;
}

std::optional<std::string> fault_in_proof(smtlib::Session& session, const std::string& text,
                                          const Output& diagnostics) {
  using check::alethe::Verdict;
  const Options& options = session.options();
  Budget& budget = session.solver().budget();
  budget.start(options.time_limit, options.work_limit, options.memory_limit);
  const Verdict verdict = check::alethe::check_proof(session.symbols(), session.stack(), text, budget);
  if (verdict.kind == Verdict::Kind::Valid) return std::nullopt;
  if (verdict.kind != Verdict::Kind::Holey) {
    return verdict.step.empty() ? verdict.cause : join({"step ", verdict.step, ": ", verdict.cause});
  }
  std::string counts;
  for (const auto& [kind, count] : verdict.holes) {
    counts += join({counts.empty() ? "" : ", ", std::to_string(count), " ", kind});
  }
  diagnostics.write(join({"herbrand: the proof has holes: ", counts, "\n"}));
  return std::nullopt;
}

std::optional<std::string> fault_in(const smtlib::Claim& claim, const Options& options, const Output& diagnostics) {
  std::string certificate = claim.certificate();
  Options limits;
  limits.time_limit = options.time_limit;
  limits.work_limit = options.work_limit;
  limits.memory_limit = options.memory_limit;
  smtlib::Interpreter reader(limits, {{diagnostics, diagnostics}});
  if (!reader.read_problem("problem", claim.problem)) return "its problem cannot be read again";
  return claim.answer == Answer::Sat ? fault_in_model(reader, std::move(certificate), diagnostics)
                                     : fault_in_proof(reader.session(), certificate, diagnostics);
}

}  // namespace

std::optional<std::string> certify(const smtlib::Claim& claim, const Options& options, const Output& diagnostics) {
  const std::string_view certificate = claim.answer == Answer::Sat ? "model" : "proof";
  try {
    if (const std::optional<std::string> fault = fault_in(claim, options, diagnostics)) {
      report_invalid(diagnostics, certificate, *fault);
      // The clients of Z3 accept a reason that starts like this.
      return join({"(incomplete (invalid ", certificate, "))"});
    }
  } catch (const LimitReached& limit) {
    report_unchecked(diagnostics, limit.what());
  } catch (const std::bad_alloc&) {
    report_unchecked(diagnostics, LimitReached(Limit::Memory).what());
  }
  return std::nullopt;
}

void report_invalid(const Output& diagnostics, std::string_view certificate, std::string_view cause) {
  diagnostics.write(join({"herbrand: the ", certificate, " is invalid: ", cause, "\n"}));
}

void report_unchecked(const Output& diagnostics, std::string_view cause) {
  diagnostics.write(join({"herbrand: the answer is not checked: ", cause, "\n"}));
}

}  // namespace herbrand
