// Conditional terms, nested lists, names as parameters, and the letters of LTLf.
#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "gdlz/languages/kif/kif.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

// x runs 3, 2, 1, 0, and p holds where it is odd.
const std::string countdown =
    R"(param t = [[1, 2], [], [4, 4, 5]]; param cube = [[[1, 2], [3, 4]], [[5, 6], [7, 8]]];
agents A; props p; vars x; actions a; initial <-> p & x = 3; terminal <-> x = 0; legal(a^A); x' = x - 1; next p <-> !p;)";

std::string along_countdown(const std::string& formula) {
  Game game = game_of(countdown);
  const Path path = path_of(game, "a; a; a");
  return truth(game, formula, path);
}

}  // namespace

TEST_CASE("a conditional term evaluates only the branch that it takes") {
  CHECK(along_countdown("(if x = 0 then 9 else 6 / x) > 2") == "FTTT");
  CHECK(along_countdown("if p then 1 else if x = 2 then 2 else 3 < 3") == "TTTF");
  CHECK(along_countdown("2 * [p] + [x > 1] = 2") == "FFTF");
  CHECK(along_countdown("if p then x = 3 else x = 0") == "TFFT");
  CHECK(along_countdown("if x > 1 then p else (x = 0)") == "TFFT");
  CHECK_HAS(error_of([] { along_countdown("if x > 1 then p else x = 0"); }), "the other branch is a formula");
  CHECK(along_countdown("count(i in 1..x, j in 1..x: i < j) = 1") == "FTFF");
  CHECK(along_countdown("exists n in int: n = (if p then x else -x) & n < 0") == "FTFF");
}

TEST_CASE("a condition may speak of the move and of later stages") {
  CHECK(along_countdown("[does(a^A)] = 1") == "TTTF");
  CHECK(along_countdown("count(i in 0..5: eventually x = i) = x + 1") == "TTTT");
  CHECK(along_countdown("[x' > x] = 1") == "FFFT");
  CHECK_HAS(error_of([] { along_countdown("count(i in 0..x: next p) = 1"); }), "small constant range");
}

TEST_CASE("a power takes any exponent that is not negative") {
  CHECK(along_countdown("2^x = 4 | x^x = 1") == "FTTT");
  CHECK(along_countdown("-2^x = -8") == "TFFF");
  CHECK(along_countdown("(10^(30 * x)) / 10^(30 * x - x) = 10^x") == "TTTT");
  CHECK(along_countdown("exists k in int: k >= 0 & 2^k = x") == "FTTF");
  CHECK(along_countdown("exists i in int: i >= 1 & i * (x + 1) <= 9 & i > i^2") == "FFFF");
  CHECK_HAS(error_of([] { along_countdown("2^(x - 1) > 0"); }), "is negative: -1");
}

TEST_CASE("the rows of a nested list can be indexed, measured and ranged over") {
  CHECK(along_countdown("x > 0 & len(t[x]) > 0 & t[x][2] = 4") == "TFFF");
  CHECK(along_countdown("x > 0 & sum(v in t[x]: v) = 13") == "TFFF");
  CHECK(along_countdown("x > 0 & x in t[x]") == "FFTF");
  CHECK(along_countdown("x > 0 & exists v in t[x]: X[!] (x = v - 2 | x = v - 1)") == "TFTF");
  CHECK(along_countdown("sum(row in t, v in row: v) = 16 & cube[2][1][2] = 6 & cube[1, 2, 1] = 3") == "TTTT");
  CHECK(along_countdown("x in {0..1, 3} & len({1..3}) = 3") == "TFTT");
  CHECK_HAS(error_of([] { along_countdown("t[x][1] > 0"); }), "the index 1 of 't' is outside 1..0");
  CHECK_HAS(error_of([] { along_countdown("t[1][1][1] > 0"); }), "takes 2 subscripts, not 3");
  CHECK_HAS(error_of([] { game_of("param bad = [[1], 2];" + countdown); }),
            "but a range, set or list is needed");
}

TEST_CASE("the new forms print as text that reads back the same") {
  Game game = game_of(countdown);
  for (const std::string formula : {"[p] + (if x > 1 then x else 2) = t[x][x + 1]", "(-2)^x < 2^(x - 1)"})
    CHECK(print(game.model().signature(), game.read_formula(text(formula))) == formula);
}

TEST_CASE("a parameter may be a name") {
  const Game game = bundled("penalties");
  CHECK(path_of(game, "aim(left), dive(right)").text() == "aim(left), dive(right)");
  CHECK(game.model().legal_actions(game.model().initial(), 0).str(game.model().signature()) ==
        "aim(left), aim(middle), aim(right)");
  CHECK_HAS(error_of([&] { path_of(game, "aim(2), dive(left)"); }), "s is one of {left, middle, right}");
  // After k kicks there are k + 1 scores, and each has nine joint actions.
  CHECK(counts_of(game.model()) == "10 54 4 729");
  CHECK(counts_of(game_of(translate_to_gdl(game.model(), {}).text).model()) == "10 54 4 729");
  CHECK(counts_of(*kif::load(text(write_kif(game.model(), {}, {})))) == "10 54 4 729");
  CHECK_HAS(error_of([] { game_of("agents A; actions bet(n in 1..3);"); }), "a set of names is needed");
}

TEST_CASE("the letters of LTLf mean what they do in Spot") {
  CHECK(along_countdown("X p") == "FTFT");
  CHECK(along_countdown("WX(p)") == "FTFT");
  CHECK(along_countdown("X[!] p") == "FTFF");
  CHECK(along_countdown("last") == "FFFT");
  CHECK(along_countdown("GF p") == "FFFF");
  CHECK(along_countdown("F (x + 1) = 3 && G -x <= 0") == "TTFF");
  CHECK(along_countdown("x < 3 U x = 9") == "FFFF");
  CHECK(along_countdown("x < 3 W x = 9") == "FTTT");
  CHECK(along_countdown("p W x + x = 2 * 9") == "FFFF");
  CHECK(along_countdown("p R x < 3") == "FTTT");
  CHECK(along_countdown("p M x < 3") == "FTTF");
  CHECK(along_countdown("(p => x = 3) <=> p") == "TFFF");
}

TEST_CASE("a game's own names hide the words that are not reserved") {
  Game game = game_of(R"(agents G; props F(1..2), last, U; vars X, if, count[1..1]; actions W;
    define then(GF) := GF - 1; initial <-> F(1) & <<5, 2, 0>>; terminal <-> last; legal(W^G);
    forall FF in 1..1: X' = X -if -FF & next last;)");
  const Path path = path_of(game, "W");
  CHECK(truth(game, "F(1) & X -1 = then(5) & !last & !U & count[1] < if", path) == "TF");
  CHECK(truth(game, "count(i in 1..2: F(i)) = 1 & (F(1) U last)", path) == "TT");
  CHECK_HAS(error_of([&] { truth(game, "F last", path); }), "'F' is a name here");
}
