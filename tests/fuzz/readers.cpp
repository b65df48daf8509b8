// The libFuzzer target of every reader; --reader=NAME picks one. A reader may refuse its input, and nothing else.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "check/alethe/proof_check.hpp"
#include "engine/schedule.hpp"
#include "frontend/aiger.hpp"
#include "frontend/blif/blif.hpp"
#include "frontend/qdimacs/problem.hpp"
#include "frontend/smtlib/interpreter.hpp"
#include "frontend/smtlib/outline.hpp"
#include "frontend/tlsf/reader.hpp"
#include "frontend/tptp/reader.hpp"
#include "gq/database.hpp"
#include "gq/quantifier.hpp"

namespace herbrand {
namespace {

// Some formats can describe an exponentially larger problem.
constexpr uint64_t kWorkPerInput = 300'000;

class Sample {
 public:
  explicit Sample(std::string_view bytes) : bytes(bytes) {
    Output(descriptor_).write(bytes);
    text = Input(path).read_all();
    budget.start(0, kWorkPerInput, 0);
  }
  ~Sample() { close(descriptor_); }
  Sample(const Sample&) = delete;
  Sample& operator=(const Sample&) = delete;

  [[nodiscard]] bool has(std::string_view word) const { return text.find(word) != std::string::npos; }

 private:
  int descriptor_ = memfd_create("sample", 0);

 public:
  const std::string path = "/proc/self/fd/" + std::to_string(descriptor_);
  const std::string_view bytes;
  std::string text;
  Budget budget;
};

// Up to the end, or else up to the first query and then with the certificate that follows this answer.
template <class ReadCertificate>
void read_script(Sample& sample, std::string_view answer, ReadCertificate read_certificate) {
  // The options that name a channel would write to that file.
  if (sample.has("-channel")) return;
  const size_t end = answer.empty() ? std::string::npos : sample.text.find(answer);
  const Output nowhere("/dev/null");
  smtlib::Interpreter interpreter({}, {{nowhere, nowhere}});
  const bool is_read = interpreter.read_problem("", sample.text.substr(0, end), answer.empty() ? UINT64_MAX : 1);
  if (is_read && end != std::string::npos) read_certificate(interpreter, sample.text.substr(end));
}

void read_smtlib(Sample& sample) {
  static_cast<void>(smtlib::Outline(sample.text, "").ending(""));
  read_script(sample, "", [](smtlib::Interpreter&, const std::string&) {});
}

void read_model(Sample& sample) {
  read_script(sample, "\nsat\n",
              [](smtlib::Interpreter& interpreter, const std::string& model) { interpreter.read_model("", model); });
}

void read_proof(Sample& sample) {
  read_script(sample, "\nunsat\n", [&](smtlib::Interpreter& interpreter, const std::string& proof) {
    smtlib::Session& session = interpreter.session();
    if (check::alethe::is_proof(proof))
      check::alethe::check_proof(session.symbols(), session.stack(), proof, sample.budget);
  });
}

void read_tptp(Sample& sample) {
  // With a path, an inclusion could read any file.
  if (sample.has("include") && sample.has("/")) return;
  TermStore terms;
  Input input(sample.path);
  tptp::read_problem(terms, input, "");
}

template <auto kRead>
void read_qbf(Sample& sample) {
  qdimacs::Problem problem;
  kRead(sample.text, sample.path, problem, sample.budget);
}

void read_csv(Sample& sample) {
  const char* const selections[] = {"", ":title,colour=yellow", ":1,2=a"};
  const size_t choice = sample.bytes.size() % std::size(selections);
  gq::Database database(choice < 2);
  database.read_set(sample.path + selections[choice]);
  database.read_relation(sample.path);
}

struct Reader {
  std::string_view flag;
  void (*read)(Sample& sample);
};

constexpr Reader kReaders[] = {
    {"--reader=smtlib", read_smtlib},
    {"--reader=model", read_model},
    {"--reader=proof", read_proof},
    {"--reader=tptp", read_tptp},
    {"--reader=dimacs", read_qbf<qdimacs::read_dimacs>},
    {"--reader=qcir", read_qbf<qdimacs::read_qcir>},
    {"--reader=tlsf", [](Sample& sample) { tlsf::read_file(sample.text, sample.path, sample.budget); }},
    {"--reader=aiger", [](Sample& sample) { read_aiger(sample.bytes, sample.path); }},
    {"--reader=blif", [](Sample& sample) { blif::read_circuit(sample.text, sample.path, sample.budget); }},
    {"--reader=csv", read_csv},
    {"--reader=quantifier", [](Sample& sample) { static_cast<void>(gq::Quantifier(sample.text)); }},
    {"--reader=schedule", [](Sample& sample) { load_schedule(sample.path, {}); }},
};

const Reader* chosen_reader = nullptr;

}  // namespace
}  // namespace herbrand

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer gives the signature.
extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
  using namespace herbrand;
  for (const std::string_view word : std::span(*words, *count)) {
    const Reader* found = std::ranges::find(kReaders, word, &Reader::flag);
    if (found != std::end(kReaders)) chosen_reader = found;
  }
  if (chosen_reader != nullptr) return 0;
  std::fputs("choose a reader, as in --reader=smtlib\n", stderr);
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
  using namespace herbrand;
  try {
    Sample sample({reinterpret_cast<const char*>(bytes), size});
    chosen_reader->read(sample);
  } catch (const InputError&) {
  } catch (const OptionError&) {
  } catch (const gq::QuantifierError&) {
  } catch (const LimitReached&) {
  }
  return 0;
}
