#include "spread_part.hpp"

namespace gdlz {

SpreadGraph::Part::Part(const Packing& packing, KeyList keys, StateId first, Engine& engine,
                        std::size_t workers)
    : outboxes(workers),
      packing_(packing),
      engine_(engine),
      words_(packing.words()),
      is_dense_(KeySet::is_dense_for(packing)),
      keys_(std::move(keys)),
      first_(first),
      slots_(2 * std::size_t{end() - first} + 1),
      id_mask_(static_cast<StateId>(std::bit_ceil(std::uint64_t{end()} + 1) - 1)),
      scratch_(2 * words_) {
  for (StateId id = first_; id < end(); ++id) {
    const std::uint64_t hash = hash_of(key(id));
    std::size_t slot = home_of(hash);
    while (slots_[slot] != 0) slot = slot_after(slot);
    slots_[slot] = tag_of(hash) | (id + 1);
  }
}

std::optional<StateId> SpreadGraph::Part::find(const KeyWord* wanted) const {
  const std::uint64_t hash = hash_of(wanted);
  for (std::size_t slot = candidate(home_of(hash), hash); slots_[slot] != 0;
       slot = candidate(slot_after(slot), hash)) {
    const KeyWord* held = key(id_in(slot));
    if (*held == *wanted && std::equal(held + 1, held + words_, wanted + 1)) return id_in(slot);
  }
  return {};
}

std::size_t SpreadGraph::Part::expand(std::span<const StateId> states) {
  constexpr std::size_t few_successors = std::size_t{1} << 14U;
  batch_.truncate(0);
  for (const StateId id : states.first(std::min(states.size(), std::max(batch_size_, engine_.lanes()))))
    packing_.unpack(key(id), batch_);
  engine_.expand(batch_, expansion);
  std::size_t successors = batch_.size();
  for (const Expansion::Run& run : expansion.runs) successors += run.count;
  batch_size_ =
      std::min({few_successors * batch_.size() / successors, 2 * batch_size_ + 1, Shard::batch_size});
  return batch_.size();
}

void SpreadGraph::Part::post_successors(std::span<const StateId> batch, const WordFor& word_for) {
  for (std::size_t source = 0; source < batch.size(); ++source) {
    std::size_t move = 0;
    const auto post = [&](KeyWord* next, const KeyWord* stride, std::uint64_t count) {
      for (; count > 0; --count) {
        KeyWord* entry = outboxes[owner_of(next)].keys.add(words_ + 1);
        for (std::size_t i = 0; i < words_; ++i) entry[i] = std::exchange(next[i], next[i] + stride[i]);
        entry[words_] = word_for(batch[source], move++);
      }
    };
    for (const Expansion::Run& run : expansion.runs_of(source))
      packing_.keys_of(expansion, run, scratch_.data(), post);
  }
}

// A lookup reads a slot and then a key, so both are fetched ahead.
void SpreadGraph::Part::hear_of_successors(Parcel::Words mail, const HearWord& hear) {
  const std::size_t width = words_ + 1;
  const std::size_t ahead = 16 * width;
  for (std::size_t at = 0; at < mail.size(); at += width) {
    if (at + 2 * ahead < mail.size()) {
      __builtin_prefetch(&slots_[home_of(hash_of(&mail[at + 2 * ahead]))]);
      const std::uint64_t hash = hash_of(&mail[at + ahead]);
      if (const std::size_t slot = candidate(home_of(hash), hash); slots_[slot] != 0)
        __builtin_prefetch(key(id_in(slot)));
    }
    const StateId id = find(&mail[at]).value();
    if (hear(id, mail[at + words_])) next_front.push_back(id);
  }
}

}  // namespace gdlz
