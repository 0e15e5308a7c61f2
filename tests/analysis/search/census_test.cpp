#include "gdlz/analysis/search/census.hpp"

#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

std::string census_of(const Model& model, std::size_t threads = 1, const Budget& budget = {}) {
  const std::optional<Census> census = take_census(model, {threads, budget});
  if (!census) return "none";
  return fmt::format("{} {} {} {}", census->states, census->transitions, census->terminal,
                     census->paths.str());
}

}  // namespace

TEST_CASE("a census gives tic-tac-toe its known counts, on any engine and number of threads") {
  const Game game = bundled("tictactoe", {}, GENERATE(Backend::Native, Backend::InterpretedCircuit));
  CHECK(census_of(game.model(), GENERATE(1U, 3U)) == "5478 16167 958 255168");
  CHECK(census_of(game.model(), 1, {.max_states = 5478}) == "5478 16167 958 255168");
  CHECK_THROWS_AS(census_of(game.model(), 1, {.max_states = 5477}), LimitReached);
}

TEST_CASE("a census widens its keys and counts as it goes") {
  // Layer t has the 2t + 1 states from x = -t to x = t.
  const Game walk =
      game_of(R"(agents A; vars t, x; actions step(d); initial <-> t = 0 & x = 0; terminal <-> t = 150;
    forall d in -1..1: legal(step^A(d)) <-> true; forall d in -1..1: does(step^A(d)) -> x' = x + d; t' = t + 1;)");
  CHECK(census_of(walk.model(), GENERATE(1U, 2U)) ==
        fmt::format("{} {} 301 {}", 151 * 151, 3 * 150 * 150, power(3, 150).str()));
}

TEST_CASE("a census gives up on a state in two layers, and on each defect that needs a path") {
  CHECK(census_of(bundled("nim").model()) == "none");
  const Game dial = game_of(R"(agents A; vars x; actions turn; initial <-> x = 0; terminal <-> x = 9;
    legal(turn^A) <-> true; x' = (x + 1) % 5;)");
  CHECK(census_of(dial.model(), 2) == "none");
  const std::string counter =
      "agents A; vars t; actions go; initial <-> t = 0; terminal <-> t = 3; t' = t + 1;";
  CHECK(census_of(game_of(counter + "legal(go^A) <-> true;").model()) == "4 3 1 1");
  CHECK(census_of(game_of(counter + "legal(go^A) <-> t < 2;").model()) == "none");
  for (const Backend backend : {Backend::Native, Backend::InterpretedCircuit})
    CHECK(census_of(game_of(counter + "legal(go^A) <-> true; reward(A) = 1 / (t - 3);", backend).model()) ==
          "none");
}

TEST_CASE("a census agrees with the state graph on many threads") {
  const Game hex = bundled("hex", {{"size", "3"}});
  CHECK(census_of(hex.model(), 2) == counts_of(hex.model()));
  // Its middle layers have more states than are left to one thread.
  const Game lamps =
      game_of(R"(agents A; props lit(1..14); actions light(n); terminal <-> forall n in lit: lit(n);
    forall n in 1..14: legal(light^A(n)) <-> !lit(n); forall n in 1..14: does(light^A(n)) -> next lit(n);)");
  CHECK(census_of(lamps.model(), 3) == "16384 114688 1 87178291200");
}
