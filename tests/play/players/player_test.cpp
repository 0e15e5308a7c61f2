#include "gdlz/play/players/player.hpp"

#include "gdlz/play/players/playouts.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

std::string chosen(Player& player, const Path& path, Agent agent, double seconds) {
  return player.choose(path, agent, seconds).action.str(path.model().signature());
}

}  // namespace

TEST_CASE("the solver and the search find Nim's one winning move") {
  const Game game = bundled("nim");
  CHECK(chosen(*solver_player(game.model(), {}), Path(game.model()), 0, 60) == "reduce(1, 2)");
  CHECK(chosen(*mcts_player(game.model(), {}), Path(game.model()), 0, 60) == "reduce(1, 2)");
}

TEST_CASE("the trees of several threads vote for the winning move") {
  const Game game = bundled("nim");
  CHECK(chosen(*mcts_player(game.model(), {.threads = 3}), Path(game.model()), 0, 60) == "reduce(1, 2)");
}

TEST_CASE("a game too large to solve is searched, and the player says so") {
  const Game game = bundled("nim", {{"sizes", "[10^30, 10^30]"}});
  const Decision decision = solver_player(game.model(), {})->choose(Path(game.model()), 0, 0.05);
  CHECK(game.model().legal_actions(game.model().initial(), 0).contains(decision.action));
  CHECK_HAS(decision.basis, "too large to solve");
}

TEST_CASE("uniform play of tic-tac-toe has its exact mean, on any number of threads") {
  const Game game = bundled("tictactoe");
  const Tally one = run_playouts(game.model(), {.count = 200'000, .seed = 1}).tally;
  // X wins 737 of 1260 and 160 are drawn.
  CHECK(std::abs(one.rewards[0] / 200'000 - 100 * (737 + 80) / 1260.0) < 0.5);
  CHECK(run_playouts(game.model(), {.count = 200'000, .threads = 2, .seed = 1}).tally.rewards == one.rewards);
}
