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
  std::uint64_t hash_of(const KeyWord* key) const { return KeySet::hash(key, words_); }
  std::size_t home_of(std::uint64_t hash) const {
    return static_cast<std::size_t>(__uint128_t{hash} * slots_.size() >> word_bits);
  }
  std::size_t slot_after(std::size_t slot) const { return slot + 1 == slots_.size() ? 0 : slot + 1; }
  // From a slot on, the first that is empty or has the tag of this hash.
  std::size_t candidate(std::size_t slot, std::uint64_t hash) const {
    while (slots_[slot] != 0 && (slots_[slot] & ~id_mask_) != tag_of(hash)) slot = slot_after(slot);
    return slot;
  }
  StateId tag_of(std::uint64_t hash) const {
    return std::rotr(static_cast<StateId>(hash), CHAR_BIT) & ~id_mask_;
  }
  StateId id_in(std::size_t slot) const { return (slots_[slot] & id_mask_) - 1; }

  const Packing& packing_;
  Engine& engine_;
  std::size_t words_;
  bool is_dense_;
  KeyList keys_;
  StateId first_;
  // An open hash table of ids plus 1. The bits that an id leaves over hold a tag from the hash, so that few
  // other keys are read.
  std::vector<StateId> slots_;
  StateId id_mask_;
  std::size_t batch_size_ = 1;
  RowList batch_;
  std::vector<KeyWord> scratch_;
};

}  // namespace gdlz
