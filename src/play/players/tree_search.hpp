#pragma once

#include "search_tree.hpp"

namespace gdlz {

// UCT in rounds that fill an engine's lanes: several leaves are chosen, then expanded together and
// played out together. In a simultaneous move each agent chooses by its own statistics, and
// chance chooses uniformly.
class TreeSearch {
 public:
  TreeSearch(const Model& model, std::uint64_t seed, std::size_t max_bytes);

  // Searches until the budget's time is up or the root is proved. Returns the number of playouts.
  std::uint64_t run(View root, const Budget& budget);
  const SearchTree& tree() const { return tree_; }
  // The reward from which an agent's arms are measured.
  double origin(Agent agent) const { return origins_.empty() ? 0 : origins_[agent]; }

 private:
  // A node on the way to a leaf, and the joint action that was taken there.
  struct Visit {
    SearchTree::Id node;
    SearchTree::Id child;
  };

  void seek_faster_engine(const Budget& budget);
  void round(const Budget& budget);
  SearchTree::Id descend();
  std::uint32_t select(const SearchTree::Node& node, Agent agent, std::size_t first_arm, std::uint32_t count);
  void expand_leaves();
  void settle_terminal(SearchTree::Id leaf);
  void back_up(SearchTree::Id leaf, std::span<const Visit> visits, const Tally* tally);

  const Model& model_;
  std::unique_ptr<Engine> engine_;
  Random random_;
  std::size_t max_bytes_;
  SearchTree tree_;
  double seconds_searched_ = 0;  // in earlier runs
  double next_seeking_ = 0.01;
  std::uint64_t playouts_ = 0;
  float least_reward_ = std::numeric_limits<float>::max();
  float greatest_reward_ = std::numeric_limits<float>::lowest();

  std::vector<Visit> visits_;
  std::vector<std::size_t> visit_ends_;
  std::vector<SearchTree::Id> leaves_;
  std::vector<SearchTree::Id> to_expand_;
  std::vector<Tally> tallies_;
  std::vector<float> rewards_;
  std::vector<double> origins_;
  RowList batch_;
  Expansion expansion_;
};

}  // namespace gdlz
