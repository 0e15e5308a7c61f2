#include <fmt/format.h>

#include <numeric>

#include "gdlz/kernel/base/threads.hpp"
#include "gdlz/kernel/model/trial.hpp"
#include "gdlz/play/players/observer.hpp"
#include "tree_search.hpp"

namespace gdlz {
namespace {

// Each thread grows a tree of its own, and their roots vote.
class MctsPlayer final : public Player {
 public:
  MctsPlayer(const Model& model, const PlayerOptions& options) : model_(model), options_(options) {
    const std::size_t threads = model.is_concurrent() ? options.threads : 1;
    while (searches_.size() < threads) {
      searches_.push_back(std::make_unique<TreeSearch>(model, Random::mix(options.seed) + searches_.size(),
                                                       options.max_bytes / threads));
    }
  }

  Decision choose(const Path& path, Agent agent, double seconds) override {
    const Budget budget{.timeout = seconds, .interrupted = options_.interrupted};
    const View state = path.last_state();
    if (const ActionSet legal = model_.legal_actions(state, agent); legal.size() == 1)
      return {legal.at(0), "the only legal action"};
    const std::size_t threads = searches_.size();
    std::vector<std::uint64_t> playouts(threads);
    try {
      run_on_threads(threads,
                     [&](std::size_t thread) { playouts[thread] = searches_[thread]->run(state, budget); });
    } catch (const Error& fault) {
      throw traced(fault, path);
    }

    const std::vector<Action> actions = searches_[0]->tree().actions(state, agent);
    std::vector<Option> options(actions.size());
    for (const auto& search : searches_) gather(*search, agent, options);
    const auto most_tried =
        std::ranges::max_element(options, {}, [](const Option& one) { return one.proved ? -1 : one.visits; });
    const auto best_proved = std::ranges::max_element(
        options, {}, [](const Option& one) { return std::pair(one.proved, one.visits); });
    const bool takes_proved =
        best_proved->proved && (most_tried->proved || best_proved->worth() >= most_tried->worth());
    const auto chosen = takes_proved ? best_proved : most_tried;
    return {actions[static_cast<std::size_t>(chosen - options.begin())],
            fmt::format("searched {} playouts: {}", std::reduce(playouts.begin(), playouts.end()),
                        takes_proved ? "proved to give " + chosen->proved.value_or(0).str()
                                     : fmt::format("expects {:.0f}", chosen->worth()))};
  }

 private:
  struct Option {
    double visits = 0;
    double total = 0;
    std::optional<Integer> proved;

    double worth() const { return proved ? proved->to_double() : total / std::max(1.0, visits); }
  };

  static void gather(const TreeSearch& search, Agent agent, std::vector<Option>& options) {
    const SearchTree& tree = search.tree();
    const SearchTree::Node& root = tree.nodes[0];
    std::size_t first_arm = root.first_arm;
    for (const std::uint32_t count : tree.counts_of(root).first(agent)) first_arm += count > 1 ? count : 0;
    for (std::size_t i = 0; i < options.size() && options.size() > 1; ++i) {
      options[i].visits += tree.arms[first_arm + i].visits;
      options[i].total +=
          tree.arms[first_arm + i].total + search.origin(agent) * tree.arms[first_arm + i].visits;
      const SearchTree::Node& child = tree.nodes[root.first_child + i];
      if (tree.mover(root) == agent && child.outcome != SearchTree::unproved)
        options[i].proved = tree.result(child, agent).reward;
    }
  }

  const Model& model_;
  PlayerOptions options_;
  std::vector<std::unique_ptr<TreeSearch>> searches_;
};

}  // namespace

std::unique_ptr<Player> mcts_player(const Model& model, const PlayerOptions& options) {
  if (model.signature().hides_information) return observing_player(model, options);
  auto player = std::make_unique<MctsPlayer>(model, options);
  if (model.signature().chance.empty()) return player;
  return with_fair_chance(std::move(player), options);
}

}  // namespace gdlz
