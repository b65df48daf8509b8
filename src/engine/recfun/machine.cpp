#include "engine/recfun/machine.hpp"

#include <algorithm>

#include "term/traversal.hpp"

namespace herbrand::recfun {
namespace {

constexpr int64_t kFuelOfRun = 30'000;
constexpr int64_t kFuelOfCall = 2000;
constexpr uint32_t kDeepestEvaluation = 1000;
constexpr uint32_t kDeepestValue = 100;
constexpr uint32_t kMostGuesses = 48;

}  // namespace

Machine::Machine(Environment environment, const Program& program)
    : terms_(environment.terms), budget_(environment.budget), program_(program) {
  for (const Function& function : program.functions()) {
    routines_.push_back(compile(function.body, terms_.info(function.symbol).domain.size()));
  }
  program_code_ = code_.size();
  program_operands_ = operands_.size();
}

Machine::Code Machine::translate(Term term) {
  Code code{term, terms_.kind(term), static_cast<uint32_t>(operands_.size()), terms_.arity(term)};
  if (code.kind == Kind::Numeral) {
    const std::optional<int64_t> value = terms_.value(term).to_int64();
    code.detail = value.value_or(0);
    if (!value) code.kind = Kind::Lambda;  // on which evaluation is stuck
  } else if (code.kind == Kind::Bits || code.kind == Kind::Root) {
    code.kind = Kind::Lambda;
  } else if (terms_.is_atomic_value(term)) {
    code.detail = code.kind == Kind::Element ? terms_.payload(term) : term == kTrue;
    code.kind = Kind::Numeral;
  } else if (terms_.is_binder(term)) {
    code.arity = 0;
  } else if (code.kind == Kind::Var) {
    code.slot = terms_.payload(term);
  } else if (code.kind == Kind::Field) {
    code.detail = terms_.info(terms_.symbol(term)).constructor.id;
    code.field = terms_.info(terms_.symbol(term)).position;
  } else if (const Function* callee = program_.callee(term)) {
    code.detail = program_.position(*callee) + 1;
  } else if (code.kind != Kind::Apply) {
    code.detail = terms_.payload(term);
  }
  return code;
}

Machine::Routine Machine::compile(Term body, uint32_t parameters) {
  Routine routine{0, parameters};
  HashMap<Term, uint32_t> places;
  const auto give_slot = [&](Code& code) {
    if (code.slot == kNoSlot && code.kind != Kind::Numeral) code.slot = routine.frame_size++;
  };
  const auto add_code = [&](Term term) {
    budget_.charge(8);
    Code code = translate(term);
    for (const Term arg : terms_.args(term).first(code.arity)) operands_.push_back(places.at(arg));
    // With a slot for each call, no work is lost when evaluation is blocked.
    if (code.kind == Kind::Apply || code.kind == Kind::Construct) give_slot(code);
    places.emplace(term, code_.size());
    code_.push_back(code);
    if (code.kind != Kind::Apply && code.kind != Kind::Construct && code.kind != Kind::Eq) return;
    if (code.kind == Kind::Eq && terms_.kind(terms_.sort(terms_.arg(term, 0))) != SortKind::Datatype) return;
    for (uint32_t i = 0; i < code.arity; ++i) give_slot(code_[operand(code, i)]);
  };
  const auto enter = [&](Term term) {
    if (const auto known = places.find(term); known != places.end()) {
      Code& shared = code_[known->second];
      if (shared.kind != Kind::Field && shared.kind != Kind::Test) give_slot(shared);
      return false;
    }
    if (terms_.is_binder(term)) add_code(term);
    return !terms_.is_binder(term);
  };
  walk(terms_, body, enter, add_code);
  routine.root = places.at(body);
  return routine;
}

void Machine::reset() {
  code_.resize(program_code_);
  operands_.resize(program_operands_);
  cells_.assign({{Tag::Number, 0, 0}, {Tag::Number, 0, 1}});
  words_.clear();
  points_.clear();
  old_cells_.clear();
  set_words_.clear();
  last_mark_ = {};
  oracle_ = nullptr;
}

void Machine::load(Terms formulas) {
  reset();
  const Routine goal = compile(formulas.empty() ? kTrue : terms_.make(Kind::And, formulas), 0);
  root_ = add({Tag::Thunk, goal.root, allocate(goal.frame_size)});
}

void Machine::refuel(int64_t fuel) {
  fuel_ = full_tank_ = fuel;
  depth_ = guesses_ = 0;
}

void Machine::charge() { budget_.charge(4 + (full_tank_ - fuel_) * 5 / 4); }

Machine::Result Machine::run() {
  refuel(kFuelOfRun);
  const Ref value = force(root_);
  charge();
  if (!is_value(value)) return value == kBlocked ? Result::Blocked : Result::Stuck;
  return cells_[value].rest != 0 ? Result::True : Result::False;
}

void Machine::fill(Ref hole, Symbol constructor) {
  const std::vector<Sort>& sorts = terms_.info(constructor).domain;
  const uint32_t fields = allocate(sorts.size());
  for (size_t i = 0; i < sorts.size(); ++i) words_[fields + i] = add({Tag::Hole, sorts[i].id, 0});
  update(hole, {Tag::Data, constructor.id, fields});
}

Machine::Mark Machine::mark() {
  const auto size = [](const auto& items) { return static_cast<uint32_t>(items.size()); };
  return last_mark_ = {size(cells_), size(words_), size(points_), size(old_cells_), size(set_words_)};
}

void Machine::undo(const Mark& mark) {
  for (; old_cells_.size() > mark.old_cells; old_cells_.pop_back()) {
    cells_[old_cells_.back().first] = old_cells_.back().second;
  }
  for (; set_words_.size() > mark.set_words; set_words_.pop_back()) words_[set_words_.back()] = kNoRef;
  cells_.resize(mark.cells);
  words_.resize(mark.words);
  points_.resize(mark.points);
  last_mark_ = mark;
}

Machine::Ref Machine::add(Cell cell) {
  cells_.push_back(cell);
  return cells_.size() - 1;
}

uint32_t Machine::allocate(uint32_t words) {
  fuel_ -= words / 8;
  for (uint32_t i = 0; i < words; ++i) words_.push_back(kNoRef);
  return words_.size() - words;
}

void Machine::update(Ref ref, Cell cell) {
  if (ref < last_mark_.cells) old_cells_.emplace_back(ref, cells_[ref]);
  cells_[ref] = cell;
}

Machine::Ref Machine::follow(Ref ref) const {
  while (cells_[ref].tag == Tag::Link) ref = cells_[ref].head;
  return ref;
}

uint32_t Machine::field_count(Ref data) const { return terms_.info(Symbol(cells_[data].head)).domain.size(); }

Machine::Ref Machine::delay(uint32_t at, uint32_t frame) {
  const Code& code = code_[at];
  if (code.kind == Kind::Numeral) return number(code.detail);
  if (code.slot == kNoSlot) return add({Tag::Thunk, at, frame});
  const uint32_t word = frame + code.slot;
  if (words_[word] != kNoRef) return words_[word];
  if (code.kind == Kind::Field && code_[operand(code, 0)].kind == Kind::Var) {
    const Cell& whole = cells_[follow(words_[frame + code_[operand(code, 0)].slot])];
    if (whole.tag == Tag::Data && whole.head == code.detail) return words_[whole.rest + code.field];
  }
  if (word < last_mark_.words) set_words_.push_back(word);
  return words_[word] = add({Tag::Thunk, at, frame});
}

uint32_t Machine::delay_operands(const Code& code, uint32_t frame, uint32_t size) {
  const uint32_t first = allocate(size);
  for (uint32_t i = 0; i < code.arity; ++i) words_[first + i] = delay(operand(code, i), frame);
  fuel_ -= code.arity / 2;
  return first;
}

Machine::Ref Machine::evaluate(uint32_t at, uint32_t frame) {
  return code_[at].slot == kNoSlot ? compute(code_[at], frame) : force(delay(at, frame));
}

// Calls and branches replace the thunk, so a tail call needs no stack.
Machine::Ref Machine::force(Ref ref) {
  for (;;) {
    ref = follow(ref);
    const Cell cell = cells_[ref];
    if (cell.tag <= Tag::Data) return ref;
    if (cell.tag == Tag::Hole) {
      blocker_ = ref;
      return kBlocked;
    }
    if (--fuel_ < 0 || depth_ > kDeepestEvaluation) return kStuck;
    const Code& code = code_[cell.head];
    const uint32_t frame = cell.rest;
    if (code.kind == Kind::Apply && code.detail > 0) {
      const Routine routine = routines_[code.detail - 1];
      update(ref, {Tag::Thunk, routine.root, delay_operands(code, frame, routine.frame_size)});
    } else if (code.kind == Kind::Construct) {
      update(ref, {Tag::Data, static_cast<uint32_t>(code.detail), delay_operands(code, frame, code.arity)});
    } else if (code.kind == Kind::Ite) {
      ++depth_;
      const Ref condition = evaluate(operand(code, 0), frame);
      --depth_;
      if (!is_value(condition)) return condition;
      const uint32_t branch = operand(code, cells_[condition].rest != 0 ? 1 : 2);
      const bool is_shared = code_[branch].slot != kNoSlot;
      update(ref, is_shared ? Cell{Tag::Link, delay(branch, frame), 0} : Cell{Tag::Thunk, branch, frame});
    } else {
      const Ref value = compute(code, frame);
      if (is_value(value)) update(ref, {Tag::Link, value, 0});
      return value;
    }
  }
}

Machine::Ref Machine::force_deeply(Ref ref) {
  ref = force(ref);
  if (!is_value(ref) || cells_[ref].tag != Tag::Data) return ref;
  if (--fuel_ < 0 || depth_ > kDeepestEvaluation) return kStuck;
  Ref field = ref;
  ++depth_;
  for (uint32_t i = 0; i < field_count(ref) && is_value(field); ++i) field = force_deeply(words_[cells_[ref].rest + i]);
  --depth_;
  return is_value(field) ? ref : field;
}

Machine::Ref Machine::compute(const Code& code, uint32_t frame) {
  if (--fuel_ < 0 || depth_ > kDeepestEvaluation) return kStuck;
  ++depth_;
  const Ref value = apply_operator(code, frame);
  --depth_;
  return value;
}

// A blocked operand does not keep a later one from deciding.
template <class Operand>
Machine::Ref Machine::junction(uint32_t count, Ref absorbing, Operand&& operand_value) {
  const uint32_t outer_guesses = guesses_;
  Ref result = 1 - absorbing;
  Ref first_blocker = 0;
  for (uint32_t i = 0; i < count && result != absorbing; ++i) {
    if (result == kBlocked && ++guesses_ > kMostGuesses + i) break;
    const Ref value = operand_value(i);
    if (is_value(value)) {
      if (cells_[value].rest == absorbing) result = absorbing;
    } else if (result != kBlocked) {
      result = value;
      first_blocker = blocker_;
    }
  }
  guesses_ = outer_guesses;
  blocker_ = first_blocker;
  return result;
}

Machine::Ref Machine::apply_operator(const Code& code, uint32_t frame) {
  const auto value_of = [&](uint32_t index) { return evaluate(operand(code, index), frame); };
  switch (code.kind) {
    case Kind::Numeral: return number(code.detail);
    case Kind::Var: return force(words_[frame + code.slot]);
    case Kind::Apply: return open_point(code, frame);
    case Kind::And: return junction(code.arity, 0, value_of);
    case Kind::Or: return junction(code.arity, 1, value_of);
    case Kind::ToReal:
    case Kind::ToInt: return value_of(0);
    case Kind::Not:
    case Kind::Ite:
    case Kind::Test:
    case Kind::Field: break;
    case Kind::Eq:
    case Kind::Distinct:
      if (code.arity == 2) {
        const auto side = [&](uint32_t i) {
          return code_[operand(code, i)].slot == kNoSlot ? value_of(i) : delay(operand(code, i), frame);
        };
        const Ref left = side(0);
        const Ref right = is_value(left) ? side(1) : left;
        const Ref same = is_value(right) ? equal(left, right) : right;
        return code.kind == Kind::Distinct && is_value(same) ? 1 - same : same;
      }
      return junction(code.arity * code.arity, 0, [&](uint32_t pair) {
        const uint32_t i = pair / code.arity;
        const uint32_t j = pair % code.arity;
        const Ref same = i <= j ? 0 : equal(delay(operand(code, j), frame), delay(operand(code, i), frame));
        return is_value(same) ? 1 - same : same;
      });
    case Kind::Add:
    case Kind::Scale:
    case Kind::Mul:
    case Kind::IntDiv:
    case Kind::Mod:
    case Kind::Le: return arithmetic(code, frame);
    default: return kStuck;
  }
  const Ref first = value_of(0);
  if (!is_value(first)) return first;
  const Cell cell = cells_[first];
  if (code.kind == Kind::Not) return cell.rest == 0;
  if (code.kind == Kind::Ite) return value_of(cell.rest != 0 ? 1 : 2);
  if (code.kind == Kind::Test) return cell.head == code.detail;
  return cell.head == code.detail ? force(words_[cell.rest + code.field]) : open_point(code, frame);
}

Machine::Ref Machine::equal(Ref a, Ref b) {
  if (follow(a) == follow(b)) return 1;
  if (--fuel_ < 0 || depth_ > kDeepestEvaluation) return kStuck;
  if (a = force(a); !is_value(a)) return a;
  if (b = force(b); !is_value(b)) return b;
  const Cell left = cells_[a];
  const Cell right = cells_[b];
  if (left.tag == Tag::Number) return left.rest == right.rest;
  if (left.head != right.head) return 0;
  ++depth_;
  const Ref same =
      junction(field_count(a), 0, [&](uint32_t i) { return equal(words_[left.rest + i], words_[right.rest + i]); });
  --depth_;
  return same;
}

Machine::Ref Machine::arithmetic(const Code& code, uint32_t frame) {
  int64_t result = 0;
  for (uint32_t i = 0; i < code.arity; ++i) {
    const Ref ref = evaluate(operand(code, i), frame);
    if (!is_value(ref)) return ref;
    const int64_t next = cells_[ref].rest;
    if (i == 0) {
      result = next;
    } else if (code.kind == Kind::Le) {
      result = result <= next;
    } else if (code.kind == Kind::IntDiv || code.kind == Kind::Mod) {
      if (next == 0) return open_point(code, frame);
      if (result == INT64_MIN || next == INT64_MIN) return kStuck;
      const bool adjusts = result % next < 0;
      result = code.kind == Kind::Mod ? result % next + (adjusts ? std::abs(next) : 0)
                                      : result / next - (adjusts ? next / std::abs(next) : 0);
    } else if (code.kind == Kind::Add ? __builtin_add_overflow(result, next, &result)
                                      : __builtin_mul_overflow(result, next, &result)) {
      return kStuck;
    }
  }
  return number(result);
}

Machine::Ref Machine::open_point(const Code& code, uint32_t frame) {
  const uint32_t args = delay_operands(code, frame, code.arity);
  for (uint32_t i = 0; i < code.arity; ++i) {
    if (const Ref arg = force_deeply(words_[args + i]); !is_value(arg)) return arg;
  }
  if (oracle_ != nullptr) {
    const Term application = to_application({code.term, args, 0}, nullptr);
    const Term value = application ? (*oracle_)(application) : Term();
    return value ? from_term(value) : kStuck;
  }
  fuel_ -= points_.size() / 4;
  for (const Point& point : points_) {
    if (terms_.kind(point.like) != code.kind || terms_.payload(point.like) != terms_.payload(code.term)) continue;
    const Ref same =
        junction(code.arity, 0, [&](uint32_t i) { return equal(words_[point.args + i], words_[args + i]); });
    if (same != 0) return is_value(same) ? force(point.value) : same;
  }
  points_.push_back({code.term, args, add({Tag::Hole, terms_.sort(code.term).id, 0})});
  return force(points_.back().value);
}

Machine::Ref Machine::from_term(Term value) {
  --fuel_;
  if (terms_.kind(value) != Kind::Construct) return number(translate(value).detail);
  const uint32_t fields = allocate(terms_.arity(value));
  for (uint32_t i = 0; i < terms_.arity(value); ++i) {
    const Ref field = from_term(terms_.arg(value, i));
    words_[fields + i] = field;
  }
  return add({Tag::Data, terms_.payload(value), fields});
}

// The value has no thunk in it. Without `defaults` it has no hole either, and a deep one gives none.
Term Machine::to_term(Ref ref, Sort sort, Values* defaults) {
  fuel_ -= 3;
  const Cell cell = cells_[follow(ref)];
  if (cell.tag == Tag::Hole) return defaults->default_value(sort);
  if (cell.tag == Tag::Number) {
    if (sort == kBool) return boolean(cell.rest != 0);
    return is_numeric(sort) ? terms_.numeral(cell.rest, sort) : terms_.element(cell.rest, sort);
  }
  std::vector<Term> fields;
  for (const Sort field_sort : terms_.info(Symbol(cell.head)).domain) {
    fields.push_back(to_term(words_[cell.rest + fields.size()], field_sort, defaults));
    if (!fields.back() || (defaults == nullptr && terms_.depth(fields.back()) > kDeepestValue)) return {};
  }
  return terms_.apply(Symbol(cell.head), fields);
}

Term Machine::to_application(const Point& point, Values* defaults) {
  std::vector<Term> args;
  for (const Term arg : terms_.args(point.like)) {
    if (!args.emplace_back(to_term(words_[point.args + args.size()], terms_.sort(arg), defaults))) return {};
  }
  return terms_.with_args(point.like, args);
}

std::vector<Term> Machine::open_operators() const {
  std::vector<Term> found;
  for (const Point& point : points_) found.push_back(point.like);
  return found;
}

void Machine::write_points(Model& model) {
  for (const Point& point : points_) {
    model.set(to_application(point, &model.values()), to_term(point.value, terms_.sort(point.like), &model.values()));
  }
}

Term Machine::call(const Function& function, Terms values, const Oracle& oracle) {
  reset();
  refuel(kFuelOfCall);
  oracle_ = &oracle;
  const Routine routine = routines_[program_.position(function)];
  const uint32_t frame = allocate(routine.frame_size);
  for (size_t i = 0; i < values.size(); ++i) {
    const Ref value = from_term(values[i]);
    words_[frame + i] = value;
  }
  const Ref result = force_deeply(add({Tag::Thunk, routine.root, frame}));
  const Term value = is_value(result) ? to_term(result, terms_.info(function.symbol).range, nullptr) : Term();
  charge();
  return value;
}

}  // namespace herbrand::recfun
