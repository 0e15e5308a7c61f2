#include "gdlz/analysis/solve/parts.hpp"

#include "gdlz/kernel/circuit/source.hpp"
#include "parts/sums.hpp"
#include "turn_moves.hpp"

namespace gdlz {

namespace {

const circuit::Circuit& circuit_for_parts(const Model& model) {
  constexpr std::size_t most_wires = 200'000;
  const circuit::Circuit* found =
      model.agents() == 2 && model.signature().chance.empty() ? circuit::circuit_of(model) : nullptr;
  if (found == nullptr || found->network.wires() > most_wires)
    throw Unsuited("it is for two agents, in a game with a small circuit");
  return *found;
}

}  // namespace

struct PartsSolver::Parts {
  Parts(const Model& model, Budget limits, std::size_t small_part)
      : budget(std::move(limits)), game(circuit_for_parts(model), budget), search(game, budget, small_part) {}

  Budget budget;
  parts::LocalGame game;
  parts::SumSearch search;
};

PartsSolver::PartsSolver(const Model& model, const Budget& budget, std::size_t small_part)
    : parts_(std::make_unique<Parts>(model, budget, small_part)) {}
PartsSolver::~PartsSolver() = default;

void PartsSolver::set_budget(const Budget& budget) { parts_->budget = budget; }

Answer PartsSolver::answer(const Path& path, bool with_all_best) {
  constexpr std::uint64_t no_limit = std::uint64_t{1} << 60U;
  constexpr std::uint64_t least_extra = 1'000'000;
  constexpr std::uint64_t times_the_winner = 4;
  parts::SumSearch& search = parts_->search;
  const Agent winner = search.winner(path.last_state(), no_limit).value();
  Answer answer{.winners = {winner},
                .values = parts_->game.outcomes.at(winner).rewards,
                .best = std::vector<ActionSet>(2),
                .method = "parts"};
  if (!path.complete()) {
    const TurnMoves turn(path);
    const Path from(path.model(), path.last_state());
    const Keepers best = find_keepers(
        turn.moves.size(), with_all_best ? least_extra + times_the_winner * search.searched() : 0,
        [&] { return search.searched(); },
        [&](std::size_t number, std::uint64_t effort) -> std::optional<bool> {
          if (turn.mover != winner) return true;
          const std::optional<Agent> next =
              search.winner(followed_by(from, turn.moves[number]).last_state(), effort);
          return next ? std::optional(next == winner) : std::nullopt;
        });
    answer.best = turn.actions_in(best.numbers);
    answer.has_all_best = best.are_all;
  }
  answer.states = search.searched();
  answer.account = {"Each position is kept as the set of its parts that no move joins."};
  return answer;
}

}  // namespace gdlz
