#include "search_tree.hpp"

#include <cmath>
#include <set>

namespace gdlz {

SearchTree::SearchTree(const Model& game, View root) : model(&game), agents(game.agents()) {
  states.push_back(root);
}

std::size_t SearchTree::bytes() const {
  return nodes.capacity() * sizeof(Node) + states.bytes() + counts.capacity() * sizeof(std::uint32_t) +
         arms.capacity() * sizeof(Arm) + results.capacity() * sizeof(Result);
}

std::optional<Agent> SearchTree::mover(const Node& node) const {
  const std::span<const std::uint32_t> choices = counts_of(node);
  const auto found = std::ranges::find(choices, node.children);
  const auto agent = static_cast<Agent>(found - choices.begin());
  return found != choices.end() && (node.children == 1 || !is_chance(agent)) ? std::optional(agent)
                                                                             : std::nullopt;
}

void SearchTree::open(Id id, std::span<const std::uint32_t> choices) {
  Node& node = nodes[id];
  node.first_child = static_cast<Id>(nodes.size());
  node.first_count = static_cast<Id>(counts.size());
  node.first_arm = static_cast<Id>(arms.size());
  node.children = 1;
  for (const std::uint32_t count : choices) {
    counts.push_back(count);
    node.children *= count;
    if (count > 1) arms.resize(arms.size() + count);
  }
}

void SearchTree::add_child(View state) {
  nodes.emplace_back();
  states.push_back(state);
}

void SearchTree::expand(Id id, const Expansion& expansion, std::size_t source) {
  boost::container::small_vector<std::uint32_t, 4> choices;
  if (!expansion.runs_of(source).empty()) {
    for (Agent agent = 0; agent < agents; ++agent)
      choices.push_back(static_cast<std::uint32_t>(expansion.choices[source * agents + agent]));
    open(id, {choices.data(), agents});
    for (const Expansion::Run& run : expansion.runs_of(source)) {
      add_child(expansion.rows[run.row]);
      for (std::uint64_t position = 1; position < run.count; ++position)
        add_child(expansion.state_in(run, position));
    }
    return;
  }
  const State state = states[id].copy();
  std::vector<ActionSet> sample(agents);
  for (Agent agent = 0; agent < agents; ++agent) {
    for (const Action& action : actions(state, agent)) sample[agent].insert(action);
    if (sample[agent].empty()) throw no_legal_action(*model, state, agent);
    choices.push_back(static_cast<std::uint32_t>(sample[agent].size().word()));
  }
  RowList successors;
  for_each_move(model->layout(), sample,
                [&](View move) { successors.push_back(model->update(state, move)); });
  open(id, {choices.data(), agents});
  nodes[id].sampled = true;
  for (std::size_t i = 0; i < successors.size(); ++i) add_child(successors[i]);
}

std::vector<Action> SearchTree::actions(View state, Agent agent) const {
  Integer moves = 1;
  double choosers = 0;
  for (Agent each = 0; each < agents; ++each) {
    const Integer count = model->legal_actions(state, each).size();
    moves *= count;
    choosers += count > 1 ? 1 : 0;
  }
  const ActionSet legal = model->legal_actions(state, agent);
  constexpr double sample_size = 64;
  const auto share = static_cast<std::size_t>(
      std::max(2.0, std::pow(choosers > 1 ? most_children : sample_size, 1 / std::max(1.0, choosers))));
  if (legal.empty()) return {};
  if ((moves > 0 && moves <= most_children) || legal.size() <= share) return legal.members();
  // The ends of intervals, such as taking one stick or all, are where games are often decided.
  Random random(state.hash());
  std::set<Action> sample;
  for (std::size_t i = 0; i < share; ++i)
    sample.insert(i % 2 == 0 && !is_chance(agent) ? legal.sample_corner(random) : legal.sample(random));
  return {sample.begin(), sample.end()};
}

void SearchTree::try_to_prove(Id id) {
  Node& node = nodes[id];
  const std::optional<Agent> agent = mover(node);
  const Node* best = nullptr;
  bool all_proved = !node.sampled;
  for (const Node& child : std::span(nodes).subspan(node.first_child, node.children)) {
    all_proved = all_proved && child.outcome != unproved;
    if (child.outcome == unproved) continue;
    if (best == nullptr || (agent && result(child, *agent).reward > result(*best, *agent).reward))
      best = &child;
    // Chance and simultaneous choices settle a state only if they make no difference.
    for (Agent each = 0; each < agents && !agent; ++each)
      all_proved = all_proved && result(child, each).reward == result(*best, each).reward;
  }
  const bool has_won = best != nullptr && agent && result(*best, *agent).is_best;
  if (best != nullptr && (all_proved || has_won)) node.outcome = best->outcome;
}

SearchTree SearchTree::moved_to(View state) const {
  SearchTree moved(*model, state);
  constexpr std::size_t farthest = 4;
  std::vector<Id> layer{0};
  std::vector<Id> old_ids;
  for (std::size_t depth = 0; depth <= farthest && old_ids.empty(); ++depth) {
    std::vector<Id> next;
    for (const Id id : layer) {
      if (states[id] == state && (old_ids.empty() || nodes[id].visits > nodes[old_ids[0]].visits))
        old_ids = {id};
      for (Id child = 0; child < nodes[id].children; ++child) next.push_back(nodes[id].first_child + child);
    }
    layer = std::move(next);
  }
  for (Id id = 0; id < old_ids.size(); ++id) {
    const Node& old = nodes[old_ids[id]];
    moved.nodes[id] = old;
    if (old.outcome != unproved) {
      moved.nodes[id].outcome = static_cast<Id>(moved.results.size() / agents);
      for (Agent agent = 0; agent < agents; ++agent) moved.results.push_back(result(old, agent));
    }
    if (old.children == 0) continue;
    moved.open(id, counts_of(old));
    const Id first_arm = moved.nodes[id].first_arm;
    std::copy_n(arms.data() + old.first_arm, moved.arms.size() - first_arm, moved.arms.data() + first_arm);
    for (Id child = old.first_child; child < old.first_child + old.children; ++child) {
      old_ids.push_back(child);
      moved.add_child(states[child]);
    }
  }
  return moved;
}

}  // namespace gdlz
