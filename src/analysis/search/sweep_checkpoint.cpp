// A Sweep's checkpoint has a section for each closed layer, of keys.
#include "gdlz/analysis/search/sweep.hpp"

namespace gdlz {

void Sweep::save() {
  if (!checkpoint_.is_kept()) return;
  Parcel head;
  head.put(depth_);
  counts().write(head);
  packing_->write(head);
  space_.write_numbers(head);
  const std::size_t words = packing_->words();
  checkpoint_.save(head, [&] {
    for (std::size_t depth = 0; depth <= depth_; ++depth) {
      auto shard = shards_.begin();
      std::size_t from = shard->layers[depth];
      checkpoint_.write_section([&](Parcel& piece) {
        while (from == shard->layers[depth + 1] && shard + 1 != shards_.end())
          from = (++shard)->layers[depth];
        const std::size_t keys =
            std::min(shard->layers[depth + 1] - from, Checkpoint::piece_words / words + 1);
        if (keys > 0) piece.put_words({shard->key(std::exchange(from, from + keys)), keys * words});
      });
    }
  });
}

void Sweep::resume(Parcel& head) {
  depth_ = head.take();
  const SweepCounts saved = SweepCounts::read(head);
  if (ranks_.is_first()) counts_ = saved;
  packing_->read(head);
  space_.read_numbers(head);
  start_shards();
  const std::size_t words = packing_->words();
  for (std::size_t depth = 0; depth <= depth_; ++depth) {
    checkpoint_.read_section([&](Parcel& piece) {
      const Parcel::Words keys = piece.is_spent() ? Parcel::Words() : piece.take_words();
      for (std::size_t at = 0; at + words <= keys.size(); at += words) shards_[0].post(&keys[at]);
      crew_.deliver(shards_, keys.size());
      options_.budget.check_memory(bytes());
    });
    close_layer();
  }
  checkpoint_.tell_of_resuming(depth_, states());
  options_.budget.check(states(), bytes());
}

}  // namespace gdlz
