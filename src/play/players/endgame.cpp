#include "endgame.hpp"

#include "gdlz/kernel/base/memory.hpp"

namespace gdlz {
namespace {

class EndgamePlayer final : public Player {
 public:
  EndgamePlayer(const Model& model, const PlayerOptions& options)
      : endgame_(model, options), searcher_(mcts_player(model, options)) {}

  Decision choose(const Path& path, Agent agent, double seconds) override {
    constexpr double share_for_solving = 0.25;
    const Stopwatch clock;
    if (std::optional<Decision> solved = endgame_.choose(path, agent, seconds * share_for_solving))
      return std::move(*solved);
    return searcher_->choose(path, agent, seconds - clock.seconds());
  }

 private:
  Endgame endgame_;
  std::unique_ptr<Player> searcher_;
};

}  // namespace

Endgame::Endgame(const Model& model, const PlayerOptions& options)
    : options_(options),
      may_apply_(model.agents() <= 2 && model.signature().chance.empty() &&
                 !model.signature().hides_information) {}

std::optional<Decision> Endgame::choose(const Path& path, Agent agent, double seconds) {
  if (!may_apply_ || path.model().legal_actions(path.last_state(), agent).size() == 1) return {};
  const Budget budget{
      .max_bytes = options_.max_bytes / 2, .timeout = seconds, .interrupted = options_.interrupted};
  std::optional<Decision> decision;
  try {
    if (may_have_parts_) decision = by_parts(path, agent, budget);
    if (!may_have_parts_) decision = by_alpha_beta(path, agent, budget);
  } catch (const Unsuited&) {
    may_apply_ = false;
    alpha_beta_.reset();
  } catch (const LimitReached&) {
    // With time left, it was the memory, of which parts never give any back.
    if (budget.clock.seconds() < seconds) parts_.reset();
  } catch (const MemoryCapReached&) {
    parts_.reset();
    alpha_beta_.reset();
  }
  has_decided_ = decision.has_value();
  return decision;
}

std::optional<Decision> Endgame::by_parts(const Path& path, Agent agent, const Budget& budget) try {
  if (!parts_) parts_ = std::make_unique<PartsSolver>(path.model(), budget);
  parts_->set_budget(budget);
  const Answer answer = parts_->answer(path, false);
  if (answer.winners[0] != agent) return {};
  return Decision{answer.best[agent].at(0), "solved by its parts: guarantees " + answer.values[agent].str()};
} catch (const Unsuited&) {
  may_have_parts_ = false;
  parts_.reset();
  return {};
}

Decision Endgame::by_alpha_beta(const Path& path, Agent agent, const Budget& budget) {
  // Compiling cannot be interrupted.
  constexpr double wires_a_second = 200'000;
  if (!alpha_beta_) {
    AlphaBetaOptions own;
    own.most_wires = static_cast<std::size_t>(
        std::clamp(*budget.timeout * wires_a_second, 0.0, static_cast<double>(own.most_wires)));
    alpha_beta_ = std::make_unique<AlphaBeta>(path, SearchOptions{options_.threads, budget}, own);
  }
  alpha_beta_->set_budget(budget);
  const AlphaBeta::Advice advice = alpha_beta_->advice(path);
  return {path.model().action_of(advice.move, agent), "solved: guarantees " + advice.values[agent].str()};
}

std::unique_ptr<Player> endgame_player(const Model& model, PlayerOptions options) {
  options.max_bytes = options.max_bytes / 3 * 2;
  return std::make_unique<EndgamePlayer>(model, options);
}

}  // namespace gdlz
