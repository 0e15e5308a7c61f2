#pragma once

#include "gdlz/analysis/search/key_list.hpp"
#include "gdlz/analysis/search/key_set.hpp"

namespace gdlz {

struct SweepCounts {
  std::uint64_t transitions = 0;
  std::uint64_t terminal = 0;
  // Whether every state that is not terminal has a successor with a smaller key, or with a larger one.
  bool descends = true;
  bool ascends = true;
};

// The states whose hash falls to one worker, in the order of their distance from the start. Shards
// share nothing: they hand each other keys between rounds, as MPI ranks could.
class alignas(128) Shard {
 public:
  static constexpr std::size_t batch_size = 512;

  Shard(const Packing& packing, std::size_t number, std::size_t shards, const Budget& budget);

  std::size_t size() const { return keys_.size() / words_; }
  std::size_t bytes() const;
  const KeyWord* key(std::size_t number) const { return keys_.data() + number * words_; }
  // The number of the shard that a key belongs to.
  std::size_t owner_of(const KeyWord* key) const {
    return seen_.is_dense() ? owner_in_bitmap(*key) : owner_by(KeySet::hash(key, words_));
  }
  void add(const KeyWord* key, std::uint64_t hash);

  // The states from `layers[d]` up to `layers[d + 1]` lie at distance d; later ones are being found.
  std::vector<std::uint32_t> layers{0};
  std::size_t cursor = 0;
  SweepCounts counts;
  Packing::Needs needs;

  // Expands the open layer for a round: until it ends, or any shard has done enough or has full outboxes.
  void expand(Engine& engine, std::size_t most_states, std::atomic<bool>& round_is_over);
  void receive(Shard& sender);
  // The states from one number up to another, or a batch of them.
  const RowList& unpack(std::size_t from, std::size_t to);

 private:
  std::size_t owner_by(std::uint64_t hash) const {
    return ((hash >> 8U & 0xFFFFU) * outboxes_.size()) >> 16U;
  }
  // Neighbouring keys stay together, so fewer are found twice and runs of successors keep their pattern.
  std::size_t owner_in_bitmap(KeyWord key) const {
    const KeyWord block = key >> 9U;
    return owner_by(KeySet::hash(&block, 1));
  }

  bool file_batch();
  template <std::size_t Words>
  bool file_batch_of();
  void mark_run(KeyWord key, KeyWord stride, std::uint64_t count);
  template <std::size_t Words>
  void post_run(const KeyWord* first, const KeyWord* stride, std::uint64_t count);
  template <std::size_t Words>
  void insert_all(KeyList& keys);
  void check_growth() const;

  const Packing& packing_;
  std::size_t words_;
  std::size_t number_;
  const Budget& budget_;
  // A bitmap also marks the keys of other shards that were sent, so each is sent once.
  KeySet seen_;
  KeyList keys_;
  std::vector<KeyList> outboxes_;
  std::vector<KeyWord> scratch_;
  RowList batch_;
  Expansion expansion_;
};

}  // namespace gdlz
