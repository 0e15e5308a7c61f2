#pragma once

#include "gdlz/analysis/search/crew.hpp"
#include "gdlz/analysis/search/game_graph.hpp"

namespace gdlz {

// One rank's share of a graph: its states, and the edges that lead into them. Depth-first search cannot be
// spread, so its algorithms go in waves, in which states tell their neighbours what has become known of them.
class SpreadGraph final : public GameGraph {
 public:
  // Some of this rank's states, by the thread that owns them.
  using Front = std::vector<std::vector<StateId>>;
  // Appends what a state has to tell.
  using Say = std::function<void(StateId, std::vector<std::uint64_t>& news)>;
  // True puts the state into the next front. Only its own thread calls this for a state.
  using Hear = std::function<bool(StateId, std::size_t move, Parcel::Words news)>;

  SpreadGraph(const Path& prefix, const SearchOptions& options, const Sharing& sharing);
  ~SpreadGraph() override;

  Front front_of(const Wanted& wanted) const;
  void add_to(Front& front, StateId id) const;
  // The calls from here on are collective.
  bool is_empty(const Front& front) const;
  // One wave. Without `say`, the news is empty.
  Front tell_predecessors(const Front& tellers, const Hear& hear, const Say& say = {}) const;

  std::size_t transitions() const override { return transitions_; }
  std::optional<StateId> find(View state) const override;
  State state(StateId id) const override;
  Successors after(View state, const ValueOf& value_of) const override;
  void for_each_edge(const ValueOf& value_of,
                     const std::function<void(StateId, std::size_t, std::uint64_t)>& visit) const override;
  bool extend(Path& path, const Wanted& wanted, const Allowed& allowed) const override;
  std::vector<bool> live_states() const override;
  std::optional<Integer> count_paths(const std::vector<bool>& live) const override;
  std::optional<Path> path_to_a_cycle() const override;
  std::optional<std::uint64_t> grundy_value() const override;

 private:
  class Part;
  class Cycles;
  using WordFor = std::function<std::uint64_t(StateId, std::size_t move)>;
  using HearWord = std::function<bool(StateId, std::uint64_t)>;
  static constexpr std::uint32_t unreached = UINT32_MAX;

  // The edges are stored backwards, so this wave expands its states again.
  Front tell_successors(const Front& tellers, const WordFor& word_for, const HearWord& hear) const;
  Front wave(const Front& tellers,
             const std::function<std::size_t(Part&, std::span<const StateId>)>& send_some,
             const std::function<void(Part&, Parcel::Words)>& take) const;
  void count_moves();
  void add_edges();
  std::size_t member_for(StateId id) const;
  // The fewest moves from each state to a wanted one.
  std::vector<std::uint32_t> distances(const Wanted& wanted, const Allowed& allowed) const;

  Space space_;
  std::unique_ptr<Packing> packing_;
  mutable Crew crew_;
  mutable std::vector<Part> parts_;
  std::size_t transitions_ = 0;
  // An edge is one number: its source's id, then its move, and in the lowest bits its source's worker.
  unsigned move_bits_ = 0;
  unsigned worker_bits_ = 0;
  std::size_t edge_bytes_ = 0;
  std::vector<std::size_t> first_edge_;  // into each state
  boost::container::vector<std::byte> edges_;
};

}  // namespace gdlz
