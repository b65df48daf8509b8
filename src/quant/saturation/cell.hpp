// Terms, literals and clauses as flat arrays of 32-bit cells in prefix order. A cell holds a head and the size of its
// subterm, so equal terms are equal arrays and a subterm is skipped in one step. A clause is its literals in a row.
//
// Nearly every generated clause is looked at once and never taken. Sharing its subterms would cost a cache miss for
// each, and a collector; a flat clause is built, simplified and filed while it stays in the first-level cache.
//
//   not p(f(X), a) or X = a    is    [not p|4] [f|2] [X|1] [a|1] [=|3] [X|1] [a|1]
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "util/hash.hpp"

namespace herbrand::saturation {

// Four times the number of a symbol, plus these marks.
using Head = uint32_t;
inline constexpr Head kNegated = 1;
inline constexpr Head kEquality = 2;
constexpr uint32_t number_of(Head head) { return head >> 2; }

// Clauses beyond these limits are dropped. They bound the depth of every recursion on cells.
inline constexpr uint32_t kMostCells = 2000;
inline constexpr uint32_t kMostVariables = 256;
inline constexpr uint32_t kMostSymbols = 1 << 18;

class Cell {
 public:
  Cell() = default;
  static constexpr Cell symbol(Head head, uint32_t size) { return Cell(head << kSizeBits | size); }
  static constexpr Cell variable(uint32_t index) { return Cell(kVariableMark | index << kSizeBits | 1); }

  [[nodiscard]] constexpr bool is_variable() const { return (code_ & kVariableMark) != 0; }
  // That of a variable differs from that of every symbol.
  [[nodiscard]] constexpr Head head() const { return code_ >> kSizeBits; }
  [[nodiscard]] constexpr uint32_t index() const { return (code_ & ~kVariableMark) >> kSizeBits; }
  [[nodiscard]] constexpr uint32_t size() const { return code_ & ((1U << kSizeBits) - 1); }
  [[nodiscard]] constexpr uint32_t code() const { return code_; }
  // Of the first cell of a literal.
  [[nodiscard]] constexpr bool is_negative() const { return (head() & kNegated) != 0; }
  [[nodiscard]] constexpr bool is_equation() const { return (head() & kEquality) != 0; }
  [[nodiscard]] constexpr Cell negated() const { return symbol(head() ^ kNegated, size()); }
  constexpr bool operator==(const Cell&) const = default;

 private:
  static constexpr uint32_t kSizeBits = 11;
  static constexpr uint32_t kVariableMark = 1U << 31;
  constexpr explicit Cell(uint32_t code) : code_(code) {}

  uint32_t code_;
};

// A term or a literal, by its first cell.
using Flat = const Cell*;
using Cells = std::span<const Cell>;

inline Flat after(Flat term) { return term + term->size(); }
inline Cells cells_of(Flat term) { return {term, term->size()}; }
inline Flat left_of(Flat equation) { return equation + 1; }
inline Flat right_of(Flat equation) { return after(equation + 1); }

inline bool same_arguments(Flat a, Flat b) {
  for (uint32_t i = 1, size = a->size(); i < size; ++i) {
    if (a[i] != b[i]) return false;
  }
  return true;
}
inline bool same(Flat a, Flat b) { return *a == *b && same_arguments(a, b); }

inline bool occurs(Cell variable, Flat term) {
  for (const Cell cell : cells_of(term)) {
    if (cell == variable) return true;
  }
  return false;
}

inline uint32_t count_variables(Cells cells) {
  uint32_t count = 0;
  for (const Cell cell : cells) count += cell.is_variable() ? 1 : 0;
  return count;
}

inline uint64_t hash_of(Cells cells) {
  uint64_t hash = cells.size();
  for (const Cell cell : cells) hash = hash_step(hash, cell.code());
  return hash;
}

// The terms that stand in a row: the literals of a clause, or the arguments of a term.
class Row {
 public:
  struct Iterator {
    Flat at;
    Flat operator*() const { return at; }
    void operator++() { at = after(at); }
    bool operator==(const Iterator&) const = default;
  };
  explicit Row(Cells cells) : cells_(cells) {}
  [[nodiscard]] Iterator begin() const { return {cells_.data()}; }
  [[nodiscard]] Iterator end() const { return {cells_.data() + cells_.size()}; }

 private:
  Cells cells_;
};

inline Row arguments_of(Flat term) { return Row(cells_of(term).subspan(1)); }
inline bool is_unit(Cells clause) { return !clause.empty() && clause[0].size() == clause.size(); }

// Room for one clause. Once that has run out, the content means nothing until it is cleared.
class Buffer {
 public:
  void clear() {
    size_ = 0;
    has_overflowed_ = false;
  }
  void overflow() { has_overflowed_ = true; }
  void push(Cell cell) {
    if (size_ == kMostCells) [[unlikely]]
      return overflow();
    cells_[size_++] = cell;
  }
  void append(Cells cells) {
    if (size_ + cells.size() > kMostCells) [[unlikely]]
      return overflow();
    Cell* place = end();
    for (const Cell cell : cells) *place++ = cell;
    size_ += cells.size();
  }
  void assign(Cells cells) {
    clear();
    append(cells);
  }
  // A term is written as `open`, its arguments, and `close` with what `open` returned.
  uint32_t open() {
    const uint32_t start = size_;
    push(Cell::variable(0));
    return start;
  }
  void close(uint32_t start, Head head) { cells_[start] = Cell::symbol(head, size_ - start); }

  [[nodiscard]] bool has_overflowed() const { return has_overflowed_; }
  [[nodiscard]] Cells cells() const { return {cells_.data(), size_}; }
  Cell* begin() { return cells_.data(); }
  Cell* end() { return cells_.data() + size_; }

 private:
  std::array<Cell, kMostCells + 1> cells_;
  uint32_t size_ = 0;
  bool has_overflowed_ = false;
};

// Numbers variables in the order in which they are first met.
template <uint32_t kSlots>
class Renaming {
 public:
  void clear() {
    for (uint32_t i = 0; i < count_; ++i) successors_[slots_[i]] = 0;
    count_ = 0;
  }
  uint32_t operator()(uint32_t slot) {
    if (successors_[slot] == 0) {
      slots_[count_] = slot;
      successors_[slot] = ++count_;
    }
    return successors_[slot] - 1;
  }
  void apply(Buffer& buffer) {
    clear();
    for (Cell& cell : buffer) {
      if (cell.is_variable()) cell = Cell::variable((*this)(cell.index()));
    }
  }
  [[nodiscard]] uint32_t count() const { return count_; }

 private:
  std::array<uint16_t, kSlots> successors_{};  // of the new numbers; zero for none
  std::array<uint16_t, kSlots> slots_{};
  uint32_t count_ = 0;
};

}  // namespace herbrand::saturation
