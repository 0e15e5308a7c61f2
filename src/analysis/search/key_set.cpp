#include "gdlz/analysis/search/key_set.hpp"

#include <sys/mman.h>

#include "gdlz/kernel/base/memory.hpp"

namespace gdlz {
namespace {

constexpr std::size_t most_dense_bits = 30;
constexpr std::size_t least_slots = 1024;

}  // namespace

KeySet::KeySet(const Packing& packing, std::size_t expected)
    : words_(packing.words()), dense_(words_ == 1 && packing.bits() <= most_dense_bits) {
  allocate(dense_ ? std::size_t{1} << packing.bits()
                  : std::bit_ceil(std::max(least_slots, 2 * expected + 2)));
  if (!dense_ && expected > 0) require_memory(bytes());
}

void KeySet::Unmap::operator()(KeyWord* data) const { munmap(data, bytes); }

std::size_t KeySet::bytes() const {
  constexpr std::size_t page = 4096;
  return dense_ ? std::min(data_.get_deleter().bytes, page * (size_ + 1)) : data_.get_deleter().bytes;
}

void KeySet::allocate(std::size_t positions) {
  const std::size_t bytes = sizeof(KeyWord) * (dense_ ? words_for(positions) : positions * words_);
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (!dense_) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  data_ = {static_cast<KeyWord*>(memory), Unmap{bytes}};
  positions_ = positions;
  shift_ = static_cast<unsigned>(std::countl_zero(positions) + 1) % word_bits;
}

void KeySet::put(const KeyWord* key, std::size_t position) {
  if (dense_) return mark(position);
  ++size_;
  std::copy_n(key, words_, data_.get() + position * words_);
  if (2 * size_ <= positions_) return;
  grow();
}

// Slots follow the hash's top bits, so the old table is read and the new one written in order. Each part that
// has been read is given back at once, and the two tables are never in memory together.
void KeySet::grow() {
  constexpr std::size_t part_words = std::size_t{1} << 18U;
  const auto old = std::move(data_);
  const std::size_t old_words = positions_ * words_;
  allocate(2 * positions_);
  for (std::size_t at = 0, given_back = 0; at < old_words; at += words_) {
    const KeyWord* held = old.get() + at;
    if (held[words_ - 1] != 0) std::copy_n(held, words_, data_.get() + position(held, hash(held)) * words_);
    if (at < given_back + part_words) continue;
    madvise(old.get() + std::exchange(given_back, given_back + part_words), part_words * sizeof(KeyWord),
            MADV_DONTNEED);
    require_memory(0);
  }
}

}  // namespace gdlz
