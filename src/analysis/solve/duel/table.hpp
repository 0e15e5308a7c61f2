#pragma once

#include <atomic>
#include <bit>

#include "gdlz/analysis/search/pages.hpp"
#include "positions.hpp"

namespace gdlz::duel {

// Bounds on scores, in a table of bounded size that threads share. It holds whole keys, so no two positions
// are ever confused. A bucket starts with a sequence lock, and each entry is its bounds and then its key.
class Table {
 public:
  Table(std::size_t width, std::uint64_t most_bytes);

  void prefetch(const Node& node) const { __builtin_prefetch(bucket_of(node.hash)); }
  Bounds find(const Node& node) const;
  // A full bucket drops the entry that took least work. Returns whether the key is new.
  bool store(const Bits* key, std::uint64_t hash, Bounds bounds, std::uint64_t work);

  // How many new keys make it worth growing. That is never, once it has its full size.
  std::uint64_t room() const;
  // While no thread uses it.
  void grow();

 private:
  static Bits read(const Bits& word) {
    return std::atomic_ref(const_cast<Bits&>(word)).load(std::memory_order_acquire);
  }
  static Bounds bounds_in(Bits data) {
    constexpr unsigned unused = 64 - score_bits;
    return {static_cast<Score>(static_cast<Word>(data << unused) >> unused),
            static_cast<Score>(static_cast<Word>(data << (unused - score_bits)) >> unused)};
  }
  Bits* bucket_of(std::uint64_t hash) const {
    return words_.data() + static_cast<std::size_t>(__uint128_t{hash} * buckets_ >> 64U) * bucket_words_;
  }
  bool has_key(const Bits* entry, const Bits* key) const {
    Bits difference = 0;
    for (std::size_t i = 0; i < width_; ++i) difference |= read(entry[1 + i]) ^ key[i];
    return difference == 0;
  }

  std::size_t width_;
  std::size_t bucket_words_;
  std::size_t entries_;  // in a bucket
  std::size_t most_buckets_;
  std::size_t buckets_;
  Pages words_;
};

inline Bounds Table::find(const Node& node) const {
  const Bits* bucket = bucket_of(node.hash);
  const Bits version = read(bucket[0]);
  for (std::size_t i = 0; i < entries_; ++i) {
    const Bits* entry = bucket + 1 + i * (1 + width_);
    if (!has_key(entry, node.key)) continue;
    const Bits data = read(entry[0]);
    return data != 0 && version % 2 == 0 && read(bucket[0]) == version ? bounds_in(data) : Bounds();
  }
  return {};
}

}  // namespace gdlz::duel
