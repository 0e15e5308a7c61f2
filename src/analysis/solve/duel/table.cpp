#include "table.hpp"

#include "gdlz/kernel/base/memory.hpp"

namespace gdlz::duel {

namespace {

constexpr std::size_t line_words = 8;
constexpr std::size_t first_bytes = std::size_t{1} << 18U;
constexpr std::size_t growth = 4;
constexpr unsigned work_shift = 2 * score_bits;

// Never zero, which marks an empty entry.
Bits data_of(Bounds bounds, Bits work_class) {
  constexpr Bits mask = (Bits{1} << score_bits) - 1;
  return (static_cast<Bits>(bounds.lower) & mask) | (static_cast<Bits>(bounds.upper) & mask) << score_bits |
         work_class << work_shift;
}

// Probes are random, so huge pages spare most misses of the address cache. None if there is no room.
Pages pages_for_table(std::size_t bytes) {
  try {
    return has_memory(bytes) ? Pages(bytes, true) : Pages();
  } catch (const std::bad_alloc&) {
    return {};
  }
}

}  // namespace

Table::Table(std::size_t width, std::uint64_t most_bytes)
    : width_(width),
      bucket_words_((2 * (1 + width) + line_words) / line_words * line_words),
      entries_((bucket_words_ - 1) / (1 + width)),
      most_buckets_(std::max<std::size_t>(1, most_bytes / (bucket_words_ * sizeof(Bits)))),
      buckets_(std::min(most_buckets_, first_bytes / (bucket_words_ * sizeof(Bits)) + 1)),
      words_(pages_for_table(buckets_ * bucket_words_ * sizeof(Bits))) {
  if (words_.bytes() == 0) throw MemoryCapReached();
}

bool Table::store(const Bits* key, std::uint64_t hash, Bounds bounds, std::uint64_t work) {
  Bits* bucket = bucket_of(hash);
  Bits version = read(bucket[0]);
  // What another thread's write keeps out is merely forgotten.
  if (version % 2 != 0 || !std::atomic_ref(bucket[0]).compare_exchange_strong(version, version + 1))
    return false;
  const auto write = [](Bits& word, Bits value) {
    std::atomic_ref(word).store(value, std::memory_order_release);
  };
  auto work_class = static_cast<Bits>(std::bit_width(work | 1U));
  Bits* chosen = bucket + 1;
  bool is_new = true;
  for (std::size_t i = 0; i < entries_ && is_new; ++i) {
    Bits* entry = bucket + 1 + i * (1 + width_);
    is_new = entry[0] == 0 || !has_key(entry, key);
    if (!is_new || entry[0] >> work_shift < chosen[0] >> work_shift) chosen = entry;
  }
  if (is_new) {
    for (std::size_t i = 0; i < width_; ++i) write(chosen[1 + i], key[i]);
  } else {
    bounds.narrow(bounds_in(chosen[0]));
    work_class = std::max(work_class, chosen[0] >> work_shift);
  }
  write(chosen[0], data_of(bounds, work_class));
  write(bucket[0], version + 2);
  return is_new;
}

// Most entries took little work, so a table that has left the cache is better overfilled than grown.
std::uint64_t Table::room() const {
  constexpr std::size_t cached_words = std::size_t{1} << 20U;
  if (buckets_ == most_buckets_) return std::numeric_limits<std::uint64_t>::max();
  return buckets_ * bucket_words_ < cached_words ? buckets_ * entries_ / 2 : buckets_ * entries_ * 2;
}

void Table::grow() {
  const std::size_t wanted = std::min(most_buckets_, growth * buckets_);
  Pages old = pages_for_table(wanted * bucket_words_ * sizeof(Bits));
  if (old.bytes() == 0) {
    most_buckets_ = buckets_;
    return;
  }
  std::swap(old, words_);
  const std::size_t old_buckets = std::exchange(buckets_, wanted);
  for (std::size_t bucket = 0; bucket < old_buckets; ++bucket) {
    for (std::size_t i = 0; i < entries_; ++i) {
      const Bits* entry = old.data() + bucket * bucket_words_ + 1 + i * (1 + width_);
      if (entry[0] == 0) continue;
      store(entry + 1, hash_of_key(entry + 1, width_), bounds_in(entry[0]),
            Bits{1} << ((entry[0] >> work_shift) - 1));
    }
  }
}

}  // namespace gdlz::duel
