#include "generator.hpp"
#include "plain.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

TEST_CASE("Figure 2 goes through the paper's states") {
  Game game = bundled(GENERATE("nim", "nim_figure1"));
  const Path path = path_of(game, figure2);
  CHECK(truth(game, "<<5, 3>> & turn(Player1) & initial", path) == "TFFF");
  CHECK(truth(game, "<<0, 3>> & turn(Player2)", path) == "FTFF");
  CHECK(truth(game, "<<0, 1>> & turn(Player1)", path) == "FFTF");
  CHECK(truth(game, "<<0, 0>> & terminal & wins(Player1) & !wins(Player2)", path) == "FFFT");
}

TEST_CASE("at the last stage 'next' and primes are true, and 'does' is false") {
  Game game = bundled("nim");
  const Path path = path_of(game, figure2);
  CHECK(truth(game, "next false", path) == "FFFT");
  CHECK(truth(game, "strong_next true", path) == "TTTF");
  CHECK(truth(game, "heap[1]' = 99", path) == "FFFT");
  CHECK(truth(game, "exists r in agents: does(noop^r)", path) == "TTTF");
  CHECK(truth(game, "legal(noop^Player1)", path) == "FTFT");
}

TEST_CASE("a game that returns to its first state is initial again") {
  Game game =
      game_of("agents A; vars x; actions flip; initial <-> x = 0; legal(flip^A) <-> true; x' = 1 - x;");
  CHECK(truth(game, "initial", path_of(game, "flip; flip; flip")) == "TFTF");
}

TEST_CASE("200 nested 'next' are each labelled once") {
  Game game = bundled("subtraction", {{"sticks", "300"}});
  std::string moves;
  std::string formula;
  for (int i = 0; i < 201; ++i) moves += "take(1);";
  for (int i = 0; i < 200; ++i) formula += "next ";
  CHECK(truth(game, formula + "pile = 100", path_of(game, moves)).substr(0, 3) == "TFT");
}

TEST_CASE("Algorithm 1 agrees with Definition 5 on random games and formulas") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Generator generator(seed);
    const std::string rules = generator.game(seed % 2 == 0);
    Game game = game_of(rules);
    for (int i = 0; i < 25; ++i) {
      const Path path = random_path(game.model(), generator.random, 2 + generator.random.below(3));
      const std::string formula = generator.formula(3, Generator::Speaks::OfPaths);
      CAPTURE(rules, formula, path.text());
      REQUIRE(truth(game, formula, path) == Plain(path).at_each_stage(game.read_formula(text(formula))));
    }
  }
}
