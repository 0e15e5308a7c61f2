#pragma once

#include "counting_set.hpp"
#include "gdlz/analysis/search/worker.hpp"

namespace gdlz {

// How the keys of the open layer and of the next are packed, for all takers alike.
struct CensusLayer {
  Packing from;
  Packing to;
  std::size_t count_words = 1;  // in the next layer
  bool is_repeat = false;       // the layer is being expanded again, into wider keys or counts
};

// Thrown for a game that a census cannot count.
struct NoCensus : Error {
  NoCensus() : Error("the game has no census") {}
};

// A worker of a census. It keeps its states of two layers, each with the number of paths that lead there.
class CensusTaker final : public Worker {
 public:
  CensusTaker(const Model& model, std::size_t number, std::size_t takers, const CensusLayer& layer,
              const Budget& budget);

  void post_initial_state();
  // These put what a checkpoint holds into the mail for its owners.
  void post_entries(Parcel::Words entries);
  void post_fingerprints(Parcel::Words fingerprints);
  void expect_fingerprints(std::size_t count) { fingerprints_.reset({}, count); }
  // Makes the next layer the open one.
  void step_on() { std::swap(open_, next_); }
  void begin_layer(std::size_t expected);
  bool is_open() const override { return cursor_ < open_.slots(); }
  void receive(Mail& mail) override;

  const CountingSet& next() const { return next_; }
  const CountingSet& fingerprints() const { return fingerprints_; }
  std::size_t states() const { return fingerprints_.size(); }
  std::size_t bytes() const;

  // These are about the open layer.
  std::uint64_t transitions = 0;
  std::uint64_t terminal = 0;
  Integer complete_paths() const;

  std::vector<bool> has_won;

 private:
  void load_batch(std::size_t most) override;
  void file_batch(Engine& engine) override;
  template <std::size_t KeyWords>
  void file_batch_of();
  void look_for_returns();
  void add_ending(View state, const KeyWord* count);
  void check_endings(Engine& engine);

  const Model& model_;
  const CensusLayer& layer_;
  CountingSet open_;
  CountingSet next_;
  // Equal states have equal fingerprints, so if none comes twice, no state is in two layers.
  CountingSet fingerprints_;
  std::size_t cursor_ = 0;
  std::size_t looked_at_ = 0;    // successors of this layer, for returns
  std::vector<KeyWord> counts_;  // of the batch, as wide as the next layer's
  std::vector<KeyWord> scratch_;
  RowList endings_;  // whose rewards are still to be checked
  std::vector<KeyWord> paths_;
};

}  // namespace gdlz
