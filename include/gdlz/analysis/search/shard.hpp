#pragma once

#include "gdlz/analysis/search/key_set.hpp"
#include "gdlz/analysis/search/worker.hpp"

namespace gdlz {

struct SweepCounts {
  std::uint64_t transitions = 0;
  std::uint64_t terminal = 0;
  // Whether every state that is not terminal has a successor with a smaller key, or with a larger one.
  bool descends = true;
  bool ascends = true;
};

// A worker of a Sweep. It keeps all its states, in the order of their distance from the start.
class Shard final : public Worker {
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

  bool is_open() const override { return cursor < layers.back(); }
  void receive(Mail& mail) override;
  // The states from one number up to another, or a batch of them.
  const RowList& unpack(std::size_t from, std::size_t to);

 private:
  // Neighbouring keys stay together, so fewer are found twice and runs of successors keep their pattern.
  std::size_t owner_in_bitmap(KeyWord key) const {
    const KeyWord block = key >> 9U;
    return owner_by(KeySet::hash(&block, 1));
  }

  void load_batch(std::size_t most) override {
    unpack(cursor, std::min<std::size_t>(layers.back(), cursor + most));
  }
  void file_batch(Engine& engine) override;
  template <std::size_t Words>
  bool file_batch_of();
  void mark_run(KeyWord key, KeyWord stride, std::uint64_t count);
  template <std::size_t Words>
  void post_run(const KeyWord* first, const KeyWord* stride, std::uint64_t count);
  template <std::size_t Words>
  void insert_all(KeyList& keys);
  void check_budget() const { check_growth(size(), bytes() + packing_.bytes()); }

  const Packing& packing_;
  std::size_t words_;
  // A bitmap also marks the keys of other shards that were sent, so each is sent once.
  KeySet seen_;
  KeyList keys_;
  std::vector<KeyWord> scratch_;
};

}  // namespace gdlz
