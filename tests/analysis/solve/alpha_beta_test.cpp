#include "gdlz/analysis/solve/alpha_beta.hpp"

#include "gdlz/languages/kif/kif.hpp"
#include "mazes.hpp"
#include "random_game.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

// By turns: the circuit, the model's engine, a table of one bucket, and threads from the first move on.
AlphaBeta searcher_for(const Path& path, std::uint64_t seed, std::uint64_t small_table) {
  AlphaBetaOptions own;
  if (seed % 4 == 1) own.processor.reset();
  if (seed % 4 == 2) own.table_bytes = small_table;
  own.work_before_threads = 0;
  return {path, {.threads = seed % 4 == 3 ? 3U : 1U}, own};
}

// Stones are placed on a ring of cells, and may then slide for ever. The winning sets are the same after any
// rotation, but a flaw may spoil that in one place.
std::string ring_game(Random& random, std::size_t flaw) {
  const std::size_t cells = 6 + random.below(2);
  const std::size_t near = 1 + random.below(2);
  const std::size_t far = near + 1 + random.below(3);
  const std::size_t odd = random.below(cells);
  const auto if_flaw = [&](std::size_t kind, const std::string& part) { return flaw == kind ? part : ""; };
  return fmt::format(
      R"(param n = {0}; param odd = {1}; agents A, B; props turn(agents), cell(0..n - 1, agents);
      actions put(i), slide(i, j), noop;
      define free(i) := !cell(i, A) & !cell(i, B);
      define placing(r) := count(i in 0..n - 1: cell(i, r)) < {2};
      define can_slide(r, i, j) := !placing(r) & cell(i, r) & free(j) & ((i + 1) % n = j | (j + 1) % n = i);
      define can_put(r, i) := placing(r) & free(i) {5};
      initial <-> turn(A) {6};
      forall r in agents: wins(r) <-> (exists i in 0..n - 1: cell(i, r) & cell((i + {3}) % n, r) {4}) {7};
      terminal <-> wins(A) | wins(B) | (exists r in agents: turn(r) &
        !(exists i, j in 0..n - 1: can_put(r, i) | can_slide(r, i, j)));
      forall r in agents, i in 0..n - 1: legal(put^r(i)) <-> turn(r) & can_put(r, i);
      forall r in agents, i, j in 0..n - 1: legal(slide^r(i, j)) <-> turn(r) & can_slide(r, i, j);
      forall r in agents: legal(noop^r) <-> !turn(r);
      forall r in agents, i in 0..n - 1: does(put^r(i)) -> next cell(i, r);
      forall r in agents, i, j in 0..n - 1: does(slide^r(i, j)) -> next (!cell(i, r) & cell(j, r) {8});
      forall r in agents: next turn(r) <-> !turn(r);)",
      cells, odd, cells - 4, near, cells == 7 ? fmt::format("& cell((i + {}) % n, r)", far) : "",
      if_flaw(1, "& (r = B | i != odd)"), if_flaw(2, "& cell(odd, B)"),
      if_flaw(3, "| (r = B & cell(odd, r) & cell((odd + 3) % n, r))"),
      if_flaw(4, "& (j = odd -> !cell((odd + 2) % n, -r))"));
}

std::optional<Answer> unless_declined(const Path& path, Method method, Wanted wanted) try {
  return solve(path, {}, method, wanted);
} catch (const LimitReached&) {
  return {};
}

std::string refusal_of(const std::string& rules) {
  const Game game = game_of(rules);
  try {
    solve(Path(game.model()), {}, Method::AlphaBeta);
  } catch (const LimitReached& limit) {
    return limit.what();
  }
  return "none";
}

}  // namespace

TEST_CASE("alpha-beta and the state graph agree with backward induction on random graphs") {
  const std::size_t agents = GENERATE(1U, 2U);
  for (std::uint64_t seed = 0; seed < 120 * agents; ++seed) {
    const Maze maze(seed, agents);
    INFO(seed << "\n" << maze.text());
    const Game game = game_of(maze.text());
    const Path start(game.model());
    AlphaBeta search = searcher_for(start, seed, 64);
    maze.check(search.answer(start), game.model());
    maze.check(search.line(start));
    const Answer by_graph = solve(start, {}, Method::Search, Wanted::Line);
    maze.check(by_graph, game.model());
    maze.check(by_graph.line.value());
  }
}

TEST_CASE("breadth-first search finds a shortest way to the greatest reward, or declines") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Maze maze(seed, 1);
    INFO(seed << "\n" << maze.text());
    const Game game = game_of(maze.text());
    const std::optional<Answer> found =
        unless_declined(Path(game.model()), Method::BreadthFirst, Wanted::Line);
    CHECK((found || maze.value() < 100));
    if (!found) continue;
    const Answer& answer = *found;
    maze.check(answer, game.model());
    maze.check(answer.line.value());
  }
}

TEST_CASE("a symmetry is used only if every rule keeps it, and repeated positions leave the table sound") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const std::size_t flaw = seed % 5;
    const std::string rules = ring_game(random, flaw);
    INFO(seed << "\n" << rules);
    const Game game = game_of(rules);
    AlphaBeta search = searcher_for(Path(game.model()), seed, 1 << 14);
    if (flaw != 0) CHECK(search.symmetries() <= 4);
    for (std::size_t moves = 0; moves < 6; ++moves) {
      const Path path = random_path(game.model(), random, moves);
      Answer answer = search.answer(path);
      answer.line = search.line(path);
      check_by_the_graph(answer, path);
    }
  }
}

TEST_CASE("the symmetries of a board are derived from its rules") {
  const auto symmetries = [](const Game& game) { return AlphaBeta(Path(game.model()), {}).symmetries(); };
  CHECK(symmetries(bundled("tictactoe")) == 8);
  CHECK(symmetries(bundled("connect_four")) == 2);
  CHECK(symmetries(bundled("domineering")) == 4);
}

// The results are John Tromp's.
TEST_CASE("Connect Four is drawn on 5 by 4, and lost with the last move on 6 by 4") {
  const SearchOptions options{.threads = GENERATE(1U, 2U)};
  const Game drawn = bundled("connect_four");
  const Answer draw = solve(Path(drawn.model()), options);
  CHECK(draw.method == "alpha-beta");
  CHECK(draw.values == std::vector<Integer>{50, 50});
  const Game lost = bundled("connect_four", {{"columns", "6"}});
  const Answer loss = solve(Path(lost.model()), options, Method::Cheapest, Wanted::Line);
  CHECK(loss.winners == std::vector<Agent>{1});
  CHECK(loss.line.value().length() == 24);
}

TEST_CASE("a rulesheet has its symmetry and its result too") {
  const std::string size =
      "(right 1 2) (right 2 3) (right 3 4) (right 4 5) (right 5 6) (above 1 2) (above 2 3) (above 3 4)";
  const auto model = kif::load(
      text(std::string(read_file(project_file("tests/benchmarks/connect_four.kif"))->text) + size), {});
  AlphaBeta search(Path(*model), {});
  CHECK(search.symmetries() == 2);
  CHECK(search.answer(Path(*model)).winners == std::vector<Agent>{1});
}

TEST_CASE("rewards on any scale agree with the state graph") {
  const std::string rules(read_file(project_file("games/tictactoe.gdlz"))->text);
  Random random(0);
  for (const std::string rewards :
       {"forall r in agents: reward(r) = [wins(r)] - [wins(-r)];",
        "forall r in agents: (wins(r) -> reward(r) = 2) & (wins(-r) -> reward(r) = 0) & (!wins(r) & "
        "!wins(-r) -> reward(r) = 1);",
        "reward(X) = if wins(X) then 900 else if wins(O) then -7 else 5; reward(O) = 10 - reward(X);"}) {
    INFO(rewards);
    const Game game = game_of(rules + rewards);
    for (std::size_t moves = 0; moves < 8; ++moves) {
      const Path path = random_path(game.model(), random, moves);
      check_by_the_graph(solve(path, {}, Method::AlphaBeta, Wanted::Line), path);
    }
  }
}

TEST_CASE("a quick win is found in a game without an end") {
  const Game game = game_of(R"(agents A, B; vars x, y; props turn(agents); actions add(n), noop;
    initial <-> turn(A) & x = 0 & y = 0; terminal <-> x = 7; forall r in agents: wins(r) <-> x = 7 & !turn(r);
    forall r in agents, n in 1..2: legal(add^r(n)) <-> turn(r);
    forall r in agents, n in 1..2: does(add^r(n)) -> x' = x + n & y' = 3 * y + n;
    forall r in agents: (legal(noop^r) <-> !turn(r)) & (next turn(r) <-> !turn(r));)");
  const Answer answer = solve(Path(game.model()), {}, Method::AlphaBeta, Wanted::Line);
  CHECK(answer.winners == std::vector<Agent>{0});
  CHECK(answer.line.value().length() == 5);
}

TEST_CASE("alpha-beta declines simultaneous moves, chance, a sum that varies, and wins that rewards hide") {
  const std::string pick = R"(vars x; actions go(n), noop; initial <-> x = 0; terminal <-> x > 0;
    forall n in 1..2: legal(go^A(n)) & (does(go^A(n)) -> x' = n); legal(noop^B) <-> true;)";
  CHECK(refusal_of("agents A, B;" + pick) == "none");
  CHECK_HAS(refusal_of("agents A, B;" + pick + "legal(go^B(1)) <-> true;"), "take turns");
  const auto dice =
      kif::load(text(R"((role p) (role random) (legal p wait) (legal random heads) (legal random tails)
    (<= (next ?side) (does random ?side)) (<= terminal (true ?side)) (goal p 100) (goal random 0))"),
                {});
  CHECK_THROWS_AS(AlphaBeta(Path(*dice), {}), Unsuited);
  CHECK_HAS(refusal_of("agents A, B;" + pick + "reward(A) = x; reward(B) = x;"), "not constant");
  CHECK_HAS(refusal_of("agents A, B;" + pick + "wins(A) <-> x = 1; reward(A) = x; reward(B) = -x;"),
            "who wins");
}

TEST_CASE("where its conditions fail in a part of a game, alpha-beta declines or is right") {
  const std::vector<std::pair<std::string, std::string>> flaws{{"reward(B) = ", "reward(B) = 7 + "},
                                                               {"reward(A) = ", "reward(A) = -60 + "},
                                                               {"wins(A);", "terminal;"},
                                                               {"-> terminal;", "-> terminal & wins(B);"}};
  std::size_t answered = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    std::string rules = seed % 5 == 4 ? RandomGame(seed).text() : Maze(seed, 2).text();
    const auto& [sound, flawed] = flaws[seed % 5 % 4];
    if (seed % 5 != 4 && has(rules, sound)) rules.replace(rules.find(sound), sound.size(), flawed);
    INFO(seed << "\n" << rules);
    const Game game = game_of(rules);
    const std::optional<Answer> answer =
        unless_declined(Path(game.model()), Method::AlphaBeta, Wanted::Answer);
    if (answer) check_by_the_graph(*answer, Path(game.model()));
    answered += answer ? 1U : 0U;
  }
  CHECK(answered > 20);
}

TEST_CASE("alpha-beta at a limit gives no answer") {
  const Game game = bundled("connect_four", {{"columns", "7"}, {"rows", "6"}});
  CHECK_THROWS_AS(solve(Path(game.model()), {.budget = {.max_states = 20'000}}, Method::AlphaBeta),
                  LimitReached);
}
