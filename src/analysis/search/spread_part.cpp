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
      scratch_(2 * words_) {
  for (StateId id = first_; id < end(); ++id) {
    std::size_t slot = home_of(key(id));
    while (slots_[slot] != 0) slot = slot + 1 == slots_.size() ? 0 : slot + 1;
    slots_[slot] = id + 1;
  }
}

std::optional<StateId> SpreadGraph::Part::find(const KeyWord* wanted) const {
  for (std::size_t slot = home_of(wanted); slots_[slot] != 0;
       slot = slot + 1 == slots_.size() ? 0 : slot + 1) {
    const KeyWord* held = key(slots_[slot] - 1);
    if (*held == *wanted && std::equal(held + 1, held + words_, wanted + 1)) return slots_[slot] - 1;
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
      __builtin_prefetch(&slots_[home_of(&mail[at + 2 * ahead])]);
      if (const StateId held = slots_[home_of(&mail[at + ahead])]) __builtin_prefetch(key(held - 1));
    }
    const StateId id = find(&mail[at]).value();
    if (hear(id, mail[at + words_])) next_front.push_back(id);
  }
}

}  // namespace gdlz
