#include <cmath>

#include "gdlz/analysis/check/verification.hpp"
#include "gdlz/analysis/solve/solution.hpp"
#include "generator.hpp"
#include "plain.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

// From 1 play can end, go back to 0, or fall into the trap at 3.
const std::string looping =
    R"(agents A; vars x; actions go(n); initial <-> x = 0; terminal <-> x = 2; wins(A) <-> terminal;
  forall n in 0..3: legal(go^A(n)) <-> x = 0 & n = 1 | x = 1 & n != 1 | x = 3 & n = 3;
  forall n in 0..3: does(go^A(n)) -> x' = n;)";
const std::string unbounded =
    R"(agents A; vars x; props done; actions up, stop; initial <-> x = 0; terminal <-> done;
  legal(up^A) <-> true; legal(stop^A) <-> true; does(up^A) -> x' = x + 1; does(stop^A) -> next done;)";

std::vector<Integer> values_of(const Game& game) {
  const Solution solution(Path(game.model()), {});
  std::vector<Integer> values(game.model().agents());
  for (Agent agent = 0; agent < values.size(); ++agent)
    values[agent] = solution.value(game.model().initial(), agent);
  return values;
}

}  // namespace

TEST_CASE("known games have their known counts") {
  const std::size_t threads = GENERATE(1U, 2U);
  CHECK(counts_of(bundled("tictactoe").model(), threads) == "5478 16167 958 255168");
  CHECK(counts_of(bundled("nim").model(), threads) == "44 164 2 760");
  CHECK(counts_of(bundled("nim_figure1").model(), threads) == "44 164 2 760");
  // The paths of one heap are the compositions of its size.
  CHECK(counts_of(bundled("nim", {{"sizes", "[100]"}}).model(), threads).ends_with(power(2, 99).str()));
}

TEST_CASE("threads give the same counts and the same counterexample") {
  Game game = bundled("nim", {{"sizes", "[9, 9, 9, 9]"}});
  CHECK(counts_of(game.model(), 1) == counts_of(game.model(), 3));
  const std::vector<Rule> claim{{game.read_formula(text("heap[1] + heap[2] + heap[3] + heap[4] != 3")), {}}};
  CHECK(verify(game.model(), claim, {1}).counterexample.value().path.text() ==
        verify(game.model(), claim, {3}).counterexample.value().path.text());
}

TEST_CASE("Bouton's theorem holds for normal and misere Nim") {
  Game nim = bundled("nim", {{"sizes", "[3, 4, 5]"}});
  CHECK(holds_everywhere(nim,
                         "forall r in agents: turn(r) -> (can_force(r, eventually wins(r)) <-> xor(heap[1], "
                         "heap[2], heap[3]) != 0)"));
  Game misere = bundled("misere_nim", {{"sizes", "[3, 4, 5]"}});
  CHECK(holds_everywhere(misere,
                         "forall r in agents: turn(r) -> (can_force(r, eventually wins(r)) <-> "
                         "(xor(heap[1], heap[2], heap[3]) != 0 <-> max(heap[1], heap[2], heap[3]) > 1))"));
}

TEST_CASE("the losing positions of Wythoff's game follow the golden ratio") {
  const Game game = bundled("wythoff", {{"sizes", "[20, 20]"}});
  const Model& model = game.model();
  const Solution solution(Path(model), {});
  for (StateId id = 0; id < solution.graph().size(); ++id) {
    const State state = solution.graph().state(id);
    const Word a = model.layout().var(state, 0).word();
    const Word b = model.layout().var(state, 1).word();
    const bool is_cold =
        std::min(a, b) == static_cast<Word>(static_cast<double>(std::abs(a - b)) * (1 + std::sqrt(5)) / 2);
    REQUIRE(solution.value(state, Layout::prop(state, 0) ? 0 : 1) == (is_cold ? 0 : 100));
  }
}

TEST_CASE("tic-tac-toe is a draw, and nobody can force matching pennies") {
  CHECK(values_of(bundled("tictactoe")) == std::vector<Integer>{50, 50});
  CHECK(values_of(bundled("jugs")) == std::vector<Integer>{100});
  Game pennies = bundled("pennies");
  CHECK(holds_everywhere(pennies,
                         "initial -> (forall r in agents: !can_force(r, eventually wins(r)) & "
                         "can_force({Even, Odd}, next wins(r)))"));
}

TEST_CASE("endless play is worth a draw and fails 'eventually'") {
  Game game = game_of(
      R"(agents A, B; props done; actions stay, quit; initial <-> !done; terminal <-> done; wins(B) <-> done;
    forall r in agents: legal(stay^r) <-> true; legal(quit^A) <-> true; does(quit^A) -> next done;)");
  CHECK(values_of(game) == std::vector<Integer>{50, 50});
  CHECK(truth(game, "can_force(A, always !done) & !can_force(B, eventually done)", path_of(game, "")) == "T");
}

TEST_CASE("cycles and dead ends are found with shortest paths, and nothing is checked in dead ends") {
  Game game = game_of(looping);
  const StateGraph graph(Path(game.model()), {});
  const Exploration found = explore(graph);
  CHECK_FALSE(found.paths);
  CHECK(found.defects.at(0).path.value().text() == "go(1); go(0)");
  CHECK(found.defects.at(1).path.value().text() == "go(1); go(3)");
  const Verdict verdict =
      verify(game.model(), {{game.read_formula(text("x != 3 & eventually x = 2")), {}}}, {});
  CHECK_FALSE(verdict.counterexample);
  CHECK(verdict.dead_ends == 1);
  CHECK_FALSE(holds_everywhere(game, "x = 1 -> next always x != 1"));
}

TEST_CASE("a limit gives no verdict, but a violation before it is reported") {
  Game game = game_of(unbounded);
  const SearchOptions limited{.budget = {.max_states = 1000}};
  CHECK_THROWS_AS(verify(game.model(), {{game.read_formula(text("x >= 0")), {}}}, limited), LimitReached);
  CHECK(verify(game.model(), {{game.read_formula(text("x < 100")), {}}}, limited)
            .counterexample.value()
            .stage == 100);
}

TEST_CASE("a countdown from 1,000,000 needs no deep stack") {
  const Game game = bundled("subtraction", {{"sticks", "1000000"}, {"most", "1"}});
  CHECK(counts_of(game.model()) == "1000001 1000000 1 1");
  CHECK(values_of(game) == std::vector<Integer>{0, 100});
}

TEST_CASE("verify agrees with listing all paths") {
  std::array<int, 2> verdicts{};
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Generator generator(seed);
    const std::string rules = generator.game(seed % 2 == 0);
    Game game = game_of(rules);
    for (int i = 0; i < 10; ++i) {
      const std::string formula = generator.formula(3, Generator::Speaks::OfPaths);
      Expr parsed = game.read_formula(text(formula));
      bool expected = true;
      for_each_complete_path(game.model(), [&](const Path& path) {
        expected = expected && !has(Plain(path).at_each_stage(parsed), "F");
      });
      CAPTURE(rules, formula);
      REQUIRE(holds_everywhere(game, formula) == expected);
      ++verdicts.at(expected ? 1 : 0);
    }
  }
  CHECK(std::min(verdicts[0], verdicts[1]) > 20);
}

TEST_CASE("Propositions 1 and 2: an agent does one action, and a legal one") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Game game = game_of(Generator(seed).game(false));
    CHECK(holds_everywhere(game,
                           "forall r in agents, n in int: does(go^r(n)) -> !does(wait^r) & (forall m in int: "
                           "m != n -> !does(go^r(m)))"));
    CHECK(holds_everywhere(game, "forall r in agents, n in int: does(go^r(n)) -> legal(go^r(n))"));
  }
}

TEST_CASE("a game without a complete path verifies nothing, and says where it is stuck") {
  Game game = game_of(
      "agents A; vars x; actions up; initial <-> x = 0; terminal <-> x = 9; legal(up^A) <-> x < 2; x' = x + "
      "1;");
  for (const char* formula : {"x = 7", "x < 9", "eventually x = 7"}) {
    const std::string shown = error_of([&] { holds_everywhere(game, formula); });
    CHECK_HAS(shown, "no complete path");
    CHECK_HAS(shown, "lead there: up; up");
  }
}

TEST_CASE("many temporal parts make only the automaton states that the game reaches") {
  // A walker may rest or step, 24 times in all, so it cannot rest at each of 25 places.
  Game game = game_of(
      "agents A; vars x, t; actions step(d); initial <-> <<0, 0>>; terminal <-> t = 24 | x = 24; t' = t + 1;"
      "forall d in 0..1: legal(step^A(d)) & (does(step^A(d)) -> x' = x + d);");
  const auto holds = [&](const std::string& formula) {
    return !verify(game.model(), {{game.read_formula(text(formula)), {}}},
                   {.budget = {.max_states = 200'000}})
                .counterexample;
  };
  const std::string fair = "(forall i in 0..24: (always eventually x = i) -> always eventually t >= i)";
  CHECK(holds(fair + " -> eventually terminal"));
  CHECK_FALSE(holds(fair + " -> eventually x > 0"));
  CHECK(holds("exists i in 0..25: always x != i"));
  CHECK_FALSE(holds("exists i in 0..24: always x != i"));
  CHECK(holds("(exists i in 0..23: eventually (x = i & eventually x = i + 1)) -> eventually x > 0"));
}
