#include "gdlz/languages/goals/scoring.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::goals;
using namespace gdlz::test;
using nlohmann::json;

namespace {

const std::string rooms = R"((buildings 2) (colours red blue) (seconds-per-tick 0.5) (type block cube)
  (fixture north_wall wall (box 0 1 5 5 1 0.1) (axis z)) (fixture south_wall wall (box 0 1 -5 5 1 0.1) (axis z))
  (room den (object c1 cube (colour red)) (object c2 cube (colour blue)) (object tub bin container) (object pea ball) (rug-patch red 0 0 0 1 1 1)))";

json vector_of(double x, double y, double z) { return {{"x", x}, {"y", y}, {"z", z}}; }

json thing(const std::string& id, const json& at, double half,
           const std::vector<std::string>& touching = {}) {
  const json still = vector_of(0, 0, 0);
  return {{"objectId", id},           {"position", at},
          {"bboxCenter", at},         {"bboxExtents", vector_of(half, half, half)},
          {"rotation", still},        {"velocity", still},
          {"angularVelocity", still}, {"touchingObjects", touching}};
}

json frame(const std::string& held, const std::vector<json>& objects) {
  return {{"agentStateChanged", true},
          {"agentState", {{"position", vector_of(0, 1, -3)}, {"heldObject", held}}},
          {"objects", objects}};
}

// The agent sets c1 down and c2 on it. The pea lies in the tub, which stands before them.
Rational score_of(const std::string& condition, const std::string& scoring = "(count w)") {
  const json low = thing("c1", vector_of(0, 0.1, 0), 0.1);
  const json high = thing("c2", vector_of(0, 0.3, 0), 0.1, {"c1"});
  const json trace{
      frame("", {thing("tub", vector_of(0, 0.5, 0.65), 0.5), thing("pea", vector_of(0, 0.2, 0.65), 0.05)}),
      frame("c1", {low}), frame("", {low}), frame("c2", {high}), frame("", {high})};
  const Goal goal =
      read_goals(
          text(fmt::format(
              "(define (game g) (:domain den-room) (:constraints (preference w (at-end {}))) (:scoring {}))",
              condition, scoring)))
          .at(0);
  return score(goal, *read_trace(text(trace.dump()), text(rooms), goal.domain)).score;
}

}  // namespace

TEST_CASE("the predicates of a room follow its geometry") {
  for (const char* condition :
       {"(on c1 c2)",
        "(not (on c2 c1))",
        "(touch c1 c2)",
        "(above c2 c1)",
        "(in tub pea)",
        "(not (in c1 pea))",
        "(adjacent c1 tub)",
        "(near c1 pea)",
        "(adjacent_side c1 front tub)",
        "(not (adjacent_side c1 back tub))",
        "(adjacent (side c1 front) (side tub back))",
        "(faces c1 tub)",
        "(not (faces tub c1))",
        "(between south_wall c2 north_wall)",
        "(not (between c1 agent pea))",
        "(opposite north_wall south_wall)",
        "(equal_x_position c1 pea)",
        "(not (equal_z_position c1 pea))",
        "(= (distance c1 north_wall) 5)",
        "(< (distance_side c1 front pea) (distance c1 pea))",
        "(= (z_position pea) 0.65)",
        "(object_orientation c1 upright)",
        "(rug_color_under c1 red)",
        "(same_color red_cube red)",
        "(= (color cube_blue) blue)",
        "(same_type c1 c2)",
        "(type c1 block)",
        "(not (same_type c1 pea))",
        "(in_building c2)",
        "(exists (?b - building) (and (= (building_size ?b) 2) (on ?b c2) (on c1 ?b)))",
        "(game_over)",
        "(not (in_motion pea))"}) {
    CAPTURE(condition);
    CHECK(score_of(condition) == 1);
  }
  CHECK(score_of("(game_over)", "(total-time)") == 2);
}

TEST_CASE("a room says which data or name it lacks") {
  CHECK_HAS(error_of([] { score_of("(same_color pea red)"); }), "lacks the colour of pea");
  CHECK_HAS(error_of([] { score_of("(not (adjacnet c1 c2))"); }), "did you mean 'adjacent'?");
  CHECK_HAS(error_of([] { score_of("(in_motion cube)"); }), "2 objects");
}

TEST_CASE("a trace from another room draws a warning") {
  const json frames = json::array({frame("", {thing("sofa", vector_of(0, 0, 0), 1)})});
  CHECK_HAS(render(read_trace(text(frames.dump()), text(rooms), "den")->warnings().at(0)), "sofa");
}
