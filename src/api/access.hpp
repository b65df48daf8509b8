// Between the public handles and those of a context's term store.
#pragma once

#include <mutex>

#include "herbrand/herbrand.hpp"
#include "term/term_store.hpp"

namespace herbrand_v1::detail {

struct Store {
  herbrand::TermStore terms;
  std::mutex mutex;
};

struct Access {
  static const std::shared_ptr<Store>& store(const Context& context) { return context.store_; }
  static const std::shared_ptr<Store>& store(const Handle& handle) {
    if (!handle.store_) throw Error("a sort, term or function is empty");
    return handle.store_;
  }

  template <class Public, class Internal>
  static Public wrap(const std::shared_ptr<Store>& store, Internal internal) {
    Public result;
    result.store_ = store;
    result.id_ = internal.id;
    return result;
  }

  template <class Internal>
  static Internal unwrap(const std::shared_ptr<Store>& store, const Handle& handle) {
    if (Access::store(handle) != store) throw Error("a sort, term or function belongs to another context");
    return Internal(handle.id_);
  }

  template <class Internal, class Public>
  static std::vector<Internal> unwrap_all(const std::shared_ptr<Store>& store, const std::vector<Public>& handles) {
    std::vector<Internal> all;
    all.reserve(handles.size());
    for (const Public& handle : handles) all.push_back(unwrap<Internal>(store, handle));
    return all;
  }
};

}  // namespace herbrand_v1::detail
