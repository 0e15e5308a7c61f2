#include "gdlz/analysis/expectation/answer.hpp"
#include "table_game.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

ExpectedAnswer mixed(const std::string& rules) { return solve_mixed(Path(game_of(rules).model()), {}); }

// The textbook's formula, for at most two rows and columns.
double small_game_value(const std::vector<std::vector<double>>& rows) {
  const std::array a{rows.front().front(), rows.front().back(), rows.back().front(), rows.back().back()};
  const double low = maximin(rows);
  const double high = std::min(std::max(a[0], a[2]), std::max(a[1], a[3]));
  if (high - low < 1e-12) return low;
  return a[0] - (a[0] - a[1]) * (a[0] - a[2]) / (a[0] - a[1] - a[2] + a[3]);
}

// Both pick a number up to `size`. `result` is what A gains, and while `again` holds they pick anew.
std::string one_stage(int size, const std::string& result, const std::string& again = "false") {
  return fmt::format(
      "agents A, B; props over; vars gain; actions pick(n); initial <-> gain = 0; terminal <-> over;"
      "forall r in agents, n in 1..{}: legal(pick^r(n)); reward(A) = gain; reward(B) = -gain;"
      "forall a, b in int: does(pick^A(a)) & does(pick^B(b)) & !({}) -> next over & gain' = {};",
      size, again, result);
}

}  // namespace

TEST_CASE("in every state of a game without cycles, both strategies guarantee the value") {
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    const TableGame table(seed, {false, seed % 5 == 0 ? 11U : 4U, true, false});
    INFO(table.text());
    const Game game = game_of(table.text());
    const StateGraph graph(Path(game.model()), {});
    std::map<std::size_t, ExpectedAnswer> answers;
    for (StateId id = 0; id < graph.size(); ++id)
      answers[place_in(graph, id)] = solve_mixed(Path(game.model(), graph.state(id)), {});
    for (const Agent agent : {0U, 1U}) {
      std::vector<Rational> values(table.places.size());
      for (const auto& [at, answer] : answers) values[at] = answer.values[agent].value;
      for (const auto& [at, answer] : answers) {
        REQUIRE(answer.error() == 0);
        REQUIRE(answer.values[0].value + answer.values[1].value == 4);
        if (table.places[at].next.empty()) {
          REQUIRE(values[at] == table.places[at].rewards.at(agent));
          continue;
        }
        const auto rows = table.matrix(at, agent, values);
        std::vector<Rational> results(rows[0].size());
        Rational total;
        for (const auto& [action, chance] : answer.strategies[agent]) {
          REQUIRE(chance >= 0);
          total = total + chance;
          for (std::size_t other = 0; other < results.size(); ++other)
            results[other] = results[other] + chance * rows[action.arguments[0].to_size()][other];
        }
        REQUIRE(total == 1);
        REQUIRE(std::ranges::min(results) == values[at]);
      }
    }
  }
}

TEST_CASE("with cycles, the mixed value is the limit of ever longer games") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const TableGame table(seed, {true, 2, true, false});
    INFO(table.text());
    const ExpectedAnswer answer = mixed(table.text());
    const Worth& value = answer.values[0];
    // The sum is 4, unless no end can be reached.
    const double endless = (value.value + answer.values[1].value > 5 ? 100 : 4) / 2.0;
    // The limit can be neared as slowly as 1 / moves.
    const double nearer = table.values_within(2000, 0, endless, small_game_value)[0];
    const double further = table.values_within(500, 0, endless, small_game_value)[0];
    REQUIRE(std::abs(value.value.to_double() - nearer) <= 1e-6 + 2 * std::abs(nearer - further));
  }
}

TEST_CASE("matrix games have the solutions that theory gives") {
  // A guess of i pays i: the value is 1 / (1 + 1/2 + ... + 1/20), and each number is picked in proportion to
  // 1/i.
  const ExpectedAnswer diagonal = mixed(one_stage(20, "a * [a = b]"));
  CHECK(diagonal.values[0].value.fraction() == "15519504/55835135");
  CHECK(diagonal.strategies[1][3].second == diagonal.values[0].value / 4);
  // Mendelsohn's game: the lower number gains 1, but loses 2 if it is lower by just one.
  const ExpectedAnswer undercut =
      mixed(one_stage(100, "[a < b - 1] - 2 * [a = b - 1] - [b < a - 1] + 2 * [b = a - 1]"));
  std::string chances;
  for (const auto& entry : std::span(undercut.strategies[0]).first(6))
    chances += entry.second.fraction() + " ";
  CHECK(chances == "1/16 5/16 1/4 5/16 1/16 0 ");
}

TEST_CASE("a stage that is played again has an exact value if that is rational, and bounds otherwise") {
  // Ties are played again, and otherwise A gains 3 or loses 1: v = (v + 3 - 1) / 3.
  CHECK(mixed(one_stage(3, "4 * [(a - b) % 3 = 1] - 1", "a = b")).values[0].str() == "1");
  // In [[v, 3], [6, 0]] A has no best strategy, and comes ever nearer to 3 by risking the second row ever
  // less.
  const Worth limit = mixed(one_stage(2, "3 * [a = 1] + 6 * [b = 1]", "a = 1 & b = 1")).values[0];
  CHECK(distance(limit.value, 3) <= limit.error);
  // For [[v, 0], [0, 2]] after a fair coin between v and 2 in the first cell, v^2 + 4v - 4 = 0.
  const Worth root = mixed("chance Coin; forall n in 0..1: legal(pick^Coin(n));" +
                           one_stage(2, "2 * [a = b]", "a = 1 & b = 1 & does(pick^Coin(0))"))
                         .values[0];
  CHECK(root.error > 0);
  CHECK(root.error.to_double() < 1e-9);
  CHECK(std::abs(root.value.to_double() - (std::sqrt(8.0) - 2)) <= root.error.to_double());
}
