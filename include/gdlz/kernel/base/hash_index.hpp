#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace gdlz {

inline std::uint32_t hash_of(std::uint32_t seed, std::span<const std::uint32_t> numbers) {
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15U;
  std::uint64_t hash = (seed + 1U) * golden;
  for (const std::uint32_t number : numbers) hash = (hash ^ hash >> 29U ^ number) * golden;
  return static_cast<std::uint32_t>(hash >> 32U);
}

// Finds things that their owner stores and numbers, by their hash.
class HashIndex {
 public:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  template <class IsSame>
  std::uint32_t find(std::uint32_t hash, const IsSame& is_same) const {
    for (std::size_t at = hash;; ++at) {
      const Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.number == none || (slot.hash == hash && is_same(slot.number))) return slot.number;
    }
  }

  void add(std::uint32_t hash, std::uint32_t number) {
    if (2 * ++size_ > slots_.size()) {
      std::vector<Slot> old(2 * slots_.size());
      old.swap(slots_);
      for (const Slot& slot : old) {
        if (slot.number != none) place(slot);
      }
    }
    place({hash, number});
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t number = none;
  };

  void place(const Slot& slot) {
    std::size_t at = slot.hash;
    while (slots_[at & (slots_.size() - 1)].number != none) ++at;
    slots_[at & (slots_.size() - 1)] = slot;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(8);
  std::size_t size_ = 0;
};

}  // namespace gdlz
