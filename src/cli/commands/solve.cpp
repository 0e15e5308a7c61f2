#include "display.hpp"
#include "gdlz/analysis/solve/solution.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

Exit solve(const Arguments& arguments) {
  const Game game = open_game(arguments, Use::ManyStates);
  const Model& model = game.model();
  const Path path = optional_path(arguments, model).value_or(Path(model));
  const Solution solution(path, search_options(arguments));

  std::vector<std::string> winners;
  std::vector<Integer> values;
  std::vector<std::vector<std::string>> best(model.agents());
  std::vector<std::vector<std::string>> rows{{"agent", "can guarantee", "by"}};
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    const std::string& name = model.signature().names[agent];
    if (forced_wins(solution.graph(), agent)[solution.graph().root()]) winners.push_back(name);
    values.push_back(solution.value(path.last_state(), agent));
    ActionSet ranges;
    for (const Action& action : solution.best(path.last_state(), agent)) {
      best[agent].push_back(action.str(model.signature()));
      ranges.insert(action);
    }
    rows.push_back(
        {name, values.back().str(), path.complete() ? "(the game is over)" : ranges.str(model.signature())});
  }

  if (arguments.has("--json")) {
    Json::object({{"winner", winners.empty() ? Json() : Json(winners[0])},
                  {"values", values},
                  {"best", best},
                  {"winners", winners},
                  {"agents", model.signature().agent_names()},
                  {"states", solution.graph().size()}})
        .print();
  } else {
    say("{} can force a win ({}).",
        winners.empty() ? "Nobody" : fmt::format("{}", fmt::join(winners, " and ")),
        counted_states(solution.graph().size()));
    write_output(table(rows));
  }
  return Exit::Done;
}

}  // namespace

Command solve_command() {
  return {
      "solve",
      "Find who can force a win, and the best moves",
      "gdlz solve nim --moves 'reduce(1, 1)'",
      game_options() + path_options() + Options{threads_option()} + limit_options() + Options{json_option()},
      solve,
      {"winner", "values", "best"}};
}

}  // namespace gdlz::cli
