#include "gdlz/languages/kif/kif.hpp"
#include "gdlz/play/players/player.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

std::string guess_after(const std::string& moves, std::uint64_t seed, bool is_solver) {
  static const auto model = kif::load(read_file(project_file("games/shells.kif")));
  const auto player = (is_solver ? solver_player : mcts_player)(*model, {.seed = seed});
  return player->choose(read_path(*model, text(moves)), 0, 600).action.str(model->signature());
}

}  // namespace

TEST_CASE("the computer uses what it has seen, and nothing else") {
  const bool is_solver = GENERATE(false, true);
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    CHECK(guess_after("wait, (hide left); (lift left), wait", seed, is_solver) == "(point left)");
    const std::string blind = guess_after("wait, (hide middle); (lift left), wait", seed, is_solver);
    CHECK(blind != "(point left)");
    CHECK(blind == guess_after("wait, (hide right); (lift left), wait", seed, is_solver));
  }
}

TEST_CASE("a replay tells what each role sees, and a match tells a human no more") {
  const nlohmann::json stages =
      run("gdlz replay shells --moves '(hide left); (lift left); (point left)' --json").json()["stages"];
  CHECK(stages[0]["sees"][0].empty());
  CHECK(stages[1]["sees"][0] == nlohmann::json{"pea"});
  const Outcome match =
      run("printf 'lift left\\nundo\\ncheck under(left)\\nhint\\nquit\\n' | gdlz play shells");
  CHECK_HAS(match.out + match.err, "would give away");
  for (const char* secret : {"(under", "(hide"}) CHECK_FALSE(has(match.out + match.err, secret));
}

TEST_CASE("hidden information is counted and checked, but never solved as if it were open") {
  // Three places for the pea, in the three phases after it is hidden, and found or not in the last.
  CHECK(run("gdlz explore shells --json").json()["states"] == 1 + 3 + 3 + 6);
  CHECK(run("gdlz verify shells 'found -> terminal'").exit == 0);
  for (const char* command :
       {"solve shells", "solve shells --mixed", "verify shells 'can_force(guesser, eventually found)'",
        "check shells 'can_force(guesser, eventually found)' --moves ''"}) {
    const Outcome refused = run(std::string("gdlz ") + command);
    CHECK(refused.exit == 2);
    CHECK_HAS(refused.err, "hid");
  }
  CHECK_HAS(run("gdlz translate shells --to infix").out, "sees(guesser,pea)");
}
