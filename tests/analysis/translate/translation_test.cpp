#include "gdlz/analysis/translate/translation.hpp"

#include "generator.hpp"
#include "plain.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

// The truth of the translated formula on the translated path, read back from the emitted text.
std::string truth_in_gdl(const Model& model, const TranslationJob& job) {
  const Translation translation = translate_to_gdl(model, job);
  Game gdl = game_of(translation.text);
  REQUIRE(gdl.model().layout().vars == 0);
  REQUIRE(gdl.model().layout().action_width == 1);
  return truth(gdl, translation.formula.value(), path_of(gdl, translation.moves.value()));
}

Sizes sizes_of(Game& game, TranslationJob job, const std::string& formula = "") {
  Diagnostics warnings;
  if (!formula.empty()) job.formula = game.read_formula(text(formula));
  return measure(game.model(), job, warnings);
}

}  // namespace

TEST_CASE("Theorems 1 and 2: both translations keep truth") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Generator generator(seed);
    generator.papers_terms_only = seed % 3 != 0;
    const std::string rules = generator.game(true);
    Game game = game_of(rules);
    for (int i = 0; i < 6; ++i) {
      const Path path = random_path(game.model(), generator.random);
      const std::string formula =
          generator.formula(2, i % 2 == 0 ? Generator::Speaks::OfPaper : Generator::Speaks::OfPaths);
      TranslationJob job{.path = &path,
                         .stage = generator.random.below(path.length() + 1),
                         .formula = game.read_formula(text(formula))};
      const std::string expected = Plain(path).at_each_stage(job.formula);
      CAPTURE(rules, formula, path.text(), job.stage);
      REQUIRE(truth_in_gdl(game.model(), job)[job.stage] == expected[job.stage]);
      job.bounds = {0, 4};
      if (i < 2) REQUIRE(truth_in_gdl(game.model(), job) == expected);
    }
  }
}

TEST_CASE("Definition 10 as printed loses the truth of 'legal', and ours keeps it") {
  Game game = bundled("nim");
  const Path path = path_of(game, figure2);
  TranslationJob job{.path = &path, .formula = game.read_formula(text("!legal(reduce^Player2(2, 2))"))};
  CHECK(truth_in_gdl(game.model(), job)[0] == 'T');
  job.literal = true;
  CHECK(truth_in_gdl(game.model(), job)[0] == 'F');
}

TEST_CASE("a path translation keeps early wins, values beyond the path and a last 'next'") {
  Game game = game_of(
      "agents A; vars x; actions go; initial <-> x = 0; terminal <-> x = 2; wins(A) <-> x = 1; legal(go^A) "
      "<-> true; x' = x + 1;");
  const Path path = path_of(game, "go; go");
  const auto at = [&](std::size_t stage, const std::string& formula) {
    return truth_in_gdl(game.model(),
                        {.path = &path, .stage = stage, .formula = game.read_formula(text(formula))})[stage];
  };
  CHECK(at(1, "wins(A)") == 'T');
  CHECK(at(0, "x + 50 > 40") == 'T');
  CHECK(at(2, "next x = 7") == 'T');
}

TEST_CASE("the bounded GDL of each bundled game has the same graph, and so has its GDLZ") {
  for (const std::string& name : gdlz_games) {
    CAPTURE(name);
    const Game game = bundled(name);
    const Game gdl = game_of(translate_to_gdl(game.model(), {}).text);
    CHECK(counts_of(gdl.model()) == counts_of(game.model()));
    CHECK(counts_of(game_of(write_gdlz(game.model())).model()) == counts_of(game.model()));
  }
}

TEST_CASE("bounds that the game leaves, and a translation that is too large, are refused") {
  CHECK_HAS(error_of([] { translate_to_gdl(bundled("jugs").model(), {.bounds = Interval{0, 4}}); }),
            "fill(2)");
  CHECK_HAS(
      error_of([] { translate_to_gdl(bundled("nim").model(), {.bounds = Interval{0, power(10, 30)}}); }),
      "too large");
}

TEST_CASE("sizes are counted as the paper defines them") {
  Game game = bundled("nim");
  const Sizes example2 =
      sizes_of(game, {.bounds = Interval{0, 5}}, "does(reduce^Player1(heap[1], add(1, 2)))");
  CHECK(example2.gdlz == 1);
  CHECK(example2.gdl == 38);
  const Path path = path_of(game, figure2);
  CHECK(sizes_of(game, {.path = &path}, "<<5, 3>>").gdl == 3);
  // At the end both heaps are 0, so two atoms become one.
  const Sizes merged = sizes_of(game, {.path = &path, .stage = 3}, "heap[1] < 5 & heap[2] < 5");
  CHECK(merged.gdlz == 3);
  CHECK(merged.gdl == 2);
}

TEST_CASE("Theorem 4: an atom over all heaps grows exponentially with their number") {
  const auto size = [](const std::string& heaps) {
    Game game = bundled("nim", {{"sizes", heaps}});
    return sizes_of(game, {.bounds = Interval{0, 3}}, "sum(m in 1..k: heap[m]) = 0").gdl_written;
  };
  // Algorithm 2 makes four copies for each heap, each with an atom and a conjunction, and three disjunctions.
  CHECK(size("[3]") == 4 * (1 + 2) + 3);
  CHECK(size("[3, 3, 3, 3]") == 4 * (size("[3, 3, 3]") + 2) + 3);
  CHECK(size("[3, 3, 3, 3, 3]") == 4 * (size("[3, 3, 3, 3]") + 2) + 3);
}

TEST_CASE("the files in translations are up to date") {
  const Outcome outcome =
      run(fmt::format("'{0}/scripts/translations' gdlz . && diff -r . '{0}/translations'", GDLZ_ROOT));
  INFO("run scripts/translations\n" << outcome.out << outcome.err);
  CHECK(outcome.exit == 0);
}

TEST_CASE("counting gives the sizes that building gives") {
  const auto check = [](Game game, const std::string& formula) {
    const Sizes counted = sizes_of(game, {}, formula);
    const Sizes built = sizes_of(game, {.builds_to_count = true}, formula);
    CHECK(counted.gdl == built.gdl);
    CHECK(counted.gdl_written == built.gdl_written);
  };
  for (const std::string& name : gdlz_games) check(bundled(name), "");
  check(bundled("nim", {{"sizes", "[4]"}}),
        "does(reduce^Player1(1, heap[1])) | does(reduce^Player1(1, 3)) & <<3>>");
  check(bundled("nim"), "reward(Player1) > heap[1] * heap[2] | <<heap[2], heap[1]>>");
}

TEST_CASE("the bounds of a large game come from its rules, and only if those keep them") {
  Game nim = bundled("nim", {{"sizes", "[40, 40, 40, 50]"}});
  CHECK(sizes_of(nim, {.search = {.budget = {.max_states = 5000}}}, "heap[1] = 0").bounds.str() == "0..50");
  // No early state shows the jackpot.
  Game late = game_of(
      "agents A; vars x, y, pot; actions a, b; initial <-> <<160, 160, 0>>; terminal <-> pot > 0;"
      "legal(a^A) <-> x > 0; legal(b^A) <-> y > 0; does(a^A) -> x' = x - 1; does(b^A) -> y' = y - 1;"
      "x + y = 1 -> pot' = 200;");
  CHECK(sizes_of(late, {}, "x = 0").bounds.str() == "0..200");
}

TEST_CASE("a sum over many variables translates to a text that grows slowly") {
  const Game game = game_of(R"(agents A; vars d[1..5], total; actions up(i);
    initial <-> total = 0 & (forall i in d: d[i] = 0); terminal <-> sum(i in d: d[i]) >= 6;
    forall i in d: legal(up^A(i)) & (does(up^A(i)) -> d[i]' = d[i] + 1); total' = xor(i in d: d[i]);)");
  const std::string gdl = translate_to_gdl(game.model(), {}).text;
  CHECK(gdl.size() < 100'000);
  CHECK(counts_of(game_of(gdl).model()) == counts_of(game.model()));
}
