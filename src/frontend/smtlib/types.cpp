#include "frontend/smtlib/types.hpp"

#include <algorithm>
#include <array>

#include "frontend/smtlib/error.hpp"
#include "frontend/smtlib/operators.hpp"
#include "term/printer.hpp"

namespace herbrand::smtlib {
namespace {

using FamilyKind = SortFamily::Kind;

// An instance holds its printed name. Beyond this many nodes the name is a short one, or deep sorts would be quadratic.
constexpr uint32_t kLargestSpelledType = 200;
// Each partial application has a sort of its own, which lists the remaining arguments.
constexpr size_t kWidestFunction = 1024;
constexpr std::string_view kFunctionsAsData = "functions inside arrays and datatypes";

Sort named_bit_sort(TermStore& terms, std::string_view name) {
  if (name == "Float16") return terms.float_sort(5, 11);
  if (name == "Float32") return terms.float_sort(8, 24);
  if (name == "Float64") return terms.float_sort(11, 53);
  return name == "Float128" ? terms.float_sort(15, 113) : terms.rounding_mode_sort();
}

}  // namespace

void check_function_limits(uint32_t order, size_t arity) {
  if (order > kHighestOrder) fail({"the order of a function can be at most ", std::to_string(kHighestOrder)});
  if (arity > kWidestFunction) fail({"a function sort can have at most ", count_of(kWidestFunction, "argument")});
}

Types::Types(TermStore& terms, Names& names) : terms_(terms) {
  const auto add = [&](FamilyKind kind, std::string_view text, uint32_t arity, Origin origin) {
    Name& name = names.intern(text);
    return name.sort = add_family({kind, &name, arity, origin});
  };
  for (const auto& [sort, origin] : {std::pair{kBool, Origin::Core}, {kInt, Origin::Ints}, {kReal, Origin::Reals}}) {
    const Type type = family(add(FamilyKind::Primitive, terms.info(sort).name, 0, origin)).bare;
    nodes_[type.id].sort = sort;
    types_of_sorts_.push_back(type);
  }
  add(FamilyKind::Array, "Array", 2, Origin::Arrays);
  add(FamilyKind::Function, "->", 2, Origin::Extension);
  // Verifiers mention these in every prelude, and seldom use their operations.
  add(FamilyKind::Opaque, "String", 0, Origin::Extension);
  add(FamilyKind::Opaque, "RegLan", 0, Origin::Extension);
  add(FamilyKind::Opaque, "RegEx", 1, Origin::Extension);
  for (const char* format : {"Float16", "Float32", "Float64", "Float128", "RoundingMode"}) {
    add(FamilyKind::Bits, format, 0, Origin::Floats);
  }
  indexed_ = add_family({FamilyKind::Bits, &names.intern("_")});
}

SortFamilyId Types::add_family(SortFamily added) {
  const SortFamilyId id(families_.size());
  SortFamily& stored = families_.emplace_back(std::move(added));
  if (stored.arity == 0) stored.bare = stored.kind == FamilyKind::Alias ? stored.definition : make(id, {});
  return id;
}

Type Types::type_of(Sort sort) {
  if (terms_.is_function(sort)) fail_unsupported(kFunctionsAsData);
  types_of_sorts_.resize(terms_.sort_count());
  if (terms_.has_bits(sort) && !types_of_sorts_[sort.id]) {
    types_of_sorts_[sort.id] = Type(nodes_.size());
    nodes_.push_back({indexed_, {}, indexed_, 1, false, sort});
  }
  return types_of_sorts_[sort.id];
}

void Types::refuse_function(Type part) const {
  if (nodes_[part.id].order > 0) fail_unsupported(kFunctionsAsData);
}

Type Types::make(SortFamilyId id, std::span<const Type> args) {
  uint64_t hash = hash_step(1, id.id);
  for (const Type arg : args) hash = hash_step(hash, arg.id);
  const uint32_t found = table_.find(
      hash, [&](uint32_t index) { return nodes_[index].family == id && std::ranges::equal(args, nodes_[index].args); });
  if (found != IndexTable::kAbsent) return Type(found);

  Node node{id, arguments_.copy(args), id, 1, family(id).kind == FamilyKind::Parameter};
  for (const Type arg : args) {
    const Node& part = nodes_[arg.id];
    node.newest_family = std::max(node.newest_family, part.newest_family);
    node.size = std::min(node.size + part.size, kLargestSpelledType + 1);
    node.has_parameters |= part.has_parameters;
    if (family(id).kind == FamilyKind::Array || family(id).kind == FamilyKind::Datatype) refuse_function(arg);
  }
  if (family(id).kind == FamilyKind::Function) {
    node.order = nodes_[args.back().id].order;
    for (const Type arg : args.first(args.size() - 1)) node.order = std::max(node.order, nodes_[arg.id].order + 1);
    node.arity = args.size() - 1 + nodes_[args.back().id].arity;
    check_function_limits(node.order, node.arity);
  }
  nodes_.push_back(node);
  table_.insert(hash, nodes_.size() - 1);
  return Type(nodes_.size() - 1);
}

Type Types::apply(SortFamilyId id, std::span<const Type> args) {
  const SortFamily& applied = family(id);
  if (args.empty() && applied.kind == FamilyKind::Bits) return type_of(named_bit_sort(terms_, applied.name->text));
  if (args.empty() && applied.bare) return applied.bare;
  if (applied.kind == FamilyKind::Array && args.size() > 2) {
    Type element = args.back();
    for (size_t i = args.size() - 1; i-- > 0;) element = make(id, std::array{args[i], element});
    return element;
  }
  if (applied.kind == FamilyKind::Function) {
    if (args.size() < 2) fail_arity("the sort ->", 2, SIZE_MAX, args.size());
    return make(id, args);
  }
  if (args.size() != applied.arity) {
    fail_arity(join({"the sort ", applied.name->text}), applied.arity, applied.arity, args.size());
  }
  return applied.kind == FamilyKind::Alias ? substitute(applied.definition, args) : make(id, args);
}

template <class IsDone, class Leave>
void Types::visit(Type root, IsDone&& is_done, Leave&& leave) {
  if (is_done(root)) return;
  std::vector<std::pair<Type, size_t>> stack{{root, 0}};
  while (!stack.empty()) {
    const auto [type, next] = stack.back();
    if (next == args(type).size()) {
      stack.pop_back();
      leave(type);
      continue;
    }
    ++stack.back().second;
    if (!is_done(args(type)[next])) stack.emplace_back(args(type)[next], 0);
  }
}

Type Types::substitute(Type type, std::span<const Type> values) {
  HashMap<Type, Type> results;
  const auto result_of = [&](Type part) { return nodes_[part.id].has_parameters ? results.at(part) : part; };
  const auto is_done = [&](Type part) { return !nodes_[part.id].has_parameters || results.contains(part); };
  std::vector<Type> parts;
  visit(type, is_done, [&](Type part) {
    const SortFamily& head = family(family_of(part));
    parts.clear();
    for (const Type arg : args(part)) parts.push_back(result_of(arg));
    results.emplace(part, head.kind == FamilyKind::Parameter ? values[head.position] : make(family_of(part), parts));
  });
  return result_of(type);
}

void Types::infer(Type pattern, Type type, std::span<Type> bindings) {
  std::vector<std::pair<Type, Type>> pending{{pattern, type}};
  HashSet<Type> seen;
  while (!pending.empty()) {
    const auto [part, target] = pending.back();
    pending.pop_back();
    if (const SortFamily& head = family(family_of(part)); head.kind == FamilyKind::Parameter) {
      Type& binding = bindings[head.position];
      if (!binding || (binding == type_of(kInt) && target == type_of(kReal))) binding = target;
    } else if (nodes_[part.id].has_parameters && family_of(part) == family_of(target) && seen.insert(part).second) {
      for (size_t i = 0; i < args(part).size(); ++i) pending.emplace_back(args(part)[i], args(target)[i]);
    }
  }
}

Sort Types::realise(Type type) {
  std::vector<Type> unfinished;
  const Sort sort = declare_sorts(type, unfinished);
  std::vector<Signature::Field> fields;
  for (size_t next = 0; next < unfinished.size(); ++next) {
    const Type datatype = unfinished[next];
    for (const SortFamily::Constructor& constructor : family(family_of(datatype)).constructors) {
      fields.clear();
      for (const SortFamily::Field& field : constructor.fields) {
        const Sort field_sort = declare_sorts(substitute(field.type, args(datatype)), unfinished);
        fields.push_back({quote_symbol(field.name->text), field_sort});
      }
      terms_.add_constructor(nodes_[datatype.id].sort, quote_symbol(constructor.name->text), fields);
    }
  }
  return sort;
}

Sort Types::declare_sorts(Type type, std::vector<Type>& unfinished_datatypes) {
  const auto has_sort = [&](Type part) { return static_cast<bool>(nodes_[part.id].sort); };
  visit(type, has_sort, [&](Type part) {
    SortFamily& head = family(family_of(part));
    Sort& sort = nodes_[part.id].sort;
    if (head.kind == FamilyKind::Array) {
      sort = terms_.array_sort(nodes_[args(part)[0].id].sort, nodes_[args(part)[1].id].sort);
    } else if (head.kind == FamilyKind::Function) {
      std::vector<Sort> domain;
      for (const Type arg : args(part).first(args(part).size() - 1)) domain.push_back(nodes_[arg.id].sort);
      sort = terms_.function_sort(domain, nodes_[args(part).back().id].sort);
    } else if (head.kind == FamilyKind::Datatype) {
      sort = terms_.declare_datatype(instance_name(part), head.arity > 0);
      head.instances.push_back(part);
      unfinished_datatypes.push_back(part);
    } else {
      sort = terms_.declare_sort(instance_name(part));
      if (head.kind == FamilyKind::Opaque) opaque_sorts_.push_back(sort);
    }
    types_of_sorts_.resize(terms_.sort_count());
    types_of_sorts_[sort.id] = part;
  });
  return nodes_[type.id].sort;
}

std::string Types::instance_name(Type type) {
  const std::string_view head = family(family_of(type)).name->text;
  if (args(type).empty()) return quote_symbol(head);
  if (nodes_[type.id].size > kLargestSpelledType) return quote_symbol(join({"@", head, "!", std::to_string(type.id)}));
  std::string name = join({"(", quote_symbol(head)});
  for (const Type arg : args(type)) name.append(" ").append(to_string(terms_, nodes_[arg.id].sort));
  return name + ")";
}

void Types::check_datatypes(std::span<const SortFamilyId> group) {
  std::vector<Type> instances;
  for (const SortFamilyId id : group) {
    for (const SortFamily::Constructor& constructor : family(id).constructors) {
      for (const SortFamily::Field& field : constructor.fields) {
        refuse_function(field.type);
        check_occurrences(field.type, group[0], *family(id).name);
      }
    }
    // Every sort has values, so any one stands for the parameters.
    instances.push_back(make(id, std::vector<Type>(family(id).arity, type_of(kBool))));
  }
  check_well_founded(instances, group[0]);
}

// A recursive occurrence whose argument grows, as in Nest(T) = nest(Nest(Pair T T)), has infinitely many instances.
void Types::check_occurrences(Type field, SortFamilyId first, const Name& datatype) {
  HashSet<Type> seen;
  const auto is_done = [&](Type part) { return !nodes_[part.id].has_parameters || seen.contains(part); };
  visit(field, is_done, [&](Type part) {
    seen.insert(part);
    const auto grows = [&](Type arg) { return nodes_[arg.id].has_parameters && !args(arg).empty(); };
    if (family_of(part) >= first && std::any_of(args(part).begin(), args(part).end(), grows)) {
      fail_unsupported(join({"datatypes with polymorphic recursion, such as ", datatype.text}));
    }
  });
}

void Types::check_well_founded(std::span<const Type> group, SortFamilyId first) {
  // A way to build a value of `type`, which is open once all the types that it needs have values.
  struct Way {
    Type type;
    size_t missing;
  };
  std::vector<Way> ways;
  HashMap<Type, std::vector<size_t>> needed_by;
  std::vector<Type> reached(group.begin(), group.end());
  for (const Type type : group) needed_by[type];
  std::vector<Type> inhabited;
  const auto is_new = [&](Type type) { return nodes_[type.id].newest_family >= first; };
  const auto add_way = [&](Type type, std::span<const Type> needs) {
    Way& way = ways.emplace_back(Way{type, 0});
    for (const Type need : needs) {
      if (!is_new(need)) continue;
      if (!needed_by.contains(need)) reached.push_back(need);
      needed_by[need].push_back(ways.size() - 1);
      ++way.missing;
    }
    if (way.missing == 0) inhabited.push_back(type);
  };

  std::vector<Type> fields;
  for (size_t next = 0; next < reached.size(); ++next) {
    const Type type = reached[next];
    const SortFamily& head = family(family_of(type));
    if (head.kind == FamilyKind::Array) {
      if (is_new(args(type)[0])) fail_unsupported("datatypes that index an array in their own declaration");
      add_way(type, args(type));
    } else if (head.kind != FamilyKind::Datatype) {
      add_way(type, {});
    }
    for (const SortFamily::Constructor& constructor : head.constructors) {
      fields.clear();
      for (const SortFamily::Field& field : constructor.fields) fields.push_back(substitute(field.type, args(type)));
      add_way(type, fields);
    }
  }

  HashSet<Type> done;
  for (size_t next = 0; next < inhabited.size(); ++next) {
    if (!done.insert(inhabited[next]).second) continue;
    for (const size_t way : needed_by.at(inhabited[next])) {
      if (--ways[way].missing == 0) inhabited.push_back(ways[way].type);
    }
  }
  for (const Type type : group) {
    if (!done.contains(type)) {
      fail({"the datatype ", family(family_of(type)).name->text, " is not well founded: it has no finite value"});
    }
  }
}

std::vector<bool> Types::sorts_with_opaque_parts() const {
  std::vector<std::vector<Sort>> wholes(terms_.sort_count());
  for (Sort sort(0); sort.id < terms_.sort_count(); ++sort.id) {
    for (const Sort part : terms_.info(sort).parameters) wholes[part.id].push_back(sort);
    for (const Symbol constructor : terms_.info(sort).constructors) {
      for (const Sort part : terms_.info(constructor).domain) wholes[part.id].push_back(sort);
    }
  }
  std::vector<bool> is_marked(terms_.sort_count());
  for (std::vector<Sort> pending = opaque_sorts_; !pending.empty();) {
    const Sort sort = pending.back();
    pending.pop_back();
    if (!is_marked[sort.id]) pending.insert(pending.end(), wholes[sort.id].begin(), wholes[sort.id].end());
    is_marked[sort.id] = true;
  }
  return is_marked;
}

}  // namespace herbrand::smtlib
