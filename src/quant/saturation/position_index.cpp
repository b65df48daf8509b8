#include "quant/saturation/position_index.hpp"

namespace herbrand::saturation {
namespace {

// An argument of an earlier sample; the term itself is sample 0.
struct Sample {
  uint8_t parent;
  uint8_t argument;
};

constexpr std::array<Sample, 16> kSamples{{
    {0, 0},
    {0, 1},
    {0, 2},
    {1, 0},
    {1, 1},
    {2, 0},
    {2, 1},
    {4, 0},
    {0, 3},
    {3, 0},
    {3, 1},
    {4, 1},
    {5, 0},
    {6, 0},
    {7, 0},
    {8, 0},
}};

}  // namespace

PositionIndex::Fingerprint PositionIndex::fingerprint_of(Flat term) {
  Fingerprint fingerprint;
  // Null where the term has no such position, and a variable at or below one.
  std::array<Flat, kSamples.size() + 1> parts{term};
  for (size_t i = 0; i < kSamples.size(); ++i) {
    Flat part = parts[kSamples[i].parent];
    if (part != nullptr && !part->is_variable()) {
      const Flat end = after(part++);
      for (uint32_t skipped = 0; skipped < kSamples[i].argument && part != end; ++skipped) part = after(part);
      if (part == end) part = nullptr;
    }
    parts[i + 1] = part;
    if (part != nullptr && part->is_variable()) continue;
    const uint32_t shift = 8 * (i % 8);
    fingerprint.known[i / 8] |= uint64_t{0xFF} << shift;
    if (part != nullptr) fingerprint.symbols[i / 8] |= uint64_t{1 + number_of(part->head()) % 255} << shift;
  }
  return fingerprint;
}

void PositionIndex::insert(Head head, const Position& position) {
  budget_.charge(8);
  Bucket& bucket = buckets_[head];
  bucket.fingerprints.push_back(fingerprint_of(position.term));
  bucket.positions.push_back(position);
}

void PositionIndex::find(Head head, Flat query, Wanted wanted, std::vector<Position>& found) {
  const auto entry = buckets_.find(head);
  if (entry == buckets_.end()) return;
  auto& [fingerprints, positions] = entry.value();
  const Fingerprint own = fingerprint_of(query);
  const uint64_t needs_symbols = wanted == Wanted::Instances ? UINT64_MAX : 0;
  const size_t before = found.size();
  for (size_t i = 0; i < fingerprints.size();) {
    const Fingerprint& other = fingerprints[i];
    const auto clashes = [&](size_t word) {
      const uint64_t differences = (own.symbols[word] ^ other.symbols[word]) & other.known[word];
      return (differences | (needs_symbols & ~other.known[word])) & own.known[word];
    };
    if ((clashes(0) | clashes(1)) != 0) {
      ++i;
    } else if (positions[i].clause->is_active) {
      found.push_back(positions[i++]);
    } else {
      fingerprints[i] = fingerprints.back();
      positions[i] = positions.back();
      fingerprints.pop_back();
      positions.pop_back();
    }
  }
  budget_.charge(6 + fingerprints.size() / 10 + found.size() - before);
}

}  // namespace herbrand::saturation
