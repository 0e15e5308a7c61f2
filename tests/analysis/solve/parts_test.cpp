#include "gdlz/analysis/solve/parts.hpp"

#include "mazes.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

// Each move takes away a cell, and asks for and changes some lamps nearby. A few lamps are far away, and so
// join parts that look independent.
std::string local_game(Random& random) {
  const std::size_t cells = 6 + random.below(4);
  const auto literal = [&](const std::string& family, std::size_t at) {
    const std::size_t place = random.below(8) == 0 ? random.below(cells) : (at + random.below(2)) % cells;
    return fmt::format("{}{}({})", random.below(3) == 0 ? "!" : "", family, place);
  };
  std::string rules = fmt::format(
      R"(agents A, B; props turn(agents), gone(0..{0}), lamp(0..{0}); actions go(n), noop;
      initial <-> turn(A) & {1};
      forall r in agents: (legal(noop^r) <-> !turn(r)) & (next turn(r) <-> !turn(r));
      forall r in agents: wins(r) <-> terminal & {2}turn(r);)",
      cells - 1, literal("lamp", 0), random.below(4) == 0 ? "" : "!");
  std::vector<std::string> moves;
  for (std::size_t number = 0; number < 3 * cells; ++number) {
    const char agent = "AB"[number % 2];
    const std::size_t cell = random.below(cells);
    std::string needs = fmt::format("turn({}) & !gone({})", agent, cell);
    std::string gives = fmt::format("gone({})", cell);
    if (random.below(2) == 0) needs += fmt::format(" & !gone({})", (cell + 1) % cells);
    if (random.below(3) == 0) needs += " & " + literal("lamp", cell);
    if (random.below(3) == 0) gives += " & " + literal("lamp", cell);
    if (random.below(4) == 0) gives += fmt::format(" & gone({})", (cell + 1) % cells);
    rules += fmt::format("{2} -> legal(go^{0}({1})); does(go^{0}({1})) -> next ({3});\n", agent, number,
                         needs, gives);
    moves.push_back(needs);
  }
  return rules + fmt::format("terminal <-> !({});", fmt::join(moves, " | "));
}

Agent winner_by_parts(const Game& game) { return solve(Path(game.model()), {}, Method::Parts).winners.at(0); }

}  // namespace

TEST_CASE("parts agree with backward induction on random partisan games, under normal and misere play") {
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    Random random(seed);
    const std::string rules = local_game(random);
    INFO(seed << "\n" << rules);
    const Game game = game_of(rules);
    // From no piece with a value, to all.
    PartsSolver solver(game.model(), {}, seed % 3 * 8);
    for (const std::size_t moves : {0U, 1U, 2U, 3U, 20U}) {
      const Path path = random_path(game.model(), random, moves);
      check_by_the_graph(solver.answer(path), path);
    }
  }
}

TEST_CASE("parts agree with backward induction on Clobber and Domineering") {
  Random random(1);
  for (const Game& game : {bundled("clobber"), bundled("clobber", {{"rows", "1"}, {"columns", "14"}}),
                           bundled("domineering", {{"columns", "5"}})}) {
    for (std::size_t moves = 1; moves < 6; ++moves) {
      const Path path = random_path(game.model(), random, moves);
      check_by_the_graph(solve(path, {}, Method::Parts, Wanted::Line), path);
    }
  }
}

TEST_CASE("boards too large for the state graph have their known winners") {
  // Known results: Domineering on 5 by 5 is the second player's.
  CHECK(winner_by_parts(bundled("domineering", {{"rows", "5"}, {"columns", "5"}})) == 1);
  // In Clobber the first player wins an even row, unless it has six stones.
  CHECK(winner_by_parts(bundled("clobber", {{"rows", "1"}, {"columns", "6"}})) == 1);
  CHECK(winner_by_parts(bundled("clobber", {{"rows", "1"}, {"columns", "26"}})) == 0);
}

TEST_CASE("parts and alpha-beta take turns until one has the answer") {
  const Game thin = bundled("clobber", {{"rows", "1"}, {"columns", "24"}});
  CHECK(solve(Path(thin.model()), {}).method == "parts");
  const Game compact = bundled("domineering", {{"rows", "6"}, {"columns", "6"}});
  CHECK(solve(Path(compact.model()), {}).winners == std::vector<Agent>{0});
}

TEST_CASE("a rule that ties the parts together is noticed") {
  const std::string rules(read_file(project_file("games/domineering.gdlz"))->text);
  const auto changed = [&](const std::string& from, const std::string& to) {
    return std::string(rules).replace(rules.find(from), from.size(), to);
  };
  for (const std::string& variant :
       {changed("terminal <-> ", "terminal <-> (covered(1, 1) & covered(4, 4)) | "),
        changed("terminal & !turn(r)", "terminal & (turn(r) <-> covered(1, 1))"),
        changed("next turn(r) <-> !turn(r)", "next turn(r) <-> (turn(r) <-> does(put^Vertical(1, 1)))")}) {
    const Game game = game_of(variant);
    CHECK_THROWS_AS(PartsSolver(game.model(), {}), Unsuited);
  }
}
