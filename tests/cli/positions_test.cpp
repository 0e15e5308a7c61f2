// --from, and the moves that people type.
#include "gdlz/play/match/move_text.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::test;

TEST_CASE("every command can start from a position") {
  const std::string from = " --from 'heap[1] = 1 & turn(Player2)'";
  CHECK(run("gdlz solve nim --json" + from).json().at("best").at(1).at(0) == "reduce(2, 2)");
  CHECK(run("gdlz verify nim 'heap[1] <= 1 & (initial -> !turn(Player1))'" + from).exit == 0);
  CHECK(run("gdlz verify nim" + from).exit == 0);
  CHECK(run("gdlz prove nim 'heap[1] <= 1' --for-all sizes" + from).exit == 0);
  const auto states = run("gdlz explore nim --json" + from).json().at("states");
  for (const std::string form : {"gdl", "kif", "gdlz"})
    CHECK(run("gdlz translate nim --to " + form + from + " > made; gdlz explore made --json")
              .json()
              .at("states") == states);
  CHECK_HAS(run("gdlz solve nim --from 'heap[1] > 2'").err, "the position cannot be read from");
}

TEST_CASE("games of the other languages start from a position too") {
  const std::string later = run("gdlz explore bridges --json --from 'cell(2, 2, north) & control(west)'").out;
  CHECK(later ==
        run("gdlz explore bridges --json --engine direct --from 'cell(2, 2, north) & control(west)'").out);
  CHECK(nlohmann::json::parse(later).at("states") < 3000);
  CHECK_HAS(run("gdlz replay workshop --moves '' --from 'x = 10^20'").err, "free cells");
}

TEST_CASE("a rule that reads 'initial' still means the game's own start") {
  const Shell shell;
  shell.write("game",
              "agents A; vars x; actions open, go; initial <-> x = 0; terminal <-> x = 2; x' = x + 1; "
              "legal(open^A) <-> initial; legal(go^A) <-> !initial;");
  CHECK(shell.run("gdlz replay game --from 'x = 1' --moves go").exit == 0);
}

TEST_CASE("the prompt takes any spelling of a move that has one meaning") {
  const auto first_move = [](const std::string& game, const std::string& typed) {
    return run("echo '" + typed + "' | gdlz play " + game + " --players human --json")
        .json()
        .at("moves")
        .get<std::string>();
  };
  for (const char* typed : {"2 1", "2,1", "(Reduce 2 1)", "reduce(1 + 1, heap[2] - 2)"})
    CHECK(first_move("nim", typed) == "reduce(2, 1), noop");
  CHECK(first_move("bridges", "2 3") == "(claim 2 3), wait");
  CHECK(first_move("penalties", "LEFT\ndive right") == "aim(left), dive(right)");
  const std::string refusal = run("echo 'oops(' | gdlz play tictactoe").err;
  CHECK_HAS(refusal, "mark(1, 1..3)");
  CHECK_HAS(run("echo '1 9' | gdlz play nim").err, "reduce(1, 9) is not legal");
  CHECK_HAS(run("printf 'agents A; actions a(n), b(n); legal(a^A(2)) & legal(b^A(2));' > two; echo 2 | gdlz "
                "play two")
                .err,
            "this may be a(2) or b(2)");
}

TEST_CASE("Tab offers the legal moves that begin as the line does") {
  const Game game = bundled("nim", {{"sizes", "[2, 10^30]"}});
  const Game small = bundled("nim");
  const auto offers = [](const Game& of, const std::string& typed) {
    return completions_of(of.model().signature(), of.model().legal_actions(of.model().initial(), 0), typed);
  };
  CHECK(offers(game, "RE") == std::vector<std::string>{"reduce(1, ", "reduce(2, "});
  CHECK(offers(small, "reduce 2 ").size() == 3);
  CHECK(offers(small, "x").empty());
}

TEST_CASE("heaps are drawn as sticks, and a pass is not asked for, whatever its name") {
  const Outcome outcome =
      run("gdlz games nim | sed s/noop/idle/ > game; printf '1 5\\n2 2\\n2 1\\n' | gdlz play game --players "
          "human");
  CHECK_HAS(outcome.out, "heap[1] = 5  |||||\n");
  CHECK_HAS(outcome.out, "Player1 wins");
  CHECK(!has(outcome.out, "idle"));
}
