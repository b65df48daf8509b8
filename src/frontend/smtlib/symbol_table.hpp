// What the names of a script stand for: its sorts and functions, in nested scopes.
//
// A name points to its newest meaning, and each declaration remembers the one before, so that `undo_to` can end a
// scope or take back a failed command. A function name may be overloaded by signature.
#pragma once

#include <span>
#include <vector>

#include "frontend/smtlib/logic.hpp"
#include "frontend/smtlib/macros.hpp"
#include "frontend/smtlib/names.hpp"
#include "frontend/smtlib/operators.hpp"
#include "frontend/smtlib/special_relations.hpp"
#include "frontend/smtlib/types.hpp"

namespace herbrand::smtlib {

struct Function {
  enum class Role : uint8_t { Declared, Recursive, Macro, Abbreviation, Named, Constructor, Selector };

  Role role;
  Name* name;
  // None for an Abbreviation (a definition without parameters), a Named term, or a part of a parametric datatype.
  Symbol symbol{};
  Term term{};             // of an Abbreviation or a Named term
  bool has_calls = false;  // whether `term` holds unexpanded macros
  SortFamilyId datatype{};
  uint32_t constructor = 0;  // positions in the datatype
  uint32_t field = 0;
  FunctionId previous{};  // of the same name
};

class SymbolTable {
 public:
  struct Mark {
    size_t functions;
    size_t sorts;
    size_t labels = 0;
  };
  // Z3's :lblpos and :lblneg.
  struct Label {
    const Name* name;
    Term formula;
    bool is_positive;
  };

  SymbolTable(TermStore& terms, Names& names);
  // Leaves the names free for another table.
  ~SymbolTable() { undo_to({0, 0}); }
  SymbolTable(const SymbolTable&) = delete;
  SymbolTable& operator=(const SymbolTable&) = delete;

  TermStore& terms() { return terms_; }
  Names& names() { return names_; }
  Types& types() { return types_; }
  Macros& macros() { return macros_; }
  SpecialRelations& relations() { return relations_; }
  Logic& logic() { return logic_; }

  // These throw a CommandError if the name is taken.
  void add_function(Function function);
  SortFamilyId add_sort(SortFamily family);
  // Adds the constructors and selectors.
  void add_datatype_functions(SortFamilyId datatype);
  void add_label(Label label) { labels_.push_back(label); }
  [[nodiscard]] std::span<const Label> labels() const { return labels_; }
  // A sort parameter hides any sort of its name.
  Type add_parameter(Name& name, uint32_t position);

  [[nodiscard]] const Function& function(FunctionId id) const { return functions_[id.id]; }
  // All in scope, oldest first.
  [[nodiscard]] std::span<const Function> functions() const { return functions_; }

  [[nodiscard]] Mark mark() const { return {functions_.size(), sorts_.size(), labels_.size()}; }
  void undo_to(Mark mark);

 private:
  struct SortBinding {
    Name* name;
    SortFamilyId previous;
  };

  SortFamilyId bind_sort(SortFamily family);
  [[nodiscard]] bool clash(const Function& a, const Function& b) const;

  TermStore& terms_;
  Names& names_;
  Types types_;
  Macros macros_;
  SpecialRelations relations_{terms_};
  std::vector<Label> labels_;
  Logic logic_;
  std::vector<Function> functions_;
  std::vector<SortBinding> sorts_;
};

}  // namespace herbrand::smtlib
