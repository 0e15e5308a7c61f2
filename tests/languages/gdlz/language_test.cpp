#include "gdlz/kernel/logic/printer.hpp"
#include "generator.hpp"
#include "plain.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

const std::string counter =
    "agents A; props on; vars x; actions go(n);\ninitial <-> x = 0;\nterminal <-> x > 5;\nlegal(go^A(1)) <-> "
    "true;\n";

std::string fault_in(const std::string& rule) {
  return error_of([&] { path_of(game_of(counter + rule), "go(1)"); });
}

}  // namespace

TEST_CASE("faults in rules give their line, column and cause") {
  CHECK_HAS(fault_in("x' = = 1;"), "text:5:6: error");
  CHECK_HAS(fault_in("wins(A) <-> onn;"), "text:5:13: error: 'onn' is not declared");
  CHECK_HAS(fault_in("wins(A) <-> onn;"), "did you mean 'on'?");
  CHECK_HAS(fault_in("does(go^A(1, 2)) -> next on;"), "text:5:6: error: 'go' takes 1 parameter, not 2");
  CHECK_HAS(fault_in("wins(A) <-> legal(go^A(2));\nlegal(go^A(2)) <-> wins(A);"), "cycle");
  CHECK_HAS(fault_in("forall n in int: n > x -> legal(go^A(n));"), "text:5:8: error");
  CHECK_HAS(fault_in("on | x = 1;"), "claim");
  CHECK_HAS(fault_in("x' = 1 / x;"), "text:5:8: error");
  CHECK_HAS(error_of([] { game_of("agents A; vars x, y; actions a; initial <-> x = 0;"); }), "y");
}

TEST_CASE("effects that disagree name both rules, the state and the move") {
  const std::string shown = fault_in("x' = 1;\ndoes(go^A(1)) -> x' = 2;");
  for (const char* part : {"text:5:", "text:6:", "x = 0", "go(1)"}) CHECK_HAS(shown, part);
}

TEST_CASE("connectives guard against faults from left to right") {
  Game game = bundled("nim");
  const Path path = path_of(game, figure2);
  CHECK(truth(game, "heap[1] != 0 -> 10 / heap[1] = 2", path) == "TTTT");
  CHECK_HAS(error_of([&] { truth(game, "10 / heap[1] = 2", path); }), "zero");
  CHECK(truth(game, "-7 / 2 = -4 & -7 % 2 = 1 & 7 % -2 = -1", path) == "TTTT");
}

TEST_CASE("'next x = x + 1' draws a warning") {
  Game game = game_of(counter);
  game.read_formula(text("next x = x + 1"));
  CHECK_HAS(render(game.take_warnings().at(0)), "x' = x + 1");
}

TEST_CASE("a printed formula reads back as the same formula") {
  Generator generator(3);
  Game game = game_of(generator.game(true));
  const Path path = random_path(game.model(), generator.random);
  for (int i = 0; i < 500; ++i) {
    Expr formula = game.read_formula(text(generator.formula(4, Generator::Speaks::OfPaths)));
    const std::string printed = print(game.model().signature(), formula);
    CAPTURE(printed);
    Expr again = game.read_formula(text(printed));
    REQUIRE(print(game.model().signature(), again) == printed);
    REQUIRE(Plain(path).at_each_stage(again) == Plain(path).at_each_stage(formula));
  }
}

TEST_CASE("heaps of 10^30 are played without listing anything") {
  for (const char* name : {"nim", "nim_figure1"}) {
    Game game = bundled(name, {{"sizes", "[10^30, 10^30]"}});
    CHECK(game.model().legal_actions(game.model().initial(), 0).size() == 2 * power(10, 30));
    Random random(4);
    const Path path = random_path(game.model(), random);
    CHECK(path.complete());
    CHECK_FALSE(has(truth(game, "terminal | heap[1]' + heap[2]' < heap[1] + heap[2]", path), "F"));
  }
}

TEST_CASE("a path may leave out agents without a choice, and an illegal one is refused") {
  const Game game = bundled("nim");
  CHECK(path_of(game, "reduce(1,5) # all\n\nreduce(2,2); reduce(2,1)").text() == figure2);
  const std::string shown = error_of([&] { path_of(game, "reduce(1,5)\nreduce(2,4)"); });
  for (const char* part : {"text:2:1", "Player2", "reduce(2, 1..3)"}) CHECK_HAS(shown, part);
  CHECK_HAS(error_of([&] { path_of(game, figure2 + "; noop"); }), "ended after 3 moves");
}

TEST_CASE("habits from other languages get a hint") {
  const auto error_in = [](const std::string& rule) {
    return error_of([&] { game_of("agents A; props p; vars x; actions a;" + rule); });
  };
  CHECK_HAS(error_in("var y;"), "the declaration is 'vars'");
  CHECK_HAS(error_in("// p"), "a comment starts with '#'");

  CHECK_HAS(error_in("p -> x = x + 1;"), "has a prime");
}
