#include "gdlz/languages/goals/scoring.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

Exit lower(const Arguments& arguments) {
  const goals::Goal goal = chosen_goal(arguments.text("FILE").value_or(""), arguments);
  std::optional<Game> game;
  std::optional<Path> start;
  if (const auto name = arguments.text("--on"))
    start.emplace(game.emplace(load_game(read_named(*name), load_options(arguments))).model());
  std::unique_ptr<goals::World> world;
  const auto objects = [&]() -> goals::World& {
    if (!world)
      world = start ? goals::world_of_path(*start)
                    : goals::empty_room(read_named(arguments.text("--rooms").value_or("rooms.layout")),
                                        goal.domain);
    return *world;
  };
  Json formulas = Json::object();
  for (const goals::Preference& preference : goal.preferences) {
    const std::string formula = goals::lower(goal, preference, objects);
    arguments.has("--json") ? formulas.add(preference.name, formula)
                            : say("{}:\n  {}", preference.name, formula);
  }
  if (arguments.has("--json")) Json::object({{"preferences", formulas}}).print();
  return Exit::Done;
}

}  // namespace

Command lower_command() {
  return {"lower",
          "Show a Game DSL game's preferences as formulas",
          "gdlz lower throwing",
          {{"FILE", "A Game DSL file, or the name of a bundled one"},
           {"--game NAME", "Which game of the file"},
           {"--on GAME", "Take the objects and their types from this game"},
           from_option(),
           {"--rooms FILE", "Or from this data of rooms"},
           json_option()},
          lower};
}

}  // namespace gdlz::cli
