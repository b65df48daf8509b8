// The undo trail that all backtrackable state of one search shares.
//
// A change records how to take it back; `undo_to` runs the records newest first. An undo action must not record.
//
//   const size_t mark = trail.size();
//   trail.push_back(items, 7);
//   trail.undo_to(mark);  // items is as it was
#pragma once

#include <cstdint>
#include <cstring>
#include <type_traits>
#include <vector>

namespace herbrand {

class Trail {
 public:
  // Calls `(owner->*Method)(data)` on backtracking.
  template <auto Method, class Owner>
  void record(Owner* owner, uint64_t data = 0) {
    add([](void* object, uint64_t word) { (static_cast<Owner*>(object)->*Method)(word); }, owner, data);
  }

  // `place` must keep its address: for an element of a vector use the overload below.
  template <class T>
  void set(T& place, std::type_identity_t<T> value) {
    add([](void* object, uint64_t word) { *static_cast<T*>(object) = unpack<T, uint64_t>(word); }, &place,
        pack<uint64_t>(place));
    place = value;
  }

  // The vector object must keep its address, but may grow.
  template <class T>
  void set(std::vector<T>& items, uint32_t index, std::type_identity_t<T> value) {
    add([](void* object,
           uint64_t word) { (*static_cast<std::vector<T>*>(object))[word >> 32] = unpack<T, uint32_t>(word); },
        &items, (uint64_t{index} << 32) | pack<uint32_t>(items[index]));
    items[index] = value;
  }

  template <class T>
  void push_back(std::vector<T>& items, std::type_identity_t<T> value) {
    add([](void* object, uint64_t) { static_cast<std::vector<T>*>(object)->pop_back(); }, &items, 0);
    items.push_back(std::move(value));
  }

  // Appends to one list of many; the outer vector may grow.
  template <class T>
  void push_back(std::vector<std::vector<T>>& lists, uint32_t index, std::type_identity_t<T> value) {
    add([](void* object, uint64_t word) { (*static_cast<std::vector<std::vector<T>>*>(object))[word].pop_back(); },
        &lists, index);
    lists[index].push_back(std::move(value));
  }

  [[nodiscard]] size_t size() const { return records_.size(); }

  void undo_to(size_t mark) {
    while (records_.size() > mark) {
      const Record last = records_.back();
      records_.pop_back();
      last.undo(last.object, last.data);
    }
  }

 private:
  using Undo = void (*)(void*, uint64_t);
  struct Record {
    Undo undo;
    void* object;
    uint64_t data;
  };

  void add(Undo undo, void* object, uint64_t data) { records_.push_back({undo, object, data}); }

  template <class Word, class T>
  static Word pack(const T& value) {
    static_assert(sizeof(T) <= sizeof(Word) && std::is_trivially_copyable_v<T>);
    Word word = 0;
    std::memcpy(&word, &value, sizeof(T));
    return word;
  }

  template <class T, class Word>
  static T unpack(Word word) {
    T value;
    std::memcpy(static_cast<void*>(&value), &word, sizeof(T));
    return value;
  }

  std::vector<Record> records_;
};

}  // namespace herbrand
