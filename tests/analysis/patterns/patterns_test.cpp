#include "../../../src/analysis/patterns/pattern.hpp"
#include "gdlz/analysis/patterns/theory.hpp"
#include "gdlz/analysis/solve/answer.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::test;
using namespace gdlz::patterns;

namespace {

Answer by_pattern(const Game& game) { return solve(Path(game.model()), {}, Method::Pattern); }

const std::string two_agents =
    "agents A, B; props turn(agents); actions idle; forall r in agents: (legal(idle^r) <-> !turn(r)) & (next "
    "turn(r) <-> turn(-r));";
const std::string last_move_wins = two_agents + "forall r in agents: wins(r) <-> terminal & !turn(r);";

}  // namespace

TEST_CASE("automata do arithmetic in each numeration") {
  const Numeration numeration =
      GENERATE(Numeration::base(2), Numeration::base(3), Numeration::metallic(1), Numeration::metallic(2));
  const Automata automata(numeration, {});
  // Some z has 2x - 3z + 5 = 0 and z <= y - 1.
  const Dfa set = automata.exists({2}, automata.both(automata.linear({{0, 2}, {2, -3}}, 5, false),
                                                     automata.linear({{1, -1}, {2, 1}}, 1, true)));
  for (int x = 0; x < 40; ++x) {
    for (int y = 0; y < 40; ++y)
      CHECK(automata.accepts(set, {{0, x}, {1, y}}) == ((2 * x + 5) % 3 == 0 && (2 * x + 5) / 3 < y));
  }
  const Integer huge = power(10, 30);
  CHECK(automata.solutions(automata.linear({{0, 1}, {1, -7}}, -huge, false), {{1, 1}}, 5) ==
        std::vector<Values>{{{0, huge + 7}}});
  CHECK(automata.negation(automata.negation(set)) == set);
}

TEST_CASE("the proof rejects a pattern that is wrong in one position, however large") {
  const Game game = bundled("wythoff", {{"sizes", "[10^9, 10^9]"}});
  const Budget budget{.timeout = 100};
  Modeller modeller(game.model().formulas(), *game.model().rules(), game.model(), game.model().initial(),
                    budget);
  const Pattern pattern = find_pattern_of_whole(modeller, budget);
  const Automata& automata = pattern.automata;
  CHECK(is_solution(pattern.arena, automata, pattern.lost));
  for (const auto& [x, y] : {std::pair(0, 0), {3, 5}, {4, 5}, {987'654'321, 2}}) {
    std::vector<Dfa> corrupted = pattern.lost;
    corrupted[1] =
        automata.just_one(corrupted[1], automata.both(automata.equal_to(0, x), automata.equal_to(1, y)));
    CHECK(!is_solution(pattern.arena, automata, corrupted));
  }
}

TEST_CASE("the bundled heap games follow their theorems at 10^30") {
  const Integer huge = power(10, 30);
  CHECK(by_pattern(bundled("nim", {{"sizes", "[10^30, 10^30 + 5, 2]"}})).grundy == Integer(7));
  CHECK(by_pattern(bundled("nim_figure1", {{"sizes", "[10^30, 3]"}})).best[0].at(0).arguments[1] == huge - 3);
  CHECK(by_pattern(bundled("misere_nim", {{"sizes", "[10^30, 1]"}})).best[0].at(0).arguments[1] == huge);
  CHECK(by_pattern(bundled("subtraction", {{"sticks", "10^30"}, {"most", "6"}})).grundy == huge % 7);
  CHECK(by_pattern(bundled("moore_nim", {{"sizes", "[10^30, 10^30, 10^30]"}})).winners ==
        std::vector<Agent>{1});
  // The second player wins Fibonacci nim from a Fibonacci number, and Wythoff's game from (F(2n), F(2n + 1)).
  const std::vector<Integer> fibonacci = Numeration::metallic(1).places(150);
  for (const int extra : {0, 1}) {
    const std::vector<Agent> winner{extra == 0 ? 1U : 0U};
    CHECK(by_pattern(bundled("fibonacci_nim", {{"sticks", (fibonacci[149] + extra).str()}})).winners ==
          winner);
    CHECK(by_pattern(
              bundled("wythoff", {{"sizes", fibonacci[148].str() + "," + (fibonacci[149] + extra).str()}}))
              .winners == winner);
  }
}

TEST_CASE("Kayles has the Grundy values of Guy and Smith, by search and by its parts") {
  const std::vector<int> values{1, 2, 3, 1, 4, 3, 2, 1, 4, 2, 6, 4};
  for (std::size_t pins = 1; pins <= values.size(); ++pins) {
    const Game game = bundled("kayles", {{"pins", std::to_string(pins)}});
    const Answer searched = solve(Path(game.model()), {}, Method::Search);
    CHECK(searched.grundy == Integer(values[pins - 1]));
    CHECK(by_pattern(game).grundy == searched.grundy);
    CHECK(by_pattern(game).best[0].str(game.model().signature()) ==
          searched.best[0].str(game.model().signature()));
  }
}

TEST_CASE("pieces are joined by the moves that they block, and Cram is split too") {
  const std::string rules = GENERATE(
      as<std::string>(),
      "props free(1..3, 1..4); actions put(i, j, d); initial <-> turn(A) & forall i in 1..3, j in 1..4: "
      "free(i, j);"
      "forall r in agents, d in 0..1, i in 1..3 - d, j in 1..3 + d: (legal(put^r(i, j, d)) <-> turn(r) & "
      "free(i, j) & free(i + d, j + 1 - d)) & (does(put^r(i, j, d)) -> next !free(i, j) & next !free(i + d, "
      "j + 1 - d));"
      "terminal <-> forall d in 0..1, i in 1..3 - d, j in 1..3 + d: !(free(i, j) & free(i + d, j + 1 - d));",
      "props gone(1..9); actions one(i), pair(i); initial <-> turn(A); terminal <-> count(i in 1..9: "
      "!gone(i)) = 0;"
      "forall r in agents, i in 1..9: (legal(one^r(i)) <-> turn(r) & !gone(i)) & (does(one^r(i)) -> next "
      "gone(i));"
      "forall r in agents, i in 2..8: (legal(pair^r(i)) <-> turn(r) & gone(i) & !gone(i - 1) & !gone(i + 1)) "
      "& (does(pair^r(i)) -> next gone(i - 1) & next gone(i + 1));");
  const Game game = game_of(last_move_wins + rules);
  Random random(3);
  for (std::size_t length = 0; length < 5; ++length) {
    const Path path = random_path(game.model(), random, length);
    CHECK(solve(path, {}, Method::Pattern).grundy.value() == solve(path, {}, Method::Search).grundy);
  }
}

TEST_CASE("other ways to write a heap game are solved as well") {
  const auto winner = [](const std::string& rules) { return by_pattern(game_of(rules)).winners.at(0); };
  // A race to a target, which may be overshot.
  CHECK(winner(last_move_wins + "vars total; actions say(n); initial <-> turn(A) & total = 0; terminal <-> "
                                "total >= 10^30; forall r in agents, n in 1..4: (legal(say^r(n)) <-> "
                                "turn(r)) & (does(say^r(n)) -> total' = total + n);") == 1);
  CHECK(winner("agents A, B; vars ply, x; actions take(n), idle; define moves(r) := ply % 2 = [r = B]; "
               "initial <-> <<7, 10^30>>; terminal <-> x = 0; ply' = ply + 1;"
               "forall r in agents: (wins(r) <-> terminal & !moves(r)) & (legal(idle^r) <-> !moves(r)); "
               "forall r in agents, n in 1..2: (legal(take^r(n)) <-> moves(r) & n <= x) & (does(take^r(n)) "
               "-> x' = x - n);") == 1);
  // Staircase nim is Nim on the odd steps.
  CHECK(winner(last_move_wins +
               "vars on[1..3]; actions drop(i, n); initial <-> turn(A) & <<10^30, 7^30, 10^30>>; terminal "
               "<-> <<0, 0, 0>>;"
               "forall r in agents, i in 1..3, n in int: (legal(drop^r(i, n)) <-> turn(r) & 1 <= n <= on[i]) "
               "& (does(drop^r(i, n)) -> on[i]' = on[i] - n & (i > 1 -> on[i - 1]' = on[i - 1] + n));") == 1);
  // A takes one or two, and B one alone, so A wins any large pile. Rewards need not be 0 and 100.
  const Answer uneven = by_pattern(
      game_of(last_move_wins + "vars x; actions add(d); initial <-> turn(B) & x = 10^30; terminal <-> x = 0; "
                               "forall r in agents: reward(r) = if wins(r) then 1 else -1;"
                               "forall r in agents, d in -2..-1: (legal(add^r(d)) <-> turn(r) & x + d >= 0 & "
                               "(r = A | d = -1)) & (does(add^r(d)) -> x' = x + d);"));
  CHECK(uneven.values == std::vector<Integer>{1, -1});
  CHECK(!uneven.grundy);
}

TEST_CASE("a game that can go on for ever, or has a far exception, gets no wrong pattern") {
  const std::string pile = last_move_wins +
                           "vars x; actions go(d); initial <-> turn(A) & x = 10^30; terminal <-> x = 0; "
                           "forall r in agents, d in int: does(go^r(d)) -> x' = x + d;";
  const auto obstacle = [&](const std::string& moves) {
    const Game game = game_of(
        pile + "forall r in agents, d in -3..1: legal(go^r(d)) <-> turn(r) & x + d >= 0 & (" + moves + ");");
    return find_theory(game.model(), game.model().initial(), false, 0.5, {}).obstacle;
  };
  CHECK_HAS(obstacle("d != 0"), "every play ends");
  CHECK(!obstacle("d < 0 & (d > -3 | x = 3 * 10^20)").empty());
  CHECK(obstacle("d < 0").empty());
}

TEST_CASE("the solver wins a huge game, and verify and prove decide can_force in it") {
  const std::string huge = " --set 'sizes=[10^30, 3^60, 5^40]'";
  CHECK_HAS(run("gdlz play nim --players solver,random" + huge).out, "Player1 wins");
  const std::string bouton =
      " 'forall r in agents: turn(r) -> (can_force(r, eventually wins(r)) <-> xor(m in 1..k: heap[m]) != 0)'";
  CHECK_HAS(run("gdlz verify nim" + bouton + huge).out, "holds on every complete path (by a proved pattern)");
  CHECK(run("gdlz verify misere_nim" + bouton + huge).exit == 1);
  const std::string all = " --set sizes=1,1,1 --for-all sizes --assume 'forall m in 1..k: sizes[m] >= 0'";
  CHECK(run("gdlz prove nim" + bouton + all).exit == 0);
  CHECK(run("gdlz prove misere_nim" + bouton + all).exit == 1);
  CHECK(run("gdlz prove nim" + bouton + " --for-all sizes").exit == 3);
}

TEST_CASE("two sweeps map the lost positions") {
  const Shell shell;
  const auto rows =
      shell.run("gdlz solve wythoff --sweep 'sizes[1]=0..7' --sweep 'sizes[2]=0..7' --plot map.svg --json")
          .json()
          .at("rows");
  std::string lost;
  for (const auto& row : rows)
    lost += row.at("winner") == "Player2" ? row.at("sizes[1]").dump() + row.at("sizes[2]").dump() + " " : "";
  CHECK(lost == "00 12 21 35 47 53 74 ");
  CHECK_HAS(shell.read("map.svg"), "Player2 wins");
}
