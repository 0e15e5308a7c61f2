#pragma once

#include "gdlz/analysis/search/shard.hpp"
#include "gdlz/analysis/search/spread_graph.hpp"

namespace gdlz {

// One thread's states of a SpreadGraph. They are the ones that it found, and have the ids from `first` on.
class alignas(128) SpreadGraph::Part {
 public:
  Part(const Packing& packing, KeyList keys, StateId first, Engine& engine, std::size_t workers);

  StateId first() const { return first_; }
  StateId end() const { return first_ + static_cast<StateId>(keys_.size() / words_); }
  const KeyWord* key(StateId id) const { return keys_.data() + (id - first_) * words_; }
  std::size_t owner_of(const KeyWord* key) const {
    return owner_by(Shard::owning_hash(key, words_, is_dense_), outboxes.size());
  }
  std::optional<StateId> find(const KeyWord* key) const;

  // Expands a batch from the start of these, and says how many that was.
  std::size_t expand(std::span<const StateId> states);
  // Sends the key of each successor in the batch to its owner, with a word.
  void post_successors(std::span<const StateId> batch, const WordFor& word_for);
  void hear_of_successors(Parcel::Words mail, const HearWord& hear);

  void receive(Mail& mail) {
    (*take)(*this, {mail.keys.data(), mail.keys.size()});
    mail.keys.clear();
  }

  Expansion expansion;
  Outboxes outboxes;
  // These belong to the wave at hand.
  const std::function<void(Part&, Parcel::Words)>* take = nullptr;
  std::span<const StateId> tellers;
  std::vector<StateId> next_front;
  std::vector<std::uint64_t> news;

 private:
  std::size_t home_of(const KeyWord* key) const {
    return static_cast<std::size_t>(__uint128_t{KeySet::hash(key, words_)} * slots_.size() >> word_bits);
  }

  const Packing& packing_;
  Engine& engine_;
  std::size_t words_;
  bool is_dense_;
  KeyList keys_;
  StateId first_;
  std::vector<StateId> slots_;  // an open hash table of ids plus 1
  std::size_t batch_size_ = 1;
  RowList batch_;
  std::vector<KeyWord> scratch_;
};

}  // namespace gdlz
