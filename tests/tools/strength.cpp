// Plays `mcts` against plain UCT, which plays one match at a time on the scalar evaluator. Both have one
// thread.
#include <fmt/format.h>

#include <cmath>

#include "gdlz/kernel/model/engine.hpp"
#include "gdlz/languages/kif/kif.hpp"
#include "gdlz/play/players/player.hpp"

namespace {

using namespace gdlz;

// For two agents who take turns.
class PlainUct final : public Player {
 public:
  PlainUct(const Model& model, std::uint64_t seed) : model_(model), engine_(model), random_(seed) {}

  Decision choose(const Path& path, Agent agent, double seconds) override {
    if (const ActionSet legal = model_.legal_actions(path.last_state(), agent); legal.size() == 1)
      return {legal.at(0), ""};
    Node root{path.last_state().copy()};
    for (const Stopwatch clock; root.children.empty() || clock.seconds() < seconds;) visit(root);
    return {model_.action_of(std::ranges::max_element(root.children, {}, &Node::visits)->move, agent), ""};
  }

 private:
  struct Node {
    State state;
    Move move;
    Agent mover = 0;
    double visits = 0;
    double total = 0;  // for whoever moved here
    std::vector<Node> children;
  };

  std::vector<double> visit(Node& node) {
    if (node.visits++ == 0 || model_.terminal(node.state)) {
      RowList start;
      start.push_back(node.state);
      Tally tally(2);
      engine_.playouts(start, {}, random_, {&tally, 1});
      return tally.rewards;
    }
    if (node.children.empty()) {
      const std::array legal{model_.legal_actions(node.state, 0), model_.legal_actions(node.state, 1)};
      node.mover = legal[1].size() > 1 ? 1 : 0;
      for_each_move(model_.layout(), legal, [&](View move) { node.children.push_back({{}, move.copy()}); });
    }
    Node* best = nullptr;
    double best_score = -1;
    for (Node& child : node.children) {
      const double score = child.visits == 0 ? 1e6 + static_cast<double>(random_.below(1000))
                                             : child.total / child.visits / 100 +
                                                   std::sqrt(std::log(node.visits) / child.visits);
      if (score > best_score) best = &child;
      best_score = std::max(best_score, score);
    }
    if (best->visits == 0) best->state = model_.update(node.state, best->move);
    std::vector<double> rewards = visit(*best);
    best->total += rewards[node.mover];
    return rewards;
  }

  const Model& model_;
  Engine engine_;
  Random random_;
};

// 0 for a loss, 1 for a draw and 2 for a win.
std::size_t play(const Model& model, std::uint64_t seed, double seconds) {
  const Agent ours = seed % 2;
  const std::unique_ptr<Player> mcts = mcts_player(model, {.seed = seed});
  PlainUct plain(model, seed);
  Path path(model);
  while (!path.complete()) {
    Move move = model.layout().blank_move();
    for (const Agent agent : {0U, 1U})
      model.layout().set_action(move, agent,
                                (agent == ours ? *mcts : plain).choose(path, agent, seconds).action);
    path.play(move);
  }
  return static_cast<std::size_t>(
      1 + (model.reward(path.last_state(), ours) - model.reward(path.last_state(), 1 - ours)).sign());
}

}  // namespace

int main(int count, char** words) try {
  const std::vector<std::string> given(words, words + count);
  const auto model = kif::load(read_file(given.at(1)));
  std::array<int, 3> outcomes{};
  for (std::uint64_t seed = 0; seed < std::stoull(given.at(2)); ++seed)
    ++outcomes.at(play(*model, seed, std::stod(given.at(3))));
  fmt::print("mcts won {}, drew {} and lost {}\n", outcomes[2], outcomes[1], outcomes[0]);
} catch (const std::exception& fault) {
  static_cast<void>(std::fprintf(stderr, "%s\nusage: strength FILE.kif MATCHES SECONDS\n", fault.what()));
  return 2;
}
