#include "display.hpp"
#include "gdlz/analysis/check/exploration.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

Json json_of(const Exploration& found) {
  Json defects = Json::array();
  for (const Defect& defect : found.defects) {
    defects.push(Json::object({{"kind", defect.kind},
                               {"message", defect.message},
                               {"moves", defect.path ? Json(defect.path->text()) : Json()}}));
  }
  return Json::object({{"states", found.states},
                       {"transitions", found.transitions},
                       {"terminal", found.terminal},
                       {"paths", found.paths},
                       {"dead_ends", found.dead_ends},
                       {"well_formed", found.defects.empty()},
                       {"defects", defects}});
}

Exploration explored(const Model& model, const Arguments& arguments) {
  const auto file = arguments.text("--dot");
  if (file) leave_to_first("a drawing");
  const Sharing sharing = sharing_for("explore", arguments, model);
  if (!file) return explore(model, search_options(arguments), sharing);
  const StateGraph graph(Path(model), search_options(arguments), sharing);
  Exploration found = explore(graph);
  write_file(*file, to_dot(graph));
  return found;
}

Exit explore_game(const Arguments& arguments) {
  const Game game = open_game(arguments, Use::ManyStates);
  const Exploration found = explored(game.model(), arguments);
  ranks().leave_to_first();
  if (arguments.has("--json")) {
    json_of(found).print();
    return Exit::Done;
  }
  write_output(table({{"states", grouped(found.states)},
                      {"transitions", grouped(found.transitions)},
                      {"terminal states", grouped(found.terminal)},
                      {"complete paths", found.paths ? grouped(found.paths->str()) : "endless"},
                      {"dead ends", grouped(found.dead_ends)}}));
  if (found.defects.empty())
    say("The game is {}: it always ends, every agent always has a move, and each can win.",
        verdict(true, "well formed"));
  if (!found.defects.empty()) say("The game is {}:", verdict(false, "not well formed"));
  for (const Defect& defect : found.defects) {
    say("  {}", defect.message);
    if (defect.path) say("    moves: {}", show_moves(*defect.path));
  }
  return Exit::Done;
}

}  // namespace

Command explore_command() {
  Command command{"explore",
                  "Count a game's states and paths, and check that it is well formed",
                  "gdlz explore nim --dot nim.dot",
                  game_options() +
                      Options{{"--dot FILE", "Draw a small game's graph for Graphviz"},
                              threads_option(),
                              checkpoint_option()} +
                      limit_options() + Options{json_option()},
                  explore_game,
                  {"states", "transitions", "terminal", "paths", "dead_ends"}};
  command.runs_on_ranks = true;
  return command;
}

}  // namespace gdlz::cli
