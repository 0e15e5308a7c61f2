#pragma once

#include "gdlz/analysis/search/checkpoint.hpp"
#include "gdlz/analysis/search/crew.hpp"
#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/analysis/search/shard.hpp"

namespace gdlz {

// A breadth-first search that keeps packed states and no edges. On several ranks its calls are collective,
// and give all the same answer.
class Sweep {
 public:
  // Adds the numbers of the wanted states to `hits`. The engine is the calling thread's own.
  using Filter = std::function<void(const RowList& states, Engine& engine, std::vector<std::size_t>& hits)>;

  Sweep(const Space& space, const SearchOptions& options, const Sharing& sharing = {});

  // Goes on to the nearest layer that has a wanted state, or to the end. The path is the same for any
  // number of threads and ranks. A state that was reached before a limit is still looked at.
  std::optional<Path> find(const Filter& wanted);
  void finish() { find({}); }

  std::uint64_t states() const;
  SweepCounts counts() const;
  const Packing& packing() const { return *packing_; }
  // These two are about this rank's states. The second ends the search, and gives the keys of each thread.
  void for_each_key(const std::function<void(const KeyWord*)>& visit) const;
  std::vector<KeyList> release_keys();

 private:
  void start_shards();
  void close_layer();
  void expand_layer();
  std::optional<Path> scan_layer(const Filter& wanted);
  void repack(Packing wider);
  void save();
  void resume(Parcel& head);
  std::size_t bytes() const;
  std::size_t layer_size(std::size_t depth) const;  // on this rank
  // The least state of a layer that the filter wants.
  std::optional<State> least_in(std::size_t depth, const Filter& wanted);
  Path path_to(State state, std::size_t depth);
  [[noreturn]] void throw_located(const Error& error, std::size_t depth, const Filter& failing);

  const Space& space_;
  SearchOptions options_;
  Ranks& ranks_;
  Checkpoint checkpoint_;
  std::unique_ptr<Packing> packing_;
  Crew crew_;
  std::vector<Shard> shards_;
  std::size_t depth_ = 0;  // of the last closed layer
  bool scanned_ = false;
  SweepCounts counts_;  // of this rank
};

}  // namespace gdlz
