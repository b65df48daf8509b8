// Sorts with parameters, and their instances in the term store, which knows only sorts without.
//
// A Type is a hash-consed sort expression: a family such as Int, Array or a user's List, applied to types. A type
// without parameters becomes a Sort when it is first needed, together with all datatypes that its fields reach.
//
//   Tree = node(List Tree)    realising Tree declares the datatypes `Tree` and `(List Tree)`
#pragma once

#include <deque>
#include <span>
#include <string>
#include <vector>

#include "frontend/smtlib/logic.hpp"
#include "frontend/smtlib/names.hpp"
#include "term/term_store.hpp"

namespace herbrand::smtlib {

using Type = Handle<struct TypeTag>;

// Throws a CommandError if a function of this order and number of arguments is beyond the limits.
void check_function_limits(uint32_t order, size_t arity);

struct SortFamily {
  enum class Kind : uint8_t {
    Primitive,
    Bits,  // stands for a sort that the term store makes on demand
    Array,
    Function,
    Uninterpreted,
    Opaque,  // an infinite sort of an unsupported theory, which stands in as an uninterpreted one
    Datatype,
    Alias,
    Parameter,
  };
  struct Field {
    Name* name;
    Type type;
  };
  struct Constructor {
    Name* name;
    std::vector<Field> fields{};
  };

  Kind kind;
  Name* name;
  uint32_t arity = 0;
  Origin origin = Origin::Core;             // of a built-in family
  uint32_t position = 0;                    // of a Parameter
  Type bare{};                              // what the name means without arguments
  Type definition{};                        // of an Alias
  std::vector<Constructor> constructors{};  // of a Datatype
  std::vector<Type> instances{};            // of a Datatype: those realised so far
};

class Types {
 public:
  // Binds the names of the built-in sorts.
  Types(TermStore& terms, Names& names);

  SortFamilyId add_family(SortFamily family);
  SortFamily& family(SortFamilyId id) { return families_[id.id]; }
  [[nodiscard]] bool is_built_in(SortFamilyId id) const { return id <= indexed_; }

  // Checks the number of arguments, and expands an alias.
  Type apply(SortFamilyId id, std::span<const Type> args);
  [[nodiscard]] SortFamilyId family_of(Type type) const { return nodes_[type.id].family; }
  [[nodiscard]] std::span<const Type> args(Type type) const { return nodes_[type.id].args; }

  // Throws a CommandError for a function, which no datatype can hold.
  Type type_of(Sort sort);
  TermStore& terms() { return terms_; }
  // The type must have no parameters.
  Sort sort_of(Type type) { return nodes_[type.id].sort ? nodes_[type.id].sort : realise(type); }

  // Extends `bindings`, by position, with what makes `pattern` look like `type`. It does not check the match.
  void infer(Type pattern, Type type, std::span<Type> bindings);
  // Throws a CommandError unless the datatypes, declared together, have values and finitely many instances.
  void check_datatypes(std::span<const SortFamilyId> group);

  [[nodiscard]] bool has_opaque_sorts() const { return !opaque_sorts_.empty(); }
  // By sort: whether it is opaque, or is made of an opaque one.
  [[nodiscard]] std::vector<bool> sorts_with_opaque_parts() const;

 private:
  struct Node {
    SortFamilyId family;
    std::span<const Type> args;
    SortFamilyId newest_family;  // of all that occur in it
    uint32_t size;               // as a tree, saturating
    bool has_parameters;
    Sort sort{};
    uint32_t order = 0;  // of a function; any other type has 0
    uint32_t arity = 0;  // likewise
  };

  void refuse_function(Type part) const;
  Type make(SortFamilyId id, std::span<const Type> args);
  // Calls `leave` on the parts that are not `is_done`, arguments first. It must make its part done.
  template <class IsDone, class Leave>
  void visit(Type root, IsDone&& is_done, Leave&& leave);
  Type substitute(Type type, std::span<const Type> values);

  Sort realise(Type type);
  Sort declare_sorts(Type type, std::vector<Type>& unfinished_datatypes);
  std::string instance_name(Type type);

  void check_occurrences(Type field, SortFamilyId first, const Name& datatype);
  void check_well_founded(std::span<const Type> group, SortFamilyId first);

  TermStore& terms_;
  std::deque<SortFamily> families_;
  SortFamilyId indexed_;  // of all bit-vectors and floats; the last that is built in
  std::vector<Node> nodes_;
  Arena<Type> arguments_;
  IndexTable table_;
  std::vector<Type> types_of_sorts_;
  std::vector<Sort> opaque_sorts_;
};

}  // namespace herbrand::smtlib
