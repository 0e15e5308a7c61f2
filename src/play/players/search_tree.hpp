#pragma once

#include "gdlz/kernel/model/engine.hpp"

namespace gdlz {

// The storage of one Monte Carlo search tree. Node 0 is the root.
struct SearchTree {
  using Id = std::uint32_t;
  static constexpr Id unproved = std::numeric_limits<Id>::max();
  // A state with more joint actions than this gets children for a sample of them.
  static constexpr std::uint64_t most_children = 512;

  struct Node {
    Id first_child = 0;
    Id children = 0;     // one for each joint action, the last agent's running fastest
    Id first_count = 0;  // in `counts`: how many actions each agent has
    Id first_arm = 0;    // one arm for each action of each agent who has a choice
    Id outcome = unproved;
    std::uint32_t visits = 0;
    bool sampled = false;
  };
  // Its total is measured from the search's first reward, so that floats can tell large rewards apart.
  struct Arm {
    float visits = 0;
    float total = 0;
  };
  // How the game ends for one agent under best play.
  struct Result {
    Integer reward;
    float gain;    // the reward as an Arm measures it
    bool is_best;  // no end of the game can pay more
  };

  SearchTree(const Model& model, View root);

  std::size_t bytes() const;
  std::span<const std::uint32_t> counts_of(const Node& node) const {
    return std::span(counts).subspan(node.first_count, agents);
  }
  const Result& result(const Node& node, Agent agent) const { return results[node.outcome * agents + agent]; }
  bool is_chance(Agent agent) const { return model->signature().chance.contains(agent); }
  // The one agent with a choice, or nothing if several have one, or only chance.
  std::optional<Agent> mover(const Node& node) const;

  // Gives a node the children of one source of an expansion.
  void expand(Id id, const Expansion& expansion, std::size_t source);
  // The actions that a node's arms stand for.
  std::vector<Action> actions(View state, Agent agent) const;
  // Marks a node as proved if its children show how it ends.
  void try_to_prove(Id id);
  // The part of the tree that lies under a state a few moves on, or a new tree.
  SearchTree moved_to(View state) const;

  const Model* model;
  std::size_t agents;
  std::vector<Node> nodes{1};
  RowList states;  // by node
  std::vector<std::uint32_t> counts;
  std::vector<Arm> arms;
  std::vector<Result> results;

 private:
  void open(Id id, std::span<const std::uint32_t> choices);
  void add_child(View state);
};

}  // namespace gdlz
