#include "circuit_agreement.hpp"
#include "gdlz/analysis/solve/solution.hpp"
#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/languages/kif/kif.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

// Two players take turns, and whoever makes the last move wins.
Game in_turns(const std::string& rules) {
  return game_of(R"(agents L, R; props turn(agents);
    forall r in agents: (wins(r) <-> terminal & turn(-r)) & (legal(rest^r) <-> !turn(r)) & (next turn(r) <-> turn(-r));)" +
                 rules);
}

bool first_wins(const Model& model) {
  const StateGraph graph(Path(model), {});
  return forced_wins(graph, 0)[graph.root()];
}

void check_in_every_form(const Game& game, bool is_won) {
  compare_circuit(game.model(), game.model(), 10);
  const Game gdl = game_of(translate_to_gdl(game.model(), {}).text);
  const auto kif = kif::load(text(write_kif(game.model(), {}, {})));
  for (const Model* model : {&game.model(), &gdl.model(), kif.get()}) {
    CHECK(first_wins(*model) == is_won);
    CHECK(counts_of(*model) == counts_of(game.model()));
  }
}

}  // namespace

TEST_CASE("Euclid's game is won from a multiple, or beyond the golden ratio (Cole and Davie)") {
  for (int b = 1; b <= 7; ++b) {
    for (int a = b; a <= 12; ++a) {
      CAPTURE(a, b);
      check_in_every_form(in_turns(fmt::format(R"(vars a, b; actions cut(q), rest;
        initial <-> turn(L) & <<{}, {}>>; terminal <-> b = 0;
        forall r in agents, q in int: legal(cut^r(q)) <-> turn(r) & b > 0 & q >= 1 & q * b <= a;
        forall r in agents, q in int: does(cut^r(q)) -> a' = max(a - q * b, b) & b' = min(a - q * b, b);)",
                                               a, b)),
                          a % b == 0 || a * a > a * b + b * b);
    }
  }
}

TEST_CASE("subtract-a-square is lost at the numbers of OEIS A030193") {
  const std::set<int> lost{2, 5, 7, 10, 12, 15, 17, 20, 22, 34, 39};
  for (int n = 1; n <= 40; ++n) {
    CAPTURE(n);
    check_in_every_form(in_turns(fmt::format(R"(vars x; actions take(root), rest;
      initial <-> turn(L) & x = {}; terminal <-> x = 0;
      forall r in agents, k in int: legal(take^r(k)) <-> turn(r) & k > 0 & k * k <= x;
      forall r in agents, k in int: does(take^r(k)) -> x' = x - k * k;)",
                                             n)),
                        !lost.contains(n));
  }
}

TEST_CASE("Fibonacci nim is lost at the Fibonacci numbers (Whinihan)") {
  for (const int n : {2, 3, 4, 5, 7, 8, 12, 13, 21, 33, 34, 50}) {
    CAPTURE(n);
    check_in_every_form(in_turns(fmt::format(R"(vars pile, most; actions take(s), rest;
      initial <-> turn(L) & <<{0}, {0} - 1>>; terminal <-> pile = 0;
      forall r in agents, s, p, m in int: <<p, m>> & turn(r) & 1 <= s <= min(p, m) -> legal(take^r(s));
      forall r in agents, s, p, m in int: <<p, m>> & does(take^r(s)) -> next <<p - s, 2 * s>>;)",
                                             n)),
                        !std::set{2, 3, 5, 8, 13, 21, 34}.contains(n));
  }
}

TEST_CASE("Wythoff's game is lost at the Beatty pairs") {
  for (const auto& [a, b, is_won] :
       {std::tuple(12, 20, false), std::tuple(12, 21, true), std::tuple(25, 41, false)}) {
    check_in_every_form(in_turns(fmt::format(R"(vars x, y; actions take(s, t), rest;
      initial <-> turn(L) & <<{}, {}>>; terminal <-> x + y = 0;
      forall r in agents, s, t in int: legal(take^r(s, t)) <-> turn(r) &
        (s = 0 & 0 < t <= y | t = 0 & 0 < s <= x | s = t & 0 < s <= min(x, y));
      forall r in agents, s, t, a, b in int: <<a, b>> & does(take^r(s, t)) -> next <<a - s, b - t>>;)",
                                             a, b)),
                        is_won);
  }
}

TEST_CASE("taking a proper divisor wins from the even numbers, by parity") {
  for (int n = 2; n <= 20; ++n) {
    CAPTURE(n);
    check_in_every_form(in_turns(fmt::format(R"(vars x; actions take(d, e), rest;
      initial <-> turn(L) & x = {}; terminal <-> x = 1;
      forall r in agents, d, e in int: legal(take^r(d, e)) <-> turn(r) & d >= 1 & e >= 2 & d * e = x;
      forall r in agents, d, e in int: does(take^r(d, e)) -> x' = x - d;)",
                                             n)),
                        n % 2 == 0);
  }
}

TEST_CASE(
    "a bar that is bitten from a corner has a shape for each lattice path, and the first player wins "
    "(Gale)") {
  const Game game = in_turns(R"(vars row[1..3]; actions bite(i, j), rest;
    initial <-> turn(L) & (forall i in row: row[i] = 4); terminal <-> sum(i in row: row[i]) = 1;
    forall r in agents, i in row, j in 1..row[i]: i + j > 2 & turn(r) -> legal(bite^r(i, j));
    forall r in agents, i in row, j in 1..4: does(bite^r(i, j)) -> (forall k in i..3: row[k]' = min(row[k], j - 1));)");
  check_in_every_form(game, true);
  const StateGraph graph(Path(game.model()), {});
  std::set<std::string> shapes;
  for (StateId id = 0; id < graph.size(); ++id) {
    const std::string state = game.model().state_text(graph.state(id));
    shapes.insert(state.substr(state.find("row")));
  }
  CHECK(shapes.size() == 35 - 1);  // 7 choose 3, without the empty bar
}
