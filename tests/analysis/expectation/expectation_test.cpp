#include "gdlz/analysis/expectation/expectation.hpp"

#include "gdlz/analysis/expectation/answer.hpp"
#include "table_game.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

using Cycles = ExpectationOptions::Cycles;

ExpectedAnswer answer_of(const Game& game) { return solve_with_chance(Path(game.model()), {}); }

// Heads moves up and tails down, between ruin at 0 and the prize at the top.
std::string walk(int top, int heads, int sides) {
  return fmt::format(
      "agents P; chance Coin; vars x; actions toss(n), noop; initial <-> x = 1; wins(P) <-> x = {};"
      "terminal <-> x = 0 | wins(P); legal(noop^P); forall n in 1..{}: legal(toss^Coin(n)) &"
      "(does(toss^Coin(n)) -> x' = x + (if n <= {} then 1 else -1));",
      top, sides, heads);
}

}  // namespace

TEST_CASE("without cycles, values and best moves are those of plain expectiminimax") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const TableGame table(seed, {false, 3, seed % 2 == 0, seed % 4 < 2});
    INFO(table.text());
    const Game game = game_of(table.text());
    const ExpectedAnswer answer = answer_of(game);
    for (const Agent agent : {0U, 1U}) {
      const auto values = table.values_within(table.places.size(), agent, Rational(), maximin<Rational>);
      REQUIRE(answer.values[agent].is_exact());
      REQUIRE(answer.values[agent].value.fraction() == values[0].fraction());
      std::vector<Action> best;
      for (std::size_t row = 0; const std::vector<Rational>& results : table.matrix(0, agent, values)) {
        if (std::ranges::min(results) == values[0]) best.push_back({0, {row}});
        ++row;
      }
      REQUIRE(answer.best[agent] == best);
    }
  }
}

TEST_CASE("with cycles, exact values are the limit of ever longer games, and lie within the intervals") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const TableGame table(seed, {true, 3, seed % 2 == 0, seed % 4 != 0});
    INFO(table.text());
    const Game game = game_of(table.text());
    const StateGraph graph(Path(game.model()), {});
    const int endless = static_cast<int>(seed % 7) - 2;
    const Expectation exact(graph, {Cycles::Exactly, endless});
    const Expectation bounded(graph, {Cycles::ByIntervals, endless});
    for (const Agent agent : {0U, 1U}) {
      const auto limit = table.values_within(3000, agent, static_cast<double>(endless), maximin<double>);
      for (StateId id = 0; id < graph.size(); ++id) {
        const Worth value = exact.value(id, agent);
        const Worth near = bounded.value(id, agent);
        REQUIRE(value.is_exact());
        REQUIRE(std::abs(value.value.to_double() - limit[place_in(graph, id)]) < 1e-6);
        REQUIRE(distance(near.value, value.value) <= near.error);
        REQUIRE(near.error.to_double() < 2e-9);
        REQUIRE(bounded.best(id, agent) == exact.best(id, agent));
      }
    }
  }
}

TEST_CASE("an agent that keeps to any one of its preferred actions gets its value") {
  for (std::uint64_t seed = 200; seed < 260; ++seed) {
    TableGame table(seed, {true, 3, true, true});
    INFO(table.text());
    const Game game = game_of(table.text());
    const StateGraph graph(Path(game.model()), {});
    Expectation expectation(graph, {seed % 2 == 0 ? Cycles::Exactly : Cycles::ByIntervals, -10});
    for (StateId id = 0; id < graph.size(); ++id) {
      if (graph.terminal(id)) continue;
      TableGame::Place& place = table.places[place_in(graph, id)];
      const std::size_t row = expectation.preferred(id, 0)[0].arguments[0].to_size();
      const std::size_t width = place.next.size() / std::exchange(place.choices[0], 1);
      const std::span kept = std::span(place.next).subspan(row * width, width);
      place.next = std::vector(kept.begin(), kept.end());
    }
    const double got = table.values_within(3000, 0, -10.0, maximin<double>)[0];
    REQUIRE(std::abs(got - expectation.value(graph.root(), 0).value.to_double()) < 1e-6);
  }
}

TEST_CASE("the gambler's ruin has the value that theory gives") {
  CHECK(answer_of(game_of(walk(3000, 1, 2))).values[0].value.fraction() == "1/30");
  // 100 (1 - q/p) / (1 - (q/p)^top), with q/p = 2.
  const Worth biased = answer_of(game_of(walk(1200, 1, 3))).values[0];
  CHECK(distance(biased.value, Rational(100, power(2, 1200) - 1)) <= biased.error);
}

TEST_CASE("a fraction too long for a double still has its decimal") {
  CHECK(Rational(power(3, 700) + 1, 2 * power(3, 700)).to_double() == 0.5);
}

TEST_CASE("a game with many cycles gets bounds, which hold its exact value") {
  const Game game = bundled("cliff", {{"top", "18"}});
  const StateGraph graph(Path(game.model()), {});
  const Worth near = Expectation(graph, {Cycles::ByIntervals}).value(graph.root(), 1);
  CHECK(near.error > 0);
  CHECK(distance(near.value, Expectation(graph, {Cycles::Exactly}).value(graph.root(), 1).value) <=
        near.error);
}
