#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/languages/goals/playing.hpp"
#include "gdlz/languages/goals/scoring.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

Exit lower_to_rules(const goals::Goal& goal, const Arguments& arguments) {
  if (!arguments.has("--on"))
    throw Error({}, "--rules needs a game to be played for the goal", "give it with --on");
  LoadOptions options = load_options(arguments);
  options.amend = goals::amendment_for(goal);
  Game game = load_game(read_named(arguments.text("--on").value_or("")), options);
  if (game.model().rules() == nullptr)
    throw Error({}, "--rules needs a game in GDLZ", "--goal plays a game of any language for a score");
  report(game.take_warnings());
  const std::string text = write_gdlz(game.model());
  arguments.has("--json") ? Json::object({{"text", text}}).print() : write_output(text);
  return Exit::Done;
}

Exit lower(const Arguments& arguments) {
  const goals::Goal goal = chosen_goal(arguments.text("FILE").value_or(""), arguments);
  if (arguments.has("--rules")) return lower_to_rules(goal, arguments);
  const std::optional<std::string> game = arguments.text("--on");
  const std::vector<std::string> texts =
      game ? goals::preference_formulas(goal, load_game(read_named(*game), load_options(arguments)).model())
           : goals::preference_formulas(goal, read_named(arguments.text("--rooms").value_or("rooms.layout")));
  Json formulas = Json::object();
  for (std::size_t i = 0; i < texts.size(); ++i)
    arguments.has("--json") ? formulas.add(goal.preferences[i].name, texts[i])
                            : say("{}:\n  {}", goal.preferences[i].name, texts[i]);
  if (arguments.has("--json")) Json::object({{"preferences", formulas}}).print();
  return Exit::Done;
}

}  // namespace

Command lower_command() {
  return {"lower",
          "Show a Game DSL game's preferences as formulas, or all of it as rules",
          "gdlz lower throwing",
          {{"FILE", "A Game DSL file, or the name of a bundled one"},
           {"--game NAME", "Which game of the file"},
           {"--on GAME", "Take the objects and their types from this game"},
           {"--rules", "Print that game, played for the score, as GDLZ"},
           {"--set NAME=VALUE...", "Override a param of that game"},
           from_option(),
           {"--rooms FILE", "Or from this data of rooms"},
           json_option()},
          lower};
}

}  // namespace gdlz::cli
