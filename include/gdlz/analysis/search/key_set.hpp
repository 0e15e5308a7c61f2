#pragma once

#include "gdlz/analysis/search/packing.hpp"
#include "gdlz/analysis/search/pages.hpp"

namespace gdlz {

// A bitmap when keys are narrow, and otherwise an open hash table that holds the keys themselves.
class KeySet {
 public:
  explicit KeySet(const Packing& packing, std::size_t expected = 0);

  static bool is_dense_for(const Packing& packing);
  bool is_dense() const { return dense_; }
  // Every key has a position below this.
  std::size_t positions() const { return positions_; }
  std::size_t bytes() const;

  static std::uint64_t hash(const KeyWord* key, std::size_t words) {
    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < words; ++i) {
      const __uint128_t product = __uint128_t{hash ^ key[i]} * 0x9E3779B97F4A7C15U;
      hash = static_cast<std::uint64_t>(product >> 64U) ^ static_cast<std::uint64_t>(product);
    }
    return (hash ^ hash >> 32U) * 0xD6E8FEB86659FD93U;
  }
  std::uint64_t hash(const KeyWord* key) const { return hash(key, words_); }

  // For a dense set: bit `key & ~Packing::marker`.
  KeyWord* bitmap() const { return pages_.data(); }
  void mark(KeyWord bit) {
    pages_.data()[bit / word_bits] |= KeyWord{1} << (bit % word_bits);
    ++size_;
  }

  void prefetch(std::uint64_t hash) const { __builtin_prefetch(pages_.data() + (hash >> shift_) * words_); }
  // Where the key is, or would go.
  std::size_t position(const KeyWord* key, std::uint64_t hash) const {
    if (dense_) return *key & ~Packing::marker;
    const KeyWord last = key[words_ - 1];
    for (std::size_t slot = hash >> shift_;; slot = (slot + 1) & (positions_ - 1)) {
      const KeyWord* held = pages_.data() + slot * words_;
      if (held[words_ - 1] == 0 || (held[words_ - 1] == last && is_same_before_last(key, held))) return slot;
    }
  }
  bool holds(std::size_t position) const {
    return (dense_ ? pages_.data()[position / word_bits] >> (position % word_bits) & 1U
                   : pages_.data()[(position + 1) * words_ - 1]) != 0;
  }
  // True if the key is new.
  bool insert(const KeyWord* key, std::uint64_t hash) {
    const std::size_t at = position(key, hash);
    if (holds(at)) return false;
    put(key, at);
    return true;
  }

 private:
  bool is_same_before_last(const KeyWord* a, const KeyWord* b) const {
    KeyWord difference = 0;
    for (std::size_t i = 0; i + 1 < words_; ++i) difference |= a[i] ^ b[i];
    return difference == 0;
  }
  void allocate(std::size_t positions);
  void grow();
  void put(const KeyWord* key, std::size_t position);

  std::size_t words_;
  bool dense_;
  std::size_t positions_ = 0;
  unsigned shift_ = 0;
  std::size_t size_ = 0;
  Pages pages_;
};

}  // namespace gdlz
