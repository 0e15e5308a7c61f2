#include "gdlz/analysis/search/shard.hpp"

namespace gdlz {
namespace {

constexpr std::uint64_t long_run = std::uint64_t{1} << 14U;

// A key's last word is its most significant.
int compare_keys(const KeyWord* a, const KeyWord* b, std::size_t words) {
  while (words > 1 && a[words - 1] == b[words - 1]) --words;
  return static_cast<int>(a[words - 1] > b[words - 1]) - static_cast<int>(a[words - 1] < b[words - 1]);
}

}  // namespace

Shard::Shard(const Packing& packing, std::size_t number, std::size_t shards, const Budget& budget)
    : Worker(number, shards, budget),
      packing_(packing),
      words_(packing.words()),
      seen_(packing),
      scratch_(3 * words_) {}

std::size_t Shard::bytes() const {
  return (keys_.size() + layers.size() / 2) * sizeof(KeyWord) + seen_.bytes() + buffer_bytes();
}

void Shard::add(const KeyWord* key, std::uint64_t hash) {
  if (!seen_.insert(key, hash)) return;
  for (std::size_t i = 0; i < words_; ++i) keys_.push_back(key[i]);
}

const RowList& Shard::unpack(std::size_t from, std::size_t to) {
  batch_.truncate(0);
  for (std::size_t number = from; number < std::min(to, from + batch_size); ++number)
    packing_.unpack(key(number), batch_);
  return batch_;
}

void Shard::file_batch(Engine& /*engine*/) {
  // Once a state does not fit, the rest of the layer is only measured, so that keys change once.
  const bool fits = !needs.any() && (words_ == 1   ? file_batch_of<1>()
                                     : words_ == 2 ? file_batch_of<2>()
                                                   : file_batch_of<0>());
  for (std::size_t row = 0; !fits && row < expansion_.rows.size(); ++row)
    packing_.note(expansion_.rows[row], needs);
  cursor += batch_.size();
  check_budget();
}

// `Words` is 0 for keys whose width is not known at compile time.
template <std::size_t Words>
bool Shard::file_batch_of() {
  const std::size_t words = Words != 0 ? Words : words_;
  KeyWord* source_key = scratch_.data() + 2 * words;
  for (std::size_t source = 0; source < batch_.size(); ++source) {
    std::copy_n(key(cursor + source), words, source_key);
    bool descends = expansion_.sources[source].terminal;
    bool ascends = descends;
    counts.terminal += descends ? 1U : 0U;
    const auto file = [&](const KeyWord* first, const KeyWord* stride, std::uint64_t count) {
      const int order = compare_keys(first, source_key, words);
      descends |= order < 0;
      ascends |= order > 0;
      counts.transitions += count;
      seen_.is_dense() ? mark_run(*first, *stride, count) : post_run<Words>(first, stride, count);
    };
    for (const Expansion::Run& run : expansion_.runs_of(source)) {
      if (!packing_.keys_of(expansion_, run, scratch_.data(), file)) return false;
    }
    counts.descends &= descends;
    counts.ascends &= ascends;
  }
  insert_all<Words>(outbox(number()).keys);
  return true;
}

inline void Shard::mark_run(KeyWord key, KeyWord stride, std::uint64_t count) {
  const KeyWord* bitmap = seen_.bitmap();
  if (stride == 0) count = 1;
  for (KeyWord bit = key & ~Packing::marker; count > 0; --count, bit += stride) {
    if ((bitmap[bit / word_bits] >> (bit % word_bits) & 1U) != 0) [[likely]]
      continue;
    key = bit | Packing::marker;
    seen_.mark(bit);
    const std::size_t to = owner_by(owning_hash(&key, 1, true));
    (to == number() ? keys_ : outbox(to).keys).push_back(key);
    if (count % long_run == 0) check_budget();
  }
}

template <std::size_t Words>
void Shard::post_run(const KeyWord* first, const KeyWord* stride, std::uint64_t count) {
  const std::size_t words = Words != 0 ? Words : words_;
  if (count > long_run && std::all_of(stride, stride + words, [](KeyWord word) { return word == 0; }))
    count = 1;
  KeyWord* key = scratch_.data();
  std::copy_n(first, first == key ? 0 : words, key);
  for (; count > 0; --count) {
    KeyList& keys = outbox(is_alone() ? 0 : owner_by(KeySet::hash(key, words))).keys;
    for (std::size_t i = 0; i < words; ++i) {
      keys.push_back(key[i]);
      key[i] += stride[i];
    }
    if (count % long_run != 0) continue;
    insert_all<Words>(outbox(number()).keys);
    check_budget();
  }
}

template <std::size_t Words>
void Shard::insert_all(KeyList& keys) {
  const std::size_t words = Words != 0 ? Words : words_;
  constexpr std::size_t ahead = 32;
  std::array<std::uint64_t, ahead> hashes;  // NOLINT(*-member-init): each is written before it is read
  const std::size_t count = keys.size() / words;
  for (std::size_t i = 0; i < count + ahead && count > 0; ++i) {
    if (i >= ahead) add(keys.data() + (i - ahead) * words, hashes[i % ahead]);
    if (i >= count) {
      i = std::max(i, ahead - 1);
      continue;
    }
    hashes[i % ahead] = KeySet::hash(keys.data() + i * words, words);
    if (!seen_.is_dense()) seen_.prefetch(hashes[i % ahead]);
  }
  keys.clear();
}

void Shard::receive(Mail& mail) {
  KeyList& keys = mail.keys;
  if (!seen_.is_dense()) return words_ == 1 ? insert_all<1>(keys) : insert_all<0>(keys);
  for (const KeyWord key : std::span(keys.data(), keys.size())) {
    if (seen_.holds(key & ~Packing::marker)) continue;
    seen_.mark(key & ~Packing::marker);
    keys_.push_back(key);
  }
  keys.clear();
}

}  // namespace gdlz
