#include "gdlz/play/players/player.hpp"

#include <fmt/format.h>

#include "endgame.hpp"
#include "expecting.hpp"
#include "gdlz/analysis/patterns/theory.hpp"
#include "gdlz/analysis/solve/solution.hpp"
#include "gdlz/kernel/base/memory.hpp"
#include "gdlz/play/players/observer.hpp"

namespace gdlz {
namespace {

class RandomPlayer final : public Player {
 public:
  explicit RandomPlayer(std::uint64_t seed) : random_(seed) {}

  Decision choose(const Path& path, Agent agent, double /*seconds*/) override {
    return {path.model().legal_actions(path.last_state(), agent).sample(random_), "at random"};
  }

 private:
  Random random_;
};

class FairChance final : public Player {
 public:
  // Its numbers are not those of the player, whose choices would otherwise foretell the dice.
  FairChance(std::unique_ptr<Player> player, std::uint64_t seed) : player_(std::move(player)), dice_(~seed) {}

  Decision choose(const Path& path, Agent agent, double seconds) override {
    return path.model().signature().chance.contains(agent) ? dice_.choose(path, agent, seconds)
                                                           : player_->choose(path, agent, seconds);
  }

 private:
  std::unique_ptr<Player> player_;
  RandomPlayer dice_;
};

// A solver keeps its search tree while it tries to solve.
PlayerOptions with_half_the_memory(PlayerOptions options) {
  options.max_bytes /= 2;
  return options;
}

class SolverPlayer final : public Player {
 public:
  SolverPlayer(const Model& model, const PlayerOptions& options)
      : options_(with_half_the_memory(options)),
        random_(options.seed),
        searcher_(mcts_player(model, options_)),
        endgame_(model, options_) {}

  Decision choose(const Path& path, Agent agent, double seconds) override {
    const View state = path.last_state();
    if (!solution_ || !solution_->graph().find(state)) {
      const Stopwatch clock;
      const std::optional<double> own_time = std::exchange(options_.solving_seconds, std::nullopt);
      const auto by_theory = [&] {
        return has_theory(path, own_time.value_or(seconds * turns_for_a_theory));
      };
      const bool looks_small =
          !theory_ && (path.model().rules() == nullptr ||
                       patterns::likely_transitions(path.model(), state) <= patterns::few_transitions);
      if (!looks_small && by_theory()) return from_theory(path, agent);
      const double before = clock.seconds();
      const double solving = own_time.value_or(seconds * share_for_solving);
      if (endgame_.has_decided() || !solve(path, endgame_.may_apply() ? solving / 2 : solving)) {
        if (std::optional<Decision> solved = endgame_.choose(path, agent, solving / 2))
          return std::move(*solved);
        const double left = own_time ? seconds : seconds - (clock.seconds() - before);
        if (by_theory()) return from_theory(path, agent);
        Decision decision = searcher_->choose(path, agent, left);
        if (!endgame_.has_decided()) decision.basis = "too large to solve; " + decision.basis;
        return decision;
      }
    }
    const std::vector<Action> actions = solution_->preferred(state, agent);
    return {actions[random_.below(actions.size())],
            "solved: guarantees " + solution_->value(state, agent).str()};
  }

 private:
  static constexpr double share_for_solving = 0.5;
  // A theory is looked for once in a match, so that may take the time of several moves.
  static constexpr double turns_for_a_theory = 4;

  bool has_theory(const Path& path, double seconds) {
    if (theory_ && theory_->covers(path.last_state())) return true;
    if (has_no_theory_) return false;
    try {
      theory_ = patterns::find_theory(path.model(), path.last_state(), false, seconds,
                                      {.max_bytes = options_.max_bytes, .interrupted = options_.interrupted})
                    .theory;
    } catch (const LimitReached&) {
      theory_.reset();
    }
    has_no_theory_ = theory_ == nullptr;
    return !has_no_theory_;
  }

  Decision from_theory(const Path& path, Agent agent) {
    constexpr std::size_t few_moves = 8;
    const View state = path.last_state();
    const bool wins = theory_->winner(state) == agent;
    const std::vector<Action> moves = wins && theory_->mover(state) == agent
                                          ? theory_->winning_moves(state, few_moves)
                                          : std::vector<Action>();
    return {moves.empty() ? path.model().legal_actions(state, agent).sample(random_)
                          : moves[random_.below(moves.size())],
            fmt::format("solved by its {}: guarantees {}", theory_->method == "pattern" ? "pattern" : "parts",
                        theory_->prizes.at(agent).at(wins ? 1 : 0).str())};
  }

  bool solve(const Path& path, double seconds) {
    solution_.reset();
    try {
      solution_ = std::make_unique<Solution>(path, solving_options(options_, seconds));
    } catch (const LimitReached&) {
      return false;
    } catch (const MemoryCapReached&) {
      return false;
    }
    return true;
  }

  PlayerOptions options_;
  Random random_;
  std::unique_ptr<Player> searcher_;
  Endgame endgame_;
  std::unique_ptr<Solution> solution_;
  std::unique_ptr<patterns::Theory> theory_;
  bool has_no_theory_ = false;
};

}  // namespace

std::unique_ptr<Player> random_player(const PlayerOptions& options) {
  return std::make_unique<RandomPlayer>(options.seed);
}

std::unique_ptr<Player> with_fair_chance(std::unique_ptr<Player> player, const PlayerOptions& options) {
  return std::make_unique<FairChance>(std::move(player), options.seed);
}

std::unique_ptr<Player> solver_player(const Model& model, const PlayerOptions& options) {
  if (model.signature().hides_information) return observing_player(model, options);
  if (!model.signature().chance.empty()) return with_fair_chance(expecting_player(model, options), options);
  return std::make_unique<SolverPlayer>(model, options);
}

}  // namespace gdlz
