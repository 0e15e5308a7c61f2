#include "gdlz/languages/robot/run.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::robot;
using namespace gdlz::test;

namespace {

World workshop() { return read_world(read_file(project_file("games/workshop.map"))); }

Run run_of(const std::string& program, Diagnostics* warnings = nullptr) {
  Diagnostics unused;
  return run(text(program), workshop(), workshop().start, warnings != nullptr ? *warnings : unused);
}

}  // namespace

TEST_CASE("routes are shortest, with and without an area to avoid") {
  CHECK(run_of("visit room3").route.size() == 1 + 8);
  CHECK(run_of("visit room3 while avoiding room2").route.size() == 1 + 14);
  CHECK_FALSE(
      run_of("visit room3 while avoiding room2 or area with corners [9, 1] and [5, 1]").is_realizable());
}

TEST_CASE("a search leaves nothing behind for the next") {
  CHECK(run_of("if possible visit room3 while avoiding room2 visit room3").route.size() == 1 + 8);
}

TEST_CASE("an unrealizable step changes nothing, is reported with its place, and the run goes on") {
  const Run done = run_of("move up; move right");
  CHECK(done.scene.robot == Point{2, 5});
  CHECK_HAS(render(done.failures.at(0)), "text:1:1: warning: unrealizable: [1, 6] is a wall");
  const Run refused = run_of("strict {move right; pick item}; if possible move right move down");
  CHECK(refused.is_realizable());
  CHECK(refused.moves == "down");
  CHECK_HAS(render(run_of("while not robot has item {move down; move up}").failures.at(0)), "can never end");
}

TEST_CASE("an ambiguous phrase has one reading, which a warning shows") {
  Diagnostics warnings;
  CHECK(run_of("visit rooms minus rooms containing item not is red and is square", &warnings).scene.robot ==
        Point{5, 4});
  CHECK_HAS(render(warnings.at(0)), "{not is red} and");
  CHECK_HAS(render(warnings.at(1)), "minus {rooms containing item not is red and is square}");
}

TEST_CASE("what is not of the robot's language is refused with its place") {
  CHECK_HAS(error_of([] { run_of("visit point"); }), "text:1:7: error: 'point' has a meaning only within");
  CHECK_HAS(error_of([] { run_of("foreach point in rooms move up"); }), "an area is needed");
  CHECK_HAS(error_of([] { run_of("visit wrld"); }), "did you mean 'world'?");
  CHECK_HAS(error_of([] { read_world(text(R"({"width": 2, "height": 1, "robot": [2, 0]})")); }),
            "off the grid");
  CHECK_HAS(error_of([] { read_world(text("map\n\n..\n\nrobot 0 0\nitem 1 0 circle red")); }),
            "6:1: error: 'circle' is no colour");
}

TEST_CASE("a run is a path of the world's model, which ends in the run's scene") {
  const Run done = run_of(
      "foreach area in rooms containing item not is blue {visit area containing item; pick every item}; "
      "visit [1, 1]; drop item has shape circle");
  Game game = with_formulas(model_of(workshop()));
  const Path path = path_of(game, done.moves);
  CHECK(
      truth(game,
            "x = 1 & y = 1 & holds(item2) & (forall i in red: !holds(i) & item_x[i] = 1) & item_x[item1] = 3",
            path)
          .back() == 'T');
  CHECK(truth(game, "always !inside(room2)", path)[0] == 'F');
}

TEST_CASE("the robot's prompt goes on from line to line") {
  const Outcome outcome = run(R"(printf 'move right\nmove sideways\nmove down\n' | gdlz robot run --json)");
  CHECK(outcome.json().at("moves") == "right; down");
  CHECK_HAS(outcome.err, "up, down, left or right");
}

TEST_CASE("the specification's signs mean what our words do") {
  for (const std::string nowhere : {"∅", "[]", "{}", "{room2 ∩ room1}", "{room2 ∖ world}"})
    CHECK(run_of("visit room3 while avoiding " + nowhere).route.size() == 1 + 8);
  CHECK(run_of("visit room3 while avoiding ∅ ∪ room2").route.size() == 1 + 14);
  CHECK_FALSE(run_of("visit ∅").is_realizable());
  CHECK(run_of("if ¬ robot has item ∧ robot at world move down").moves == "down");
}
