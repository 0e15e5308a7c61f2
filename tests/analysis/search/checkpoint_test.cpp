#include "gdlz/analysis/search/checkpoint.hpp"

#include "answers.hpp"
#include "program.hpp"
#include "random_graph.hpp"
#include "thread_ranks.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

const std::string nim = " nim --set sizes=9,9,9 --checkpoint saved";

std::string answer_to(std::uint64_t seed, const SearchOptions& options, const Sharing& sharing) {
  Game game = game_of(random_graph_game(seed));
  if (seed % 3 == 0) return verified(game, random_graph_formula(seed), options, sharing);
  return (seed % 3 == 1 ? explored : solved)(game, options, sharing);
}

}  // namespace

TEST_CASE("a search that was stopped goes on from its checkpoint, on any number of ranks") {
  int resumed = 0;
  for (std::uint64_t seed = 0; seed < 45; ++seed) {
    CAPTURE(seed);
    const Shell shell;
    const auto run_on = [&](std::size_t count, const SearchOptions& options) {
      return on_ranks(count, [&](Ranks& ranks) {
        const CheckpointFolder folder(shell.folder(), "digest", ranks);
        const auto tell = [&](const std::string& /*note*/) {
          if (ranks.is_first()) ++resumed;
        };
        return answer_to(seed, options, {&ranks, &folder, tell});
      });
    };
    const std::string expected = on_ranks(1, [&](Ranks& /*ranks*/) { return answer_to(seed, {}, {}); });
    run_on(1 + seed % 2, {.budget = {.max_states = 6}});
    REQUIRE(run_on(1 + seed / 2 % 3, {1 + seed % 2}) == expected);
    REQUIRE(run_on(2, {}) == expected);
  }
  CHECK(resumed > 60);
}

TEST_CASE("a run that is killed goes on to the same answer") {
  const Shell shell;
  const std::string command = GENERATE("explore connect_four --set columns=5 --set rows=4",
                                       "verify nim --set sizes=15,15,15,15,7 'eventually heap[1] = 0'");
  const Outcome killed = shell.run("gdlz " + command + R"( --checkpoint saved & run=$!
    until compgen -G 'saved/*.checkpoint' || ! kill -0 $run; do sleep 0.01; done > /dev/null
    kill -KILL $run; wait $run)");
  CHECK(killed.exit == 128 + 9);
  const Outcome again = shell.run("gdlz " + command + " --checkpoint saved");
  CHECK_HAS(again.err, "going on from the checkpoint");
  CHECK(again.out == shell.run("gdlz " + command).out);
}

TEST_CASE("a checkpoint of another game or question is refused, and stays") {
  const Shell shell;
  REQUIRE(shell.run("gdlz verify" + nim + " 'heap[1] < 10'").exit == 0);
  for (const std::string& other :
       {"verify" + nim + " 'heap[1] < 9'", "explore" + nim,
        std::string("verify nim --set sizes=9,9,8 --checkpoint saved 'heap[1] < 10'"),
        std::string("verify misere_nim --set sizes=9,9,9 --checkpoint saved 'heap[1] < 10'")}) {
    const Outcome refused = shell.run("gdlz " + other);
    CHECK(refused.exit == 2);
    CHECK_HAS(refused.err, "another game or another question");
  }
  CHECK_HAS(shell.run("gdlz verify" + nim + " 'heap[1] < 10' --threads 2 --json").err, "going on");
}

TEST_CASE("a damaged checkpoint is refused") {
  const Shell shell;
  REQUIRE(shell.run("gdlz solve" + nim).exit == 0);
  const std::string sound = shell.read("saved/graph.checkpoint");
  const auto refusal_of = [&](const std::string& bytes) {
    shell.write("saved/graph.checkpoint", bytes);
    const Outcome refused = shell.run("gdlz solve" + nim);
    CHECK(refused.exit == 2);
    return refused.err;
  };
  const auto changed_at = [&](std::size_t at) {
    std::string bytes = sound;
    bytes.at(at) ^= 2;
    return bytes;
  };
  for (const std::string& bytes :
       {std::string(), sound.substr(0, sound.size() - 8), sound.substr(0, sound.size() / 2), sound + "x",
        changed_at(0), changed_at(17), changed_at(sound.size() / 2), changed_at(sound.size() - 1)})
    CHECK_HAS(refusal_of(bytes), "is damaged");
  CHECK_HAS(refusal_of(changed_at(8)), "format version 3");
}
