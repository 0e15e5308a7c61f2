// Defines that use themselves.
#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/languages/kif/kif.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

// Flood fill from the first row or column, on the bundled Hex.
bool is_linked(const Model& model, View state, Agent agent, int size) {
  std::set<std::pair<int, int>> reached;
  const std::function<void(int, int)> visit = [&](int row, int column) {
    const std::vector<Integer> subscripts{row, column, agent};
    const auto slot = model.signature().props[1].slot_of(subscripts);
    if (!slot || !Layout::prop(state, *slot) || !reached.emplace(row, column).second) return;
    for (const auto& [down, right] : {std::pair(1, 0), {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}})
      visit(row + down, column + right);
  };
  for (int i = 1; i <= size; ++i) agent == 0 ? visit(1, i) : visit(i, 1);
  return std::ranges::any_of(
      reached, [&](const auto& cell) { return (agent == 0 ? cell.first : cell.second) == size; });
}

std::string at_start(const std::string& defines, const std::string& formula) {
  Game game = game_of(defines +
                      "agents A; props edge(1..4, 1..4); vars x; actions a; legal(a^A); initial <-> x = 6 & "
                      "edge(1, 2) & edge(2, 1) & edge(2, 3);");
  return truth(game, formula, Path(game.model()));
}

}  // namespace

TEST_CASE("Hex is won exactly when a flood fill crosses the board") {
  constexpr int size = 9;
  const Game game =
      bundled("hex", {{"size", "9"}}, GENERATE(Backend::Native, Backend::Bytecode, Backend::Exact));
  Random random(1);
  for (int match = 0; match < 3; ++match) {
    const Path path = random_path(game.model(), random);
    CHECK(game.model().winners(path.last_state()).size() == 1);
    for (std::size_t stage = 0; stage <= path.length(); ++stage) {
      for (const Agent agent : {0U, 1U})
        CHECK(game.model().wins(path.state(stage), agent) ==
              is_linked(game.model(), path.state(stage), agent, size));
    }
  }
}

TEST_CASE("recursion survives each translation") {
  const Game game = bundled("hex", {{"size", "3"}});
  const std::string counts = counts_of(game.model());
  CHECK(counts_of(game_of(write_gdlz(game.model())).model()) == counts);
  CHECK(counts_of(game_of(translate_to_gdl(game.model(), {}).text).model()) == counts);
  CHECK(counts_of(*kif::load(text(write_kif(game.model(), {}, {})))) == counts);
}

TEST_CASE("a define that uses itself is the least fixed point") {
  CHECK(at_start("define loop := loop;", "loop") == "F");
  const std::string way = "define way(a, b) := edge(a, b) | exists c in 1..4: edge(a, c) & way(c, b);";
  CHECK(at_start(way, "way(1, 3) & way(1, 1) & !way(3, 1) & count(a, b in 1..4: way(a, b)) = 6") == "T");
  // No walk from 1 or 2 need end, so the cycle leaves them out.
  CHECK(at_start("define ends(a) := forall b in 1..4: edge(a, b) -> ends(b);",
                 "!ends(1) & !ends(2) & ends(3)") == "T");
  const std::string parity =
      "define even(n) := n in 0..9 & (n = 0 | odd(n - 1)); define odd(n) := n > 0 & even(n - 1);";
  CHECK(at_start(parity, "even(x) & odd(x + 1) & !even(x + 6) & odd(3)") == "T");
  CHECK(at_start("define near(a) := a = x | exists b in 1..4: b = a + 1 & near(b + 2);", "near(x - 3)") ==
        "T");
}

TEST_CASE("recursion without a least fixed point, or without an end, is refused") {
  const auto refusal = [](const std::string& define, const std::string& formula) {
    return error_of([&] { at_start(define, formula); });
  };
  for (const char* body :
       {"!f(n)", "f(n) -> false", "f(n) <-> true", "[f(n)] = 0", "count(i in 1..2: f(i)) > 0"})
    CHECK_HAS(refusal(std::string("define f(n) := ") + body + ";", "f(1)"), "through a negation");
  CHECK_HAS(refusal("define f(n) := edge(1, 1) | f(n + 1);", "f(1)"), "finitely many values");
  CHECK_HAS(refusal("define f(n) := n = 0 | f(n - 1);", "f(x)"), "finitely many values");
  CHECK_HAS(refusal("define f(n) := if n = 0 then 1 else n * f(n - 1);", "f(3) = 6"), "must be a formula");
  CHECK_HAS(refusal("define f := next f;", "f"), "speaks of one stage");
  // An index of the same name is no use of the define.
  CHECK(at_start("define f := exists f in 1..2: edge(f, 3);", "f") == "T");
}
