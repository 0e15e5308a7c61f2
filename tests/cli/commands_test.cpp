#include "program.hpp"

using namespace gdlz::test;
using nlohmann::json;

TEST_CASE("exit codes tell holding, failing, bad input and unknown apart") {
  CHECK(run("gdlz verify nim 'heap[1] <= 5'").exit == 0);
  CHECK(run("gdlz verify nim 'heap[1] > 0'").exit == 1);
  CHECK(run("gdlz verify nim 'heep[1] > 0'").exit == 2);
  CHECK(run("gdlz verify nimm").exit == 2);
  CHECK(run("gdlz verfy nim").exit == 2);
  const Outcome unknown =
      run("gdlz verify nim 'heap[1] >= 0' --set 'sizes=[10^30]' --max-states 1000 --json");
  CHECK(unknown.exit == 3);
  CHECK(unknown.json().at("holds").is_null());
}

TEST_CASE("replay prints each stage, with large integers as strings") {
  const json stages = run("gdlz replay nim --json --moves '" + figure2 + "'").json().at("stages");
  CHECK(stages.at(1).at("vars") == json{{"heap[1]", 0}, {"heap[2]", 3}});
  CHECK(stages.at(2).at("legal") == json::parse(R"j([["reduce(2, 1)"], ["noop"]])j"));
  CHECK(stages.at(3).at("rewards") == json{100, 0});
  const json huge = run("gdlz replay nim --json --moves '' --set 'sizes=[10^20]'").json().at("stages").at(0);
  CHECK(huge.at("vars").at("heap[1]") == "100000000000000000000");
  CHECK(huge.at("legal").at(0).at(0) == "reduce(1, 1..100000000000000000000)");
}

TEST_CASE("a saved counterexample fails under check") {
  const Shell shell;
  const json found =
      shell.run("gdlz verify nim '!wins(Player2)' --save bad.path --json").json().at("counterexample");
  const json checked = shell.run("gdlz check nim '!wins(Player2)' --path bad.path --json").json();
  CHECK(checked.at("stages").at(found.at("stage").get<std::size_t>()) == false);
  CHECK_HAS(shell.run("gdlz check nim 'heap[1] > 0' --path bad.path --explain").out, "heap[1]");
}

TEST_CASE("play asks again after a bad move, undoes, and saves at the end of input") {
  const Shell shell;
  const Outcome outcome = shell.run(
      R"(printf 'redcue(1,1)\nreduce(1,9)\nreduce(1,1)\nundo\nhint\nreduce(2,1)\n' | gdlz play nim --players human,human --save kept)");
  for (const char* part : {"did you mean 'reduce'?", "reduce(1, 1..5)", "reduce(1, 2)"})
    CHECK_HAS(outcome.out + outcome.err, part);
  CHECK(shell.read("kept") == "reduce(2, 1), noop\n");
}

TEST_CASE("solve and play agree on the winner") {
  const json solved = run("gdlz solve nim --json").json();
  CHECK(solved.at("winner") == "Player1");
  CHECK(solved.at("best").at(0) == json{"reduce(1, 2)"});
  CHECK(run("gdlz play nim --players solver,solver --json").json().at("winners") == json{"Player1"});
}

TEST_CASE("a sweep gives the sizes of single runs") {
  CHECK(run("gdlz size nim --sweep sizes=1..4 --json").json().at("gdl") ==
        run("gdlz size nim --set sizes=4,4 --json").json().at("gdl"));
}

TEST_CASE("a full disk is an error, and a closed pipe is quiet") {
  CHECK(run("gdlz games nim > /dev/full").exit == 2);
  CHECK(run("gdlz translate nim --set sizes=40,40 | head -c 1").err.empty());
}

TEST_CASE("no output replaces an input, and no empty match an earlier one") {
  const Shell shell;
  shell.run("gdlz games nim > game; ln -s game link; echo 'reduce(1, 1)' > kept");
  for (const char* command : {"translate game -o link", "play game --save ./game", "explore link --dot game",
                              "translate nim --bounds 0..5 --path kept -o kept",
                              "score nim_sweeps --on nim --path kept --plot kept"})
    CHECK_HAS(shell.run(fmt::format("gdlz {} < /dev/null", command)).err, "would be lost");
  CHECK(shell.run("gdlz games nim | cmp - game").exit == 0);
  CHECK_HAS(shell.run("echo quit | gdlz play nim --save kept").err, "--path kept");
  CHECK(shell.read("kept") == "reduce(1, 1)\n");
  CHECK(shell.run("gdlz play nim --path kept --save kept --players random").exit == 0);
  CHECK(shell.run("gdlz play nim --save nowhere/kept < /dev/null").out.empty());
}

TEST_CASE("a board is drawn whole, however little is on it") {
  CHECK_HAS(run("gdlz replay tictactoe --moves 'mark(1, 1)'").out,
            "1  X  .  .\n     2  .  .  .\n     3  .  .  .");
}

TEST_CASE("an explanation has rows for the instances of a small quantifier") {
  CHECK_HAS(run("gdlz check nim 'forall m in heap: heap[m] > 0' --moves 'reduce(2, 3)' --explain").out,
            "T  .  heap[2] > 0");
}

TEST_CASE("what holds for want of an end says so") {
  const Shell shell;
  shell.write("endless", "agents A; actions a; legal(a^A);");
  CHECK_HAS(shell.run("gdlz verify endless false").err, "no complete path");
  CHECK_HAS(shell.run("gdlz lint endless").err, "no rule gives 'terminal'");
  CHECK_HAS(shell.run("gdlz check nim 'terminal -> false' --moves ''").err, "stops before the game ends");
}

TEST_CASE("an illegal move names its agent and its stage, though nobody has a choice") {
  const Outcome outcome = run("gdlz replay nim --set sizes=2 --moves 'reduce(1, 1); reduce(1, 2)'");
  CHECK_HAS(outcome.err, "reduce(1, 2) is not legal for Player2");
  CHECK_HAS(outcome.err, "stage 1");
}

TEST_CASE("replay and lint show the way to a state in which an agent is stuck") {
  const Shell shell;
  shell.write("g",
              "agents A; vars x; actions up; initial <-> x = 0; terminal <-> x = 9; legal(up^A) <-> x < 2; "
              "x' = x + 1;");
  const Outcome outcome = shell.run("gdlz replay g --moves 'up; up'");
  CHECK(outcome.exit == 2);
  CHECK_HAS(outcome.out, "stage 2");
  CHECK_HAS(outcome.err, "A has no legal action");
  CHECK_HAS(shell.run("gdlz lint g").err, "lead there: up; up");
}

TEST_CASE("spaces round a name in a trace are no part of it") {
  const Shell shell;
  const std::string states =
      R"("states": [{"facts": ["agent_holds b"], "values": {"distance bin": 2}}, {"facts": ["in_motion b"]}, {"facts": ["inside bin b"]}]})";
  const auto scored = [&](const std::string& types) {
    shell.write("t.json", R"({"types": )" + types + ", " + states);
    return shell.run("gdlz score throwing --trace t.json --json").json();
  };
  CHECK(scored(R"({" ball": ["b "]})").at("satisfactions") ==
        scored(R"({"ball": ["b"]})").at("satisfactions"));
  CHECK(scored(R"({"ball": ["b c"]})").at("error") == "'b c' is no name");
}

TEST_CASE("a best match is a path that replay accepts, by every method") {
  const Shell shell;
  for (const std::string game : {"nim --set sizes=3,3", "jugs", "pennies", "domineering"}) {
    for (const std::string method : {"auto", "search", "pattern", "alpha-beta", "parts", "breadth-first"}) {
      INFO(game << ", " << method);
      const Outcome solved = shell.run("gdlz solve " + game + " --line --json --method " + method);
      if (solved.exit == 3 && method != "auto") continue;
      const nlohmann::json line = solved.json();
      CHECK(line["length"] == shell.run("gdlz solve " + game + " --line --json").json()["length"]);
      shell.write("line", line["moves"]);
      const nlohmann::json replayed = shell.run("gdlz replay " + game + " --path line --json").json();
      CHECK(replayed["complete"] == true);
      CHECK(replayed["stages"].size() == line["length"].get<std::size_t>() + 1);
    }
  }
}
