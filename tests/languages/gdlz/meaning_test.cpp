#include "gdlz/analysis/check/verification.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

std::string first_moves(const std::string& rules, Backend backend = Backend::Native) {
  const Game game = game_of("agents A; " + rules, backend);
  std::string all;
  for (const Action& action : game.model().legal_actions(game.model().initial(), 0).tidied().members())
    all += action.str(game.model().signature()) + " ";
  return all;
}

}  // namespace

TEST_CASE("a head that is read under its own binder is read at the index given") {
  CHECK(
      first_moves("vars x; actions a(n), b(n); initial <-> x = 2;"
                  "forall n in 1..4: (legal(a^A(n)) <-> n <= x) & (legal(b^A(n)) <-> !legal(a^A(n + 1)));") ==
      "a(1) a(2) b(2) b(3) b(4) ");
  CHECK(first_moves(
            "vars x; actions a(n); initial <-> x = 2;"
            "forall n in 0..50: (n = x * x -> reward(A) = n) & (legal(a^A(n)) <-> 3 <= n <= reward(A));") ==
        "a(3) a(4) ");
}

TEST_CASE("a rule may read 'initial', on either side") {
  Game game = game_of(
      "agents A; props fresh; vars t; actions first, later; initial <-> t = 0; terminal <-> t = 2; t' = t + "
      "1;"
      "initial <-> legal(first^A); legal(later^A) <-> !initial; next fresh <-> initial;");
  CHECK(truth(game, "fresh", path_of(game, "first; later")) == "FTF");
  CHECK_FALSE(verify(game.model(), rules_and_claims(*game.model().rules()), {}).counterexample);
}

TEST_CASE("a fold counts each item of a list, and each member of a set once") {
  Game game =
      game_of("param l = [3, 3, 5]; agents A; vars x; actions a; initial <-> x = 3; terminal <-> true;");
  for (const char* formula :
       {"sum(s in l: s) = 11", "xor(s in l: s) = 5", "sum(s in {3, 3, 5}: s) = 8", "sum(s in [x, 3]: s) = 6",
        "sum(s in {x, 3}: s) = 3", "sum(s, t in l: 1) = 9"}) {
    CAPTURE(formula);
    CHECK(truth(game, formula, Path(game.model())) == "T");
  }
}

TEST_CASE("an index under 'next' may not read the state, in any form of rule") {
  for (const char* rule : {"next p(x) <-> true;", "p(0) <-> next p(x + 1);", "next p(x);", "next !p(x);"})
    CHECK_HAS(
        error_of([&] {
          game_of(std::string("agents A; props p(0..3); vars x; actions a; initial <-> x = 0;\n") + rule);
        }),
        "text:2:1: error: this is no rule: under 'next'");
}

TEST_CASE("bounded parameters are listed, whatever else constrains them") {
  const Backend backend = GENERATE(Backend::Native, Backend::Exact);
  const auto moves = [&](const std::string& rule) {
    return first_moves("vars x, y; actions a(i, j); initial <-> <<12, -5>>;" + rule, backend);
  };
  CHECK(moves("forall i, j in 1..2: legal(a^A(i + j, i - j));") == "a(2, 0) a(3, -1) a(3, 1) a(4, 0) ");
  CHECK(moves("forall i, j in int: legal(a^A(i, j)) <-> 0 < i <= x & 0 < j <= x & i = 5 * j;") ==
        "a(5, 1) a(10, 2) ");
  CHECK(moves("forall i, j in int: legal(a^A(i, j)) <-> 2 < i & i <= j & i * j = x;") == "a(3, 4) ");
  CHECK(moves("forall i in int: legal(a^A(i, 0)) <-> i > 0 & i * y >= -x;") == "a(1, 0) a(2, 0) ");
  CHECK(moves("forall i in int: legal(a^A(i, 0)) <-> i / 2 = y;") == "a(-10, 0) a(-9, 0) ");
  CHECK(moves("forall i, j in int: legal(a^A(i, j)) <-> i > 0 & j > 0 & i + j < 3 | i < 0 & j < 0 & i + j > "
              "-3;") == "a(-1, -1) a(1, 1) ");
  CHECK_HAS(error_of([&] { moves("forall i in int: legal(a^A(i, 0)) <-> i > 0 & i * y <= x;"); }),
            "nothing pins down 'i' in this state");
}

TEST_CASE("the ranges of products and quotients hold all their values") {
  std::vector<Range> ranges;
  for (const int low : {-9, -3, -1, 0, 1, 2}) {
    for (const int high : {-2, -1, 0, 1, 3, 9}) {
      if (low <= high)
        ranges.push_back({low > -9 ? std::optional<Integer>(low) : std::nullopt,
                          high < 9 ? std::optional<Integer>(high) : std::nullopt});
    }
  }
  const auto near = [](const Range& range) { return (IntegerSet(range) & IntegerSet({-9, 9})).members(); };
  std::size_t outside = 0;
  for (const Range& a : ranges) {
    for (const Range& b : ranges) {
      const IntegerSet products(a * b);
      const IntegerSet quotients(a / b);
      for (const Integer& x : near(a)) {
        for (const Integer& y : near(b))
          outside += products.contains(x * y) && (y == 0 || quotients.contains(x / y)) ? 0 : 1;
      }
    }
  }
  CHECK(outside == 0);
}
