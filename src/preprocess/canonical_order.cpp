#include "preprocess/canonical_order.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "term/term_map.hpp"
#include "term/traversal.hpp"

namespace herbrand {
namespace {

// Many formulas can share one huge subterm, so only this much of each is searched for names.
constexpr uint32_t kMostNamedTerms = 1024;
// Breaking k symmetries takes k passes. Past this many visits to a name, the remaining ties keep the input's order.
constexpr uint64_t kLeastRefinementWork = 400'000;
constexpr uint64_t kLeastRefinementPasses = 8;

bool is_named_by_symbol(Kind kind) {
  return kind == Kind::Apply || kind == Kind::Construct || kind == Kind::Field || kind == Kind::Test;
}

class CanonicalOrder {
 public:
  CanonicalOrder(const TermStore& terms, Budget& budget, std::vector<Assertion>& assertions)
      : terms_(terms), budget_(budget), assertions_(assertions) {}

  void run() {
    items_.reserve(assertions_.size());
    for (const Assertion& assertion : assertions_) {
      const Shape shape = shape_of(assertion.formula);
      const uint64_t marks = 2 * static_cast<uint64_t>(assertion.is_goal) + static_cast<uint64_t>(assertion.tracked);
      items_.push_back({assertion, shape.size, hash_step(shape.hash, marks)});
    }
    const auto place = [](const Item& item) { return std::tuple(item.assertion.is_goal, item.size, item.shape); };
    std::ranges::stable_sort(items_, {}, place);

    std::vector<Item*> tied;
    for (size_t i = 0; i < items_.size(); ++i) {
      const auto is_like = [&](size_t other) {
        return other < items_.size() && items_[other].shape == items_[i].shape;
      };
      if (is_like(i - 1) || is_like(i + 1)) tied.push_back(&items_[i]);
    }
    if (!tied.empty()) {
      for (Item* item : tied) list_names(*item);
      for (const Item& item : items_) {
        if (!item.is_tied) fix_names_of(item.assertion.formula);
      }
      break_ties(std::move(tied));
      std::ranges::stable_sort(items_, {}, [&](const Item& item) { return std::pair(place(item), item.rank); });
    }
    for (size_t i = 0; i < items_.size(); ++i) assertions_[i] = items_[i].assertion;
  }

 private:
  struct Shape {
    uint64_t hash = 0;
    uint32_t size = 0;  // as a tree, saturating
  };
  struct Item {
    Assertion assertion;
    uint32_t size;
    uint64_t shape;
    bool is_tied = false;
    uint64_t pattern = 0;  // the shape, and which of its names are equal
    uint64_t key = 0;      // the pattern, and the colours of its names
    uint32_t rank = 0;
    std::vector<uint32_t> names{};  // in the order of their first occurrences
  };
  // A symbol or a sort of a tied formula.
  struct Name {
    uint64_t colour = 0;
    uint64_t surroundings = 0;
    bool is_fixed = false;
    const Item* last_item = nullptr;
    uint32_t position = 0;  // in that item
  };

  [[nodiscard]] uint64_t operator_hash(Term term) const {
    const Kind kind = terms_.kind(term);
    const uint64_t hash = hash_step(static_cast<uint64_t>(kind) + 1, pair_key(terms_.arity(term), 0)) +
                          static_cast<uint64_t>(terms_.kind(terms_.sort(term)));
    if (kind == Kind::Numeral || kind == Kind::Bits) return hash_step(hash, terms_.value(term).hash());
    if (is_named_by_symbol(kind)) return hash_step(hash, terms_.info(terms_.symbol(term)).position);
    if (!terms_.is_binder(term)) return hash_step(hash, terms_.payload(term));
    return hash_step(hash, pair_key(terms_.binder(term).sorts.size(), terms_.binder(term).weight));
  }

  Shape shape_of(Term formula) {
    walk(
        terms_, formula, [&](Term term) { return shapes_.get(term).size == 0; },
        [&](Term term) {
          budget_.charge();
          uint64_t hash = operator_hash(term);
          uint64_t size = 1;
          for (const Term arg : terms_.args(term)) {
            const Shape part = shapes_.get(arg);
            hash = hash_step(hash, part.hash);
            size += part.size;
          }
          shapes_[term] = {hash, static_cast<uint32_t>(std::min<uint64_t>(size, UINT32_MAX))};
        });
    return shapes_.get(formula);
  }

  // Calls `visit` with a key for each name in the term's own operator.
  template <class Visit>
  void for_each_name(Term term, Visit&& visit) const {
    if (is_named_by_symbol(terms_.kind(term))) visit(pair_key(0, terms_.payload(term)));
    const Sort sort = terms_.sort(term);
    if (sort != kBool && !is_numeric(sort)) visit(pair_key(1, sort.id));
  }

  void list_names(Item& item) {
    item.is_tied = true;
    item.pattern = item.shape;
    seen_.clear();
    uint32_t entered = 0;
    uint32_t left = 0;
    const auto note = [&](uint64_t key) {
      const auto [entry, is_new] = name_indices_.try_emplace(key, names_.size());
      if (is_new) names_.emplace_back();
      Name& name = names_[entry->second];
      if (name.last_item != &item) {
        name.last_item = &item;
        name.position = item.names.size();
        item.names.push_back(entry->second);
      }
      item.pattern = hash_step(item.pattern, name.position);
    };
    walk(
        terms_, item.assertion.formula,
        [&](Term term) { return entered < kMostNamedTerms && seen_.insert(term) && ++entered > 0; },
        [&](Term term) {
          budget_.charge(2);
          for_each_name(term, note);
          for (const Term arg : terms_.args(term)) {
            item.pattern = hash_step(item.pattern, seen_.contains(arg) ? visit_numbers_.get(arg) : 0);
          }
          visit_numbers_[term] = ++left;
        });
  }

  void fix(Name& name) {
    if (!name.is_fixed) name.colour = hash_step(1, ++fixed_count_);
    name.is_fixed = true;
  }

  void fix_names_of(Term formula) {
    walk(
        terms_, formula, [&](Term term) { return fixed_terms_.insert(term); },
        [&](Term term) {
          budget_.charge();
          for_each_name(term, [&](uint64_t key) {
            if (const auto found = name_indices_.find(key); found != name_indices_.end()) fix(names_[found->second]);
          });
        });
  }

  void settle(Item& item) {
    item.is_tied = false;
    item.rank = ++settled_count_;
    for (const uint32_t name : item.names) fix(names_[name]);
  }

  // Sorts by key, and returns the number of names visited.
  uint64_t compute_keys(std::vector<Item*>& tied) {
    uint64_t visits = 0;
    for (Item* item : tied) {
      item->key = item->pattern;
      for (const uint32_t name : item->names) item->key = hash_step(item->key, names_[name].colour);
      visits += 4 + item->names.size();
    }
    budget_.charge(visits / 2);
    std::ranges::stable_sort(tied, {}, &Item::key);
    return visits;
  }

  void refine_colours(const std::vector<Item*>& tied) {
    for (const Item* item : tied) {
      for (size_t i = 0; i < item->names.size(); ++i) names_[item->names[i]].surroundings += hash_step(item->key, i);
    }
    for (const Item* item : tied) {
      for (const uint32_t index : item->names) {
        Name& name = names_[index];
        if (!name.is_fixed && name.surroundings != 0) name.colour = hash_step(name.colour, name.surroundings);
        name.surroundings = 0;
      }
    }
  }

  void break_ties(std::vector<Item*> tied) {
    size_t classes_before = 0;
    uint64_t work = 0;
    for (uint64_t pass = 1; !tied.empty(); ++pass) {
      work += compute_keys(tied);
      const bool gives_up = work > kLeastRefinementWork && pass > kLeastRefinementPasses;
      size_t classes = 0;
      for (size_t i = 0; i < tied.size(); ++i) {
        const bool is_first = i == 0 || tied[i - 1]->key != tied[i]->key;
        const bool is_last = i + 1 == tied.size() || tied[i + 1]->key != tied[i]->key;
        classes += static_cast<size_t>(is_first);
        if (gives_up || (is_first && is_last)) settle(*tied[i]);
      }
      if (std::erase_if(tied, [](const Item* item) { return !item->is_tied; }) > 0) {
        classes_before = 0;
      } else if (classes > classes_before) {
        classes_before = classes;
        refine_colours(tied);
      } else {
        classes_before = 0;
        settle(*tied.front());
        tied.erase(tied.begin());
      }
    }
  }

  const TermStore& terms_;
  Budget& budget_;
  std::vector<Assertion>& assertions_;
  std::vector<Item> items_;
  TermMap<Shape> shapes_;
  HashMap<uint64_t, uint32_t> name_indices_;
  std::vector<Name> names_;
  TermSet seen_;
  TermMap<uint32_t> visit_numbers_;
  TermSet fixed_terms_;
  uint64_t fixed_count_ = 0;
  uint32_t settled_count_ = 0;
};

}  // namespace

void sort_canonically(const TermStore& terms, Budget& budget, std::vector<Assertion>& assertions) {
  if (assertions.size() > 1) CanonicalOrder(terms, budget, assertions).run();
}

}  // namespace herbrand
