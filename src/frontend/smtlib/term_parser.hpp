// Reads terms straight into the term store, checking sorts on the way.
//
// Each construct that is still open is a frame. `begin` reads an atom or opens a frame; `resume` hands a finished term
// to the innermost frame, which asks for another or finishes in turn. So nesting costs memory, never call depth.
//
//   (f (g a) b)    frames [f], [f g];  a finishes g;  (g a) and b finish f
#pragma once

#include <vector>

#include "frontend/smtlib/lexer.hpp"
#include "frontend/smtlib/locals.hpp"
#include "frontend/smtlib/resolver.hpp"
#include "frontend/smtlib/sort_parser.hpp"
#include "term/notation.hpp"

namespace herbrand::smtlib {

class TermParser {
 public:
  struct Parameter {
    Name* name;
    Sort sort;
  };

  TermParser(Lexer& lexer, SymbolTable& symbols, SortParser& sorts);

  // A closed term. Like `parse_body`, it blames the term's start for the caller's next error.
  Term parse();
  // The body of a function, in which Var i is parameter i. With `keep_calls`, macros stay unexpanded in it, and
  // it is not lowered: it is then fit only to be the body of a macro.
  Term parse_body(std::span<const Parameter> parameters, bool keep_calls);
  // From now on terms are also kept as they are written, for proofs. It cannot be undone, as macros and named terms
  // are then stored that way.
  void keep_notation() { resolver_.keep_notation(); }
  // The last term or body before it was lowered; without `keep_notation`, that term itself.
  [[nodiscard]] Term as_written() const { return as_written_; }
  // Whether the last body holds unexpanded macros.
  [[nodiscard]] bool has_calls() const { return resolver_.has_calls(); }
  // Forgets the term that an error interrupted.
  void abandon();
  // Whether the name of a quantifier tells its line. Equal quantifiers are then different terms.
  void name_by_lines(bool does) { names_by_lines_ = does; }
  // From now on it reads algebraic numbers too, which only a model may have.
  void admit_values() { reads_values_ = true; }

 private:
  // What a frame does with the next finished term.
  enum class Step : uint8_t {
    Apply,
    Call,  // of the frame's first value
    Test,
    Indexed,   // its first values are the indices
    Relation,  // likewise
    Root,
    LetBinding,
    LetBody,
    Forall,
    Exists,
    Lambda,
    Annotated,
    Pattern,
    PatternList,
    NoPattern,
    NoPatternList,
    Matched,
    Case,
  };

  struct Frame {
    Step step;
    bool annotates_quantifier;  // whether this term is the body of the innermost quantifier, `let` aside
    uint32_t first_value;
    uint32_t first_local;
    Sort sort;   // that `as` gave
    Name* name;  // applied, or being bound
    const char* place;
  };

  // A quantifier being read. The entries are reused, to keep their memory.
  struct Quantifier {
    Binder binder;
    std::vector<Term> patterns;
  };

  // These return a finished term, or none if they wait for a subterm.
  Term begin();
  Term begin_compound();
  Term resume(Term term);
  Term resume_application(Term argument);
  Term resume_let(Term bound);
  Term resume_pattern(Term part);
  Term read_attributes();
  Term resume_match(Term term);

  Term lowered(Term term) { return resolver_.keeps_notation() ? lowering_(term) : term; }
  Frame& push(Step step, const char* place, Name* name = nullptr);
  Term finish(Term result);
  Arguments values() { return std::span(values_).subspan(frames_.back().first_value); }

  Term atom(Token token);
  Term qualified_constant(const char* place);
  Term begin_root(const char* place);
  Term finish_root(Term polynomial);
  Term indexed_constant();
  void read_indices(const Operator& op, std::vector<Term>& numerals);
  bool is_function_term_next();
  bool is_function_next();
  void begin_compound_head(const char* place);
  void begin_indexed_head(const char* place);
  [[noreturn]] static void fail_indexed(const Name& name);

  void begin_binding();
  void begin_quantifier(Step step, const char* place);
  Term finish_quantifier(Term body);
  Quantifier* annotated_quantifier();
  bool begin_pattern(Word attribute);
  bool is_list_next(Word attribute);
  void read_attribute(Word attribute);
  void begin_case();
  Term finish_match();

  Lexer& lexer_;
  SymbolTable& symbols_;
  TermStore& terms_;
  SortParser& sorts_;
  Resolver resolver_;
  Lowering lowering_{terms_};
  Term as_written_;
  bool reads_values_ = false;
  bool names_by_lines_ = false;
  Locals locals_;
  std::vector<Frame> frames_;
  std::vector<Term> values_;
  std::vector<Quantifier> quantifiers_;
  size_t open_quantifiers_ = 0;
};

}  // namespace herbrand::smtlib
