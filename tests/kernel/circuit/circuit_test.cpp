#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/kernel/circuit/circuit_model.hpp"
#include "gdlz/play/players/player.hpp"
#include "gdlz/play/players/playouts.hpp"
#include "generator.hpp"
#include "rulesheets.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;
using circuit::Processor;

TEST_CASE("each engine agrees with direct evaluation in every lane") {
  for (const char* name : {"bridges", "lowest_bid"})
    CHECK(compare_engines(read_file(project_file(fmt::format("games/{}.kif", name))), 1, 1000).empty());
  for (const std::string& name : gdlz_games) {
    CAPTURE(name);
    CHECK(compare_engines(text(write_kif(bundled(name).model(), {}, {})), 2, 100) == "");
  }
}

TEST_CASE("each engine agrees with direct evaluation on random games") {
  for (std::uint64_t seed = 100; seed < 125; ++seed) {
    const std::string rules = Generator(seed).game(true);
    CAPTURE(rules);
    REQUIRE(compare_engines(text(write_kif(game_of(rules).model(), {}, {})), seed, 30) == "");
  }
}

TEST_CASE("moves are chosen uniformly, however many there are") {
  const Processor processor = GENERATE(Processor::Avx512, Processor::Avx2, Processor::Interpreter);
  if (!is_available(processor)) return;
  for (const int moves : {2, 3, 5, 9, 20, 110, 700}) {
    // One move in three is not legal, though the circuit cannot know that.
    std::string rules =
        "(role p) (<= (legal p ?n) (true (open ?n))) (<= (next (open ?n)) (true (open ?n))) (<= (next (open "
        "?n)) (true over) (number ?n))"
        "(<= (next (took ?n)) (does p ?n)) (next over) (<= terminal (true over)) (<= (goal p ?n) (true (took "
        "?n)))";
    for (int n = 0; n < moves * 3 / 2; ++n)
      rules += fmt::format(fmt::runtime(n % 3 == 1 ? "(number {})" : "(init (open {}))"), n);
    const auto model = kif::load(text(rules), {kif::Evaluation::Ground, processor});
    const auto legal = static_cast<double>(model->legal_actions(model->initial(), 0).size().word());
    RowList start;
    start.push_back(model->initial());
    Random random(7);
    constexpr double expected = 20;
    std::map<Integer, double> counts;
    for (const auto& match : dynamic_cast<const circuit::CircuitModel&>(*model).trace(
             start, static_cast<std::uint64_t>(expected * legal), 9, random))
      ++counts[match.rewards.at(0)];
    double chi_square = 0;
    for (const auto& entry : counts)
      chi_square += (entry.second - expected) * (entry.second - expected) / expected;
    CAPTURE(moves);
    CHECK(static_cast<double>(counts.size()) == legal);
    CHECK(chi_square < legal + 5 * std::sqrt(2 * legal));
  }
}

TEST_CASE("a circuit gives tic-tac-toe its exact mean and length, on any number of threads") {
  const auto model = kif::load(text(write_kif(bundled("tictactoe").model(), {}, {})));
  const Tally one = run_playouts(*model, {.count = 2'000'000, .seed = 1}).tally;
  CHECK(one.ended == 2'000'000);
  CHECK(std::abs(one.rewards[0] / 2e6 - 100 * (737 + 80) / 1260.0) < 0.15);
  CHECK(std::abs(static_cast<double>(one.steps) / 2e6 - 3203 / 420.0) < 0.005);
  CHECK(run_playouts(*model, {.count = 2'000'000, .threads = 2, .seed = 1}).tally.rewards == one.rewards);
  CHECK(counts_of(*model, 2) == "5478 16167 958 255168");
}

TEST_CASE("the search proves a win on a circuit, and plays simultaneous moves within a memory limit") {
  const auto nim = kif::load(text(write_kif(bundled("nim").model(), {}, {})));
  const Decision decision = mcts_player(*nim, {})->choose(Path(*nim), 0, 60);
  CHECK(decision.action.str(nim->signature()) == "(reduce 1 2)");
  CHECK_HAS(decision.basis, "proved");
  const auto bids = kif::load(read_file(project_file("games/lowest_bid.kif")));
  CHECK(bids->legal_actions(bids->initial(), 2)
            .contains(mcts_player(*bids, {.max_bytes = 10'000})->choose(Path(*bids), 2, 0.05).action));
}
