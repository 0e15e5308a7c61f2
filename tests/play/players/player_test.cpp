#include "gdlz/play/players/player.hpp"

#include "gdlz/languages/kif/kif.hpp"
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
  const Game game = bundled("hex", {{"size", "7"}});
  const Decision decision = solver_player(game.model(), {})->choose(Path(game.model()), 0, 0.05);
  CHECK(game.model().legal_actions(game.model().initial(), 0).contains(decision.action));
  CHECK_HAS(decision.basis, "too large to solve");
}

TEST_CASE("near the end of a match the players win as soon as can be, and lose as late") {
  const Game game = bundled("connect_four", {{"columns", "6"}});
  const std::unique_ptr<Player> player = endgame_player(game.model(), {});
  Path path(game.model());
  CHECK(player->choose(path, 0, 600).basis == "solved: guarantees 0");
  while (!path.complete()) {
    Move move = game.model().layout().blank_move();
    for (const Agent agent : {0U, 1U})
      game.model().layout().set_action(move, agent, player->choose(path, agent, 600).action);
    path.play(move);
  }
  CHECK(path.length() == 24);
  CHECK(game.model().wins(path.last_state(), 1));
}

TEST_CASE("the solver plays by parts where the state graph is too large") {
  const Game game = bundled("clobber", {{"rows", "1"}, {"columns", "24"}});
  CHECK(solver_player(game.model(), {.max_bytes = 1 << 24})->choose(Path(game.model()), 0, 600).basis ==
        "solved by its parts: guarantees 100");
}

TEST_CASE("the endgame solver leaves simultaneous moves to the search") {
  const Game game = bundled("pennies");
  CHECK_HAS(endgame_player(game.model(), {})->choose(Path(game.model()), 0, 0.02).basis, "searched");
}

TEST_CASE("uniform play of tic-tac-toe has its exact mean, on any number of threads") {
  const Game game = bundled("tictactoe");
  const Tally one = run_playouts(game.model(), {.count = 200'000, .seed = 1}).tally;
  // X wins 737 of 1260 and 160 are drawn.
  CHECK(std::abs(one.rewards[0] / 200'000 - 100 * (737 + 80) / 1260.0) < 0.5);
  CHECK(run_playouts(game.model(), {.count = 200'000, .threads = 2, .seed = 1}).tally.rewards == one.rewards);
}

TEST_CASE("the search tells rewards apart at any size, and looks past a win for a better one") {
  for (const std::string base : {"10^9", "10^30", "100"}) {
    const Game game = game_of(
        "agents A; vars x; actions pick(n); initial <-> x = 0; terminal <-> x > 0; wins(A) <-> terminal;"
        "forall n in 1..9: legal(pick^A(n)) & (does(pick^A(n)) -> x' = n); reward(A) = " +
        base + " + 1 - min(abs(x - 4), 1);");
    for (std::uint64_t seed = 0; seed < 4; ++seed)
      CHECK(chosen(*mcts_player(game.model(), {.seed = seed}), Path(game.model()), 0, 60) == "pick(4)");
  }
}

TEST_CASE("a fault that a player meets ahead of the match comes with the moves to it") {
  const Game game = game_of(
      "agents A; vars x; actions add(n); initial <-> x = 0; terminal <-> x >= 5; reward(A) = 9 / (x - 6);"
      "forall n in 1..2: legal(add^A(n)) & (does(add^A(n)) -> x' = x + n);");
  for (const auto make : {mcts_player, solver_player})
    CHECK_HAS(error_of([&] { chosen(*make(game.model(), {}), path_of(game, "add(2)"), 0, 60); }),
              "lead there: add(2); add(2); add(2)");
}

TEST_CASE("the search expects of chance neither its best nor its worst") {
  // To stay pays 60. A roll pays 100 on the lucky ones of four sides. The die falls with the choice, or after
  // it.
  const std::string rules =
      R"((role random) (role p) (init start) (side 1) (side 2) (side 3) (side 4)
    (<= (legal p stay) (true start)) (<= (legal p roll) (true start)) (<= (legal p wait) (not (true start)))
    (<= (legal random (show ?s)) (side ?s) falls) (<= (legal random wait) (not falls))
    (<= (next (chose ?a)) (does p ?a) (true start)) (<= (next (chose ?a)) (true (chose ?a)))
    (<= (next (shows ?s)) (does random (show ?s))) (<= terminal (true (shows ?s)))
    (<= pays (true (shows ?s)) (lucky ?s)) (<= (goal p 60) (true (chose stay)))
    (<= (goal p 100) (true (chose roll)) pays) (<= (goal p 0) (true (chose roll)) (not pays)))" +
      GENERATE(as<std::string>(), "(<= falls (true start))", "(<= falls (not (true start)))");
  const auto choice_with = [&](const std::string& lucky) {
    const auto model = kif::load(text(rules + lucky), {});
    return chosen(*mcts_player(*model, {}), Path(*model), 1, 0.2);
  };
  CHECK(choice_with("(lucky 2)") == "stay");
  CHECK(choice_with("(lucky 1) (lucky 2) (lucky 4)") == "roll");
}
