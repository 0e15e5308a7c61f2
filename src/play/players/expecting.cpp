#include "expecting.hpp"

#include "gdlz/analysis/expectation/expectation.hpp"
#include "gdlz/kernel/base/memory.hpp"

namespace gdlz {
namespace {

class ExpectingPlayer final : public Player {
 public:
  ExpectingPlayer(const Model& model, const PlayerOptions& options)
      : options_(options), random_(options.seed) {
    // The search keeps its tree while the solver tries.
    options_.max_bytes /= 2;
    searcher_ = mcts_player(model, options_);
  }

  Decision choose(const Path& path, Agent agent, double seconds) override {
    if (!solved_ || !solved_->graph.find(path.last_state())) {
      const Stopwatch clock;
      const std::optional<double> own_time = std::exchange(options_.solving_seconds, std::nullopt);
      if (!solve(path, own_time.value_or(seconds / 2))) {
        Decision decision = searcher_->choose(path, agent, own_time ? seconds : seconds - clock.seconds());
        decision.basis = "too large to solve; " + decision.basis;
        return decision;
      }
    }
    const StateId id = solved_->graph.find(path.last_state()).value();
    const std::vector<Action> actions = solved_->expectation.preferred(id, agent);
    return {actions[random_.below(actions.size())],
            "solved: expects " + solved_->expectation.value(id, agent).value.str()};
  }

 private:
  struct Solved {
    StateGraph graph;
    Expectation expectation;

    Solved(const Path& path, const SearchOptions& options) : graph(path, options), expectation(graph) {}
  };

  bool solve(const Path& path, double seconds) try {
    solved_.reset();
    solved_ = std::make_unique<Solved>(path, solving_options(options_, seconds));
    return true;
  } catch (const LimitReached&) {
    return false;
  } catch (const MemoryCapReached&) {
    return false;
  }

  PlayerOptions options_;
  Random random_;
  std::unique_ptr<Player> searcher_;
  std::unique_ptr<Solved> solved_;
};

}  // namespace

SearchOptions solving_options(const PlayerOptions& options, double seconds) {
  constexpr double bytes_per_second = 100e6;
  constexpr double least_bytes = 4e6;
  return {options.threads,
          {.max_bytes = std::min(options.max_bytes,
                                 static_cast<std::size_t>(least_bytes + seconds * bytes_per_second)),
           .timeout = seconds,
           .interrupted = options.interrupted}};
}

std::unique_ptr<Player> expecting_player(const Model& model, const PlayerOptions& options) {
  return std::make_unique<ExpectingPlayer>(model, options);
}

}  // namespace gdlz
