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
