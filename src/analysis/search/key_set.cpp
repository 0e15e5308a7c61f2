#include "gdlz/analysis/search/key_set.hpp"

#include "gdlz/kernel/base/memory.hpp"

namespace gdlz {
namespace {

constexpr std::size_t most_dense_bits = 30;
constexpr std::size_t least_slots = 1024;

}  // namespace

KeySet::KeySet(const Packing& packing, std::size_t expected)
    : words_(packing.words()), dense_(is_dense_for(packing)) {
  allocate(dense_ ? std::size_t{1} << packing.bits()
                  : std::bit_ceil(std::max(least_slots, 2 * expected + 2)));
  if (!dense_ && expected > 0) require_memory(bytes());
}

bool KeySet::is_dense_for(const Packing& packing) {
  return packing.words() == 1 && packing.bits() <= most_dense_bits;
}

std::size_t KeySet::bytes() const {
  constexpr std::size_t page = 4096;
  return dense_ ? std::min(pages_.bytes(), page * (size_ + 1)) : pages_.bytes();
}

void KeySet::allocate(std::size_t positions) {
  pages_ = Pages(sizeof(KeyWord) * (dense_ ? words_for(positions) : positions * words_), !dense_);
  positions_ = positions;
  shift_ = static_cast<unsigned>(std::countl_zero(positions) + 1) % word_bits;
}

void KeySet::put(const KeyWord* key, std::size_t position) {
  if (dense_) return mark(position);
  ++size_;
  std::copy_n(key, words_, pages_.data() + position * words_);
  // A large table is let fill further, since then memory is what limits a search.
  constexpr std::size_t large = std::size_t{1} << 24U;
  if (size_ > (positions_ < large ? positions_ / 2 : positions_ - positions_ / 3)) grow();
}

// Slots follow the hash's top bits, so the old table is read and the new one written in order. Each part that
// has been read is given back at once, and the two tables are never in memory together.
void KeySet::grow() {
  constexpr std::size_t part_words = std::size_t{1} << 18U;
  Pages old = std::move(pages_);
  const std::size_t old_words = positions_ * words_;
  allocate(2 * positions_);
  for (std::size_t at = 0, given_back = 0; at < old_words; at += words_) {
    const KeyWord* held = old.data() + at;
    if (held[words_ - 1] != 0) std::copy_n(held, words_, pages_.data() + position(held, hash(held)) * words_);
    if (at < given_back + part_words) continue;
    old.give_back(std::exchange(given_back, given_back + part_words), part_words);
    require_memory(0);
  }
}

}  // namespace gdlz
