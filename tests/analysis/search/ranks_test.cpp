#include "answers.hpp"
#include "generator.hpp"
#include "random_graph.hpp"
#include "testing.hpp"
#include "thread_ranks.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

using Question = std::function<std::string(const SearchOptions&, const Sharing&)>;

// The answer of one process, after requiring it of several ranks too.
std::string agreed(const Question& question, std::size_t ranks, SearchOptions options = {}) {
  const auto ask = [&](Ranks& own) { return question(options, {.ranks = &own}); };
  const std::string shared = on_ranks(ranks, ask);
  options.threads = 1;
  std::string alone = on_ranks(1, ask);
  REQUIRE(shared == alone);
  return alone;
}

Question exploring(const std::string& rules) {
  return [=](const auto& options, const auto& sharing) { return explored(game_of(rules), options, sharing); };
}
Question solving(const std::string& rules) {
  return [=](const auto& options, const auto& sharing) { return solved(game_of(rules), options, sharing); };
}
Question verifying(const std::string& rules, const std::string& formula) {
  return [=](const auto& options, const auto& sharing) {
    Game game = game_of(rules);
    return verified(game, formula, options, sharing);
  };
}

std::string rules_of(const std::string& name) {
  return read_file(project_file("games/" + name + ".gdlz"))->text;
}

}  // namespace

TEST_CASE("ranks explore and solve random graphs as one process does") {
  std::string all;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const std::string rules = random_graph_game(seed);
    CAPTURE(seed, rules);
    all += agreed(exploring(rules), 2 + seed % 3, {1 + seed % 2});
    all += agreed(solving(rules), 2 + seed % 3, {1 + seed % 2});
  }
  for (const char* met : {"endless", "dead_end", "no_move", "wins 100", "gets 50"}) CHECK_HAS(all, met);
}

TEST_CASE("ranks give the verdicts and counterexamples of one process") {
  std::array<int, 2> verdicts{};
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Generator generator(seed);
    const bool is_graph = seed % 2 == 0;
    const std::string rules = is_graph ? random_graph_game(seed) : generator.game(seed % 4 == 1);
    const std::string formula =
        is_graph ? random_graph_formula(seed) : generator.formula(3, Generator::Speaks::OfPaths);
    CAPTURE(seed, rules, formula);
    ++verdicts.at(agreed(verifying(rules, formula), 2 + seed % 3).starts_with("holds") ? 1 : 0);
  }
  CHECK(std::min(verdicts[0], verdicts[1]) > 20);
}

TEST_CASE("ranks with threads give the known counts and values") {
  CHECK(agreed(exploring(rules_of("tictactoe")), 3, {2}) == "5478 16167 958 255168 0");
  CHECK_HAS(agreed(solving(rules_of("tictactoe")), 3, {2}), "gets 50");
  const auto nim = [] { return bundled("nim", {{"sizes", "[9, 10, 11, 12]"}}); };
  CHECK_HAS(agreed([&](auto& options, auto& sharing) { return solved(nim(), options, sharing); }, 2, {2}),
            fmt::format("Grundy {},", 9 ^ 10 ^ 11 ^ 12));
  // Either agent may have the turn, except in the 16 positions where no heap has lost more than one stick.
  CHECK_HAS(agreed([&](auto& options, auto& sharing) { return explored(nim(), options, sharing); }, 2, {2}),
            fmt::format("{} ", 2 * 10 * 11 * 12 * 13 - 16));
}

TEST_CASE("each rank holds its share of the states") {
  const std::string most = on_ranks(4, [](Ranks& ranks) {
    explored(bundled("nim", {{"sizes", "[15, 15, 15, 15]"}}), {}, {.ranks = &ranks});
    return std::to_string(ranks.most(ranks.effort().states));
  });
  CHECK(std::stod(most) < 1.1 * 2 * 65'536 / 4);
}

TEST_CASE("a limit or an error on one rank stops them all, with the message of one process") {
  const std::string counter = R"(agents A; vars x; actions up(n); initial <-> x = 0; terminal <-> x > 900;
    forall n in 1..3: legal(up^A(n)) & (does(up^A(n)) -> x' = x + n + 0 * (1 / (x - 500)));)";
  CHECK_HAS(agreed(exploring(counter), 3), "zero");
  CHECK_HAS(agreed(solving(counter), 3, {.budget = {.max_states = 100}}), "100 states");
  CHECK_HAS(agreed(verifying(counter, "x < 700"), 3, {.budget = {.max_states = 100}}), "100 states");
  const std::size_t failing = GENERATE(0U, 2U);
  CHECK(on_ranks(3, [&](Ranks& ranks) {
          if (ranks.own() == failing) throw LimitReached("this rank is full");
          return explored(bundled("nim"), {}, {.ranks = &ranks});
        }) == "stopped: this rank is full");
}
