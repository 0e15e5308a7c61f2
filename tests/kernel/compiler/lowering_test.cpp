#include "circuit_agreement.hpp"
#include "gdlz/kernel/circuit/lane_engine.hpp"
#include "gdlz/kernel/circuit/source.hpp"
#include "gdlz/play/players/playouts.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

constexpr Backend on_circuit = Backend::InterpretedCircuit;

CircuitCoverage compared(const std::string& rules, std::size_t most_states) {
  return compare_circuit(game_of(rules).model(), game_of(rules, Backend::Exact).model(), most_states);
}

// Over x in -70..100 and y in 0..40, which are binary, and z in -3..3, which is unary. It may fail.
std::string wide_term(Random& random, int depth) {
  static const std::vector<std::string> leaves{"x", "y", "z", "x", "y", "-7", "3", "12", "64"};
  static const std::vector<std::string> forms{"({} + {})",
                                              "({} - {})",
                                              "({} * {})",
                                              "min({}, {})",
                                              "max({}, {})",
                                              "xor({}, {})",
                                              "(abs({}) - {} / 5)",
                                              "({} % 7 + {} % 16)",
                                              "({} % 23 / ({} % 5 - 2))",
                                              "(if {} < {} then x else -z)",
                                              "([{} = {}] + [y >= 9] + z)",
                                              "table[{} % 4 + {} % 2]",
                                              "sum(i in z..{} % 4: i * {})",
                                              "max(i in z..{} % 4: i - {})"};
  if (depth == 0) return leaves[random.below(leaves.size())];
  const std::string left = wide_term(random, depth - 1);
  const std::string right =
      wide_term(random, static_cast<int>(random.below(static_cast<std::uint64_t>(depth))));
  return fmt::format(fmt::runtime(forms[random.below(forms.size())]), left, right);
}

// One long match in 4,096 takes x far past all that a sample of matches sees.
const std::string rare_jump = R"(agents A; vars x, t, run; actions toss(side);
  initial <-> x = 0 & t = 0 & run = 0; terminal <-> t = 14; t' = t + 1;
  forall s in 0..1: legal(toss^A(s)) <-> true;
  t < 12 & does(toss^A(1)) -> run' = run + 1;
  t = 12 & does(toss^A(1)) & run = 12 -> x' = x + 1000000;
  t = 13 & does(toss^A(1)) -> x' = x + 1;
  reward(A) = [x > 1];)";

}  // namespace

TEST_CASE("the circuits of the bundled games agree with the evaluator, and have no faults") {
  std::vector<std::string> names = gdlz_games;
  names.insert(names.end(), {"hex", "kayles", "fibonacci_nim", "penalties"});
  for (const std::string& name : names) {
    CAPTURE(name);
    const Game game = bundled(name, {}, on_circuit);
    const Game exact = bundled(name, {}, Backend::Exact);
    const CircuitCoverage coverage = compare_circuit(game.model(), exact.model(), 40);
    CHECK(coverage.answers > 0);
    CHECK(coverage.faults == 0);
    compare_lanes(game.model(), exact.model(), 20);
  }
}

TEST_CASE("arithmetic in binary agrees with the evaluator, and has a fault wherever that fails") {
  CircuitCoverage all;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const std::string first = wide_term(random, 2);
    const std::string second = wide_term(random, 2);
    const std::string rules = fmt::format(
        R"(param table = [5, -90, 33]; agents A; vars x, y, z; actions step(n);
           initial <-> x = 0 & y = 0 & z = 0; forall n in 0..2: legal(step^A(n)) <-> true;
           forall n in 0..2: does(step^A(n)) -> x' = (x * 5 + 61 * n + 1) % 171 - 70 & z' = (z + x + n) % 7 - 3;
           !does(step^A(2)) -> y' = (y + x) % 41;
           does(step^A(2)) -> y' = {} % 41;
           terminal <-> y = 40 | z = 3 & x > 0; reward(A) = {} % 101;)",
        first, second);
    CAPTURE(rules);
    const CircuitCoverage coverage = compared(rules, 60);
    all.answers += coverage.answers;
    all.faults += coverage.faults;
  }
  CHECK(all.answers > 6000);
  CHECK(all.faults > 0);
}

TEST_CASE("a match that leaves the guessed ranges goes on exactly, with the move that it drew") {
  const Game game = game_of(rare_jump, on_circuit);
  REQUIRE(circuit::circuit_of(game.model())->coding.variables()[0].high < 1000);
  CHECK(compared(rare_jump, 1000).faults > 0);
  CHECK(counts_of(game.model()) == counts_of(game_of(rare_jump, Backend::Exact).model()));
  // One match in 8,192 is rewarded: 500 are expected, with a standard deviation of 22.
  constexpr std::uint64_t matches = 8192 * std::uint64_t{500};
  const Tally tally = run_playouts(game.model(), {.count = matches, .seed = 1}).tally;
  CHECK(tally.ended == matches);
  CHECK(tally.steps == 14 * matches);
  CHECK(std::abs(tally.rewards[0] - 500) < 90);
  compare_lanes(game.model(), game_of(rare_jump, Backend::Exact).model(), 200);
}

TEST_CASE("errors in the rules are reported from a circuit as they are without one") {
  const std::string rule = GENERATE(
      as<std::string>(), "t = 2 -> x' = 1; t = 2 & does(go^A) -> x' = 2;",
      "t = 2 -> next p(1); t > 1 & does(go^A) -> next !p(1);", "forall i in int: i = t + 1 -> next p(i);",
      "x' = 6 / (2 - t);", "t > 1 & p(t + 1) -> terminal;", "t > 1 & p(t + 1) -> legal(go^A);",
      "reward(A) = 1; t = 4 -> reward(A) = 2;", "reward(A) = min(i in t..1: i);", "t = 2 -> next stuck;");
  const std::string rules = R"(agents A; props p(1..2), stuck; vars t, x; actions go;
    initial <-> t = 0 & x = 0; t = 4 -> terminal; t' = t + 1; )" +
                            rule + " !stuck -> legal(go^A);";
  CAPTURE(rule);
  CHECK(compared(rules, 10).answers > 0);
  const auto errors = [&](Backend backend) {
    const Game game = game_of(rules, backend);
    return std::pair(error_of([&] { run_playouts(game.model(), {.count = 1000}); }),
                     error_of([&] { counts_of(game.model()); }));
  };
  CHECK_HAS(errors(on_circuit).first, "the moves that lead there: go");
  CHECK(errors(on_circuit) == errors(Backend::Exact));
}

TEST_CASE(
    "a circuit is chosen for many matches alone, and one that is asked for is refused with the reason") {
  const Game game = bundled("tictactoe");
  CHECK_FALSE(has(run_playouts(game.model(), {.count = 100}).engine, "circuit"));
  const PlayoutReport many = run_playouts(game.model(), {.count = 1'000'000, .seed = 1});
  CHECK_HAS(many.engine, "circuit");
  CHECK(std::abs(many.tally.rewards[0] / 1e6 - 100 * (737 + 80) / 1260.0) < 0.2);
  // This circuit takes longer to build than the matches take on words, and is passed over even once it is
  // there.
  const Game wide = bundled("nim", {{"sizes", "700,700"}});
  CHECK_FALSE(has(run_playouts(wide.model(), {.count = 50'000}).engine, "circuit"));
  REQUIRE(circuit::circuit_of(wide.model()) != nullptr);
  CHECK_FALSE(has(run_playouts(wide.model(), {.count = 50'000}).engine, "circuit"));
  const Settings huge{{"sizes", "1000000000,3"}};
  CHECK_FALSE(has(run_playouts(bundled("nim", huge).model(), {.count = 20'000}).engine, "circuit"));
  CHECK_HAS(error_of([&] { bundled("nim", huge, on_circuit); }), "the values of heap[1] are too large");
}

TEST_CASE("a search that turns to the circuit on its way counts as one on words does") {
  // An open game of 3 by 4 cells: with k stones, there are C(12, k) * C(k, k / 2) states.
  const Game game = game_of(R"(agents A, B; vars cell[1..12], t; actions put(n), noop;
    define on(r) := t % 2 = [r = B];
    initial <-> t = 0 & forall n in cell: cell[n] = 0; terminal <-> t = 12; t' = t + 1;
    forall r in agents, n in cell: legal(put^r(n)) <-> on(r) & cell[n] = 0;
    forall r in agents: legal(noop^r) <-> !on(r);
    forall r in agents, n in cell: does(put^r(n)) -> cell[n]' = 1 + [r = B];)");
  CHECK(counts_of(game.model(), GENERATE(1U, 2U)) == "143365 596652 924 479001600");
}

TEST_CASE(
    "actions that only the evaluator can list have a circuit too, which a search may use in its own order") {
  const std::string rules =
      R"(agents A; vars x, y; actions take(s, t); initial <-> <<5, 7>>; terminal <-> x + y = 0;
    forall s, t in int: legal(take^A(s, t)) <-> s = 0 & 0 < t <= y | t = 0 & 0 < s <= x | s = t & 0 < s <= min(x, y);
    forall s, t in int: does(take^A(s, t)) -> x' = x - s & y' = y - t;)";
  const Game game = game_of(rules, on_circuit);
  const Game exact = game_of(rules, Backend::Exact);
  REQUIRE_FALSE(circuit::circuit_of(game.model())->keeps_order);
  CHECK(compared(rules, 48).faults == 0);
  CHECK(counts_of(game.model()) == counts_of(exact.model()));
  compare_lanes(game.model(), exact.model(), 48);
}
