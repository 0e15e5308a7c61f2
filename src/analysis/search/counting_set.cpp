#include "counting_set.hpp"

#include <array>

#include "gdlz/kernel/base/memory.hpp"

namespace gdlz {

void CountingSet::reset(Shape shape, std::size_t expected) {
  constexpr std::size_t fewest_slots = 16;
  shape_ = shape;
  size_ = taken_ = 0;
  has_overflowed_ = false;
  allocate(fewest_slots + 2 * expected);
}

// To clear pages is quicker than to get new ones, unless they are far too many.
void CountingSet::allocate(std::size_t slots) {
  constexpr std::size_t few_bytes = std::size_t{1} << 16U;
  const std::size_t words = slots * shape_.words();
  const std::size_t bytes = words * sizeof(KeyWord);
  slots_ = slots;
  if (bytes <= pages_.bytes() && pages_.bytes() <= std::max(few_bytes, 2 * bytes)) {
    std::fill_n(pages_.data(), words, 0);
    return;
  }
  pages_ = {};
  require_memory(bytes);
  pages_ = Pages(bytes, true);
}

// Slots follow the order of the hashes, so the old table is read, and given back, as the new one is written.
void CountingSet::grow(std::size_t entries) {
  constexpr std::size_t part_slots = std::size_t{1} << 18U;
  Pages old = std::exchange(pages_, Pages(2 * entries * shape_.words() * sizeof(KeyWord), true));
  const std::size_t old_slots = std::exchange(slots_, 2 * entries);
  const std::size_t words = shape_.words();
  size_ = 0;
  for (std::size_t first = 0; first < old_slots; first += part_slots) {
    const std::size_t end = std::min(old_slots, first + part_slots);
    KeyWord* const part = old.data() + first * words;
    KeyWord* kept = part;
    for (const KeyWord* held = part; held != old.data() + end * words; held += words) {
      const bool is_held = held[shape_.key_words - 1] != 0;
      for (std::size_t i = 0; i < words; ++i) kept[i] = held[i];
      kept += is_held ? words : 0;
    }
    add(part, static_cast<std::size_t>(kept - part) / words);
    if (end == old_slots) break;
    old.give_back(first * words, part_slots * words);
    require_memory(0);
  }
}

void CountingSet::take(KeyList& entries) {
  // Three quarters of the slots may be used. A long list goes in by parts, since many of its keys may be
  // known.
  const std::size_t count = entries.size() / shape_.words();
  for (std::size_t done = 0; done < count;) {
    const std::size_t part = std::min(count - done, slots_ / 8);
    if (size_ + part > slots_ - slots_ / 4) grow(slots_);
    add(entries.data() + done * shape_.words(), part);
    done += part;
  }
  taken_ += count;
  entries.clear();
}

bool CountingSet::contains(KeyWord key) const {
  std::size_t slot = home_of(&key, 1, slots_);
  while (pages_.data()[slot] != 0 && pages_.data()[slot] != key) slot = slot + 1 == slots_ ? 0 : slot + 1;
  return pages_.data()[slot] != 0;
}

void CountingSet::add(const KeyWord* entries, std::size_t count) {
  const auto has_shape = [this](std::size_t key_words, std::size_t count_words) {
    return shape_.key_words == key_words && shape_.count_words == count_words;
  };
  if (has_shape(1, 0)) return add_shaped<1, 0>(entries, count);
  if (has_shape(1, 1)) return add_shaped<1, 1>(entries, count);
  if (has_shape(2, 1)) return add_shaped<2, 1>(entries, count);
  add_shaped<0, 0>(entries, count);
}

// `KeyWords` is 0 for a shape that is not known at compile time.
template <std::size_t KeyWords, std::size_t CountWords>
void CountingSet::add_shaped(const KeyWord* entries, std::size_t count) {
  const std::size_t key_words = KeyWords != 0 ? KeyWords : shape_.key_words;
  const std::size_t words = KeyWords != 0 ? KeyWords + CountWords : shape_.words();
  const std::size_t slots = slots_;
  KeyWord* const table = pages_.data();
  const KeyWord* const end = table + slots * words;
  std::size_t added = 0;
  bool overflows = false;
  const auto insert = [&](const KeyWord* entry, KeyWord* held) {
    for (;; held = held + words == end ? table : held + words) {
      KeyWord difference = 0;
      for (std::size_t i = 0; i < key_words; ++i) difference |= held[i] ^ entry[i];
      // One branch for both cases, since which of them it is cannot be predicted.
      if (std::min(difference, held[key_words - 1]) == 0) break;
    }
    added += held[key_words - 1] == 0 ? 1 : 0;
    for (std::size_t i = 0; i < key_words; ++i) held[i] = entry[i];
    __uint128_t sum = 0;
    for (std::size_t i = key_words; i < words; ++i, sum >>= word_bits) {
      sum += __uint128_t{held[i]} + entry[i];
      held[i] = static_cast<KeyWord>(sum);
    }
    overflows |= sum != 0;
  };
  constexpr std::size_t ahead = 32;
  constexpr std::size_t words_in_a_line = 8;
  std::array<KeyWord*, ahead> homes;  // NOLINT(*-member-init): each is written before it is read
  const std::size_t lead = std::min(ahead, count);
  for (std::size_t i = 0; i < count + lead; ++i) {
    if (i >= lead) insert(entries + (i - lead) * words, homes[(i - lead) % ahead]);
    if (i >= count) continue;
    KeyWord* home = homes[i % ahead] = table + home_of(entries + i * words, key_words, slots) * words;
    __builtin_prefetch(home);
    if (words > 1) __builtin_prefetch(home + words_in_a_line - 1);
  }
  size_ += added;
  has_overflowed_ = has_overflowed_ || overflows;
}

}  // namespace gdlz
