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

  SweepCounts& operator+=(const SweepCounts& more) {
    return *this = {transitions + more.transitions, terminal + more.terminal, descends && more.descends,
                    ascends && more.ascends};
  }
  void write(Parcel& parcel) const {
    for (const std::uint64_t word : {transitions, terminal, std::uint64_t{descends}, std::uint64_t{ascends}})
      parcel.put(word);
  }
  static SweepCounts read(Parcel& parcel) {
    return {parcel.take(), parcel.take(), parcel.take() != 0, parcel.take() != 0};
  }
};

// A worker of a Sweep. It keeps all its states, in the order of their distance from the start.
class Shard final : public Worker {
 public:
  static constexpr std::size_t batch_size = 512;

  Shard(const Packing& packing, std::size_t number, std::size_t shards, const Budget& budget);

  std::size_t size() const { return keys_.size() / words_; }
  std::size_t bytes() const;
  const KeyWord* key(std::size_t number) const { return keys_.data() + number * words_; }
  // What decides the owner of a key. In a bitmap, neighbouring keys stay together, so fewer are found twice
  // and runs of successors keep their pattern.
  static std::uint64_t owning_hash(const KeyWord* key, std::size_t words, bool is_dense) {
    const KeyWord block = *key >> 9U;
    return is_dense ? KeySet::hash(&block, 1) : KeySet::hash(key, words);
  }
  // Puts a key into the mail for its owner.
  void post(const KeyWord* key) {
    outbox(owner_by(owning_hash(key, words_, seen_.is_dense()))).keys.append({key, words_});
  }
  KeyList release_keys() { return std::move(keys_); }

  // The states from `layers[d]` up to `layers[d + 1]` lie at distance d; later ones are being found.
  std::vector<std::uint32_t> layers{0};
  std::size_t cursor = 0;
  SweepCounts counts;

  bool is_open() const override { return cursor < layers.back(); }
  void receive(Mail& mail) override;
  // The states from one number up to another, or a batch of them.
  const RowList& unpack(std::size_t from, std::size_t to);

 private:
  void add(const KeyWord* key, std::uint64_t hash);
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
