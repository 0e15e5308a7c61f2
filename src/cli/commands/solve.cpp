#include "display.hpp"
#include "expected.hpp"
#include "files.hpp"
#include "gdlz/analysis/solve/sweep_plot.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {

namespace {

Path start_of(const Game& game, const Arguments& arguments) {
  return optional_path(arguments, game.model()).value_or(Path(game.model()));
}

Answer answer_for(const Path& path, const Arguments& arguments) {
  static const std::map<std::string, Method> methods{
      {"auto", Method::Cheapest},        {"search", Method::Search}, {"pattern", Method::Pattern},
      {"alpha-beta", Method::AlphaBeta}, {"parts", Method::Parts},   {"breadth-first", Method::BreadthFirst}};
  return solve(path, search_options(arguments), methods.at(arguments.text("--method").value_or("auto")),
               arguments.has("--line") ? Wanted::Line : Wanted::Answer,
               sharing_for("solve", arguments, path.model()));
}

// Each action, unless there are so many that ranges must do.
Json best_json(const ActionSet& best, const Signature& signature) {
  constexpr int most_listed = 100'000;
  Json list = Json::array();
  if (best.size() <= most_listed || best.size() == best.boxes().size()) {
    std::vector<Action> actions = best.members();
    std::sort(actions.begin(), actions.end());
    for (const Action& action : actions) list.push(action.str(signature));
  } else {
    const ActionSet tidy = best.tidied();
    for (const ActionBox& box : tidy.boxes()) list.push(box.str(signature));
  }
  return list;
}

Json winner_json(const Model& model, const Answer& answer) {
  return answer.winners.empty() ? Json() : Json(names_of(model, answer.winners)[0]);
}

void show_line(const Path& line, bool has_best_pace) {
  say("A {} match, of {}: {}", has_best_pace ? "best" : "won", counted(line.length(), "move"),
      line.length() == 0 ? "(no moves)" : line.text());
  if (line.complete()) say("In the end {}.", show_outcome(line.model(), line.last_state()));
  if (!line.complete()) say("A position has then come again, and best play goes on for ever.");
  if (!has_best_pace) say("The winner never errs in it, but the game is too large to find the quickest win.");
}

void show(const Model& model, const Answer& answer) {
  const std::string winners = answer.winners.empty()
                                  ? "Nobody"
                                  : fmt::format("{}", fmt::join(names_of(model, answer.winners), " and "));
  const bool is_searched = answer.method == "alpha-beta" || answer.method == "breadth-first";
  const std::string how = is_searched ? ", by " + answer.method + " search" : "";
  say("{} can force a win{}.", winners,
      answer.method == "search" || is_searched ? " (" + counted_states(answer.states) + how + ")" : "");
  std::vector<std::vector<std::string>> rows{{"agent", "can guarantee", "by"}};
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    const ActionSet& best = answer.best[agent];
    std::string moves = best.empty() ? (answer.has_all_best ? "(the game is over)" : "any legal action")
                                     : best.str(model.signature());
    if (!answer.has_all_best && best.size() > 1 && answer.has_too_many_best)
      moves = best.at(0).str(model.signature()) + ", and many more";
    rows.push_back({model.signature().names[agent], answer.values[agent].str(), moves});
  }
  write_output(table(rows));
  if (!answer.has_all_best && !answer.has_too_many_best)
    say("Other moves may be as good: not all were solved.");
  if (answer.grundy) say("The Grundy value is {}.", answer.grundy->str());
  for (const std::string& sentence : answer.account) say("{}", sentence);
  if (answer.line) show_line(*answer.line, answer.has_best_pace);
}

void solve_one(const Arguments& arguments, const Path& path) {
  const Model& model = path.model();
  const Answer answer = answer_for(path, arguments);
  if (const auto file = arguments.text("--dot")) {
    if (answer.dot.empty())
      throw Error({}, "no automaton gave this answer, so there is none to draw", "try --method pattern");
    write_file(*file, answer.dot);
  }
  if (!arguments.has("--json")) return show(model, answer);
  Json best = Json::array();
  for (const ActionSet& own : answer.best) best.push(best_json(own, model.signature()));
  Json json = Json::object({{"winner", winner_json(model, answer)},
                            {"values", answer.values},
                            {"best", best},
                            {"winners", names_of(model, answer.winners)},
                            {"agents", model.signature().agent_names()},
                            {"states", answer.states},
                            {"grundy", answer.grundy},
                            {"method", answer.method},
                            {"pattern", answer.account},
                            {"all_best", answer.has_all_best}});
  if (answer.line) {
    json.add("moves", answer.line->text());
    json.add("length", answer.line->length());
    json.add("complete", answer.line->complete());
    json.add("best_pace", answer.has_best_pace);
  }
  json.print();
}

void show_sweep(const Arguments& arguments, const Model& model, const Grid& grid,
                const std::vector<SweptAnswer>& rows) {
  std::vector<std::vector<std::string>> lines{grid.names};
  lines[0].insert(lines[0].end(), {"winner", "grundy"});
  Json list = Json::array();
  for (const auto& [at, answer] : rows) {
    Json row = grid.json_of(at);
    std::vector<std::string>& line = lines.emplace_back(Grid::texts_of(at));
    row.add("winner", winner_json(model, answer));
    row.add("grundy", answer.grundy);
    row.add("values", answer.values);
    list.push(row);
    line.insert(line.end(), {answer.winners.empty() ? "-" : names_of(model, answer.winners)[0],
                             answer.grundy ? answer.grundy->str() : "-"});
  }
  arguments.has("--json") ? Json::object({{"rows", list}}).print() : write_output(table(lines));
}

void solve_sweep(const Arguments& arguments) {
  const SourcePtr source = read_named(arguments.text("GAME").value_or(""));
  const Game given = open_game(arguments, Use::FewStates);
  const Grid grid(arguments, given.params());
  if (wants_expectations(arguments, given.model()))
    return sweep_expected(arguments, source, given.model(), grid);
  std::vector<SweptAnswer> rows;
  const auto add_row = [&](const Grid::Point& point, const Path& start) {
    const Answer answer = answer_for(start, arguments);
    rows.push_back({point, {.winners = answer.winners, .values = answer.values, .grundy = answer.grundy}});
  };
  grid.for_each_start(source, arguments, add_row, [&] { show_sweep(arguments, given.model(), grid, rows); });
  if (const auto file = arguments.text("--plot"))
    write_file(*file, plot_answers("Who wins " + source->name, grid.names,
                                   given.model().signature().agent_names(), rows));
  show_sweep(arguments, given.model(), grid, rows);
}

Exit solve_game(const Arguments& arguments) {
  if (arguments.has("--plot") && !arguments.has("--sweep"))
    throw Error({}, "--plot draws a sweep", "add one, such as --sweep n=1..40");
  if (arguments.has("--sweep")) {
    leave_to_first("a sweep");
    solve_sweep(arguments);
    return Exit::Done;
  }
  const Game game = open_game(arguments, Use::ManyStates);
  const Path path = start_of(game, arguments);
  wants_expectations(arguments, game.model()) ? solve_expected(arguments, path) : solve_one(arguments, path);
  return Exit::Done;
}

}  // namespace

Command solve_command() {
  const Options own{
      {"--method NAME",
       "Force one method (default: the cheapest, then the others)",
       Takes::Text,
       {"auto", "search", "pattern", "alpha-beta", "parts", "breadth-first"}},
      {.form = "--line",
       .help = "Give a whole best match: the winner hurries and the loser delays",
       .excluded = {"--sweep"}},
      {.form = "--sweep NAME=VALUES...",
       .help = "Tabulate over a param, 'LIST[1]' or 'len(LIST)', such as n=1..40",
       .excluded = {"--checkpoint"}},
      {"--plot FILE.svg", "Draw the sweep; two sweeps give a map"},
      {.form = "--dot FILE", .help = "Write the pattern's automaton for Graphviz", .excluded = {"--sweep"}},
      {.form = "--mixed",
       .help = "Give mixed strategies, for two agents with a constant sum",
       .excluded = {"--line"}},
      threads_option(),
      checkpoint_option()};
  Command command{"solve",
                  "Find who can force a win, and the best moves",
                  "gdlz solve nim --set 'sizes=[10^30, 2^99, 7]'",
                  game_options() + path_options() + own + limit_options() + Options{json_option()},
                  solve_game,
                  {"winner", "values", "best", "grundy"}};
  command.runs_on_ranks = true;
  return command;
}

}  // namespace gdlz::cli
