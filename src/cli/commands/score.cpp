#include "gdlz/languages/goals/scoring.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

using namespace goals;

Json json_of(const Goal& goal, const Report& report) {
  Json counts = Json::object();
  Json matches = Json::array();
  for (std::size_t i = 0; i < goal.preferences.size(); ++i) {
    counts.add(goal.preferences[i].name, report.satisfactions[i].size());
    for (const Satisfaction& match : report.satisfactions[i]) {
      Json objects = Json::object();
      for (const auto& [variable, object] : match.objects) objects.add(variable, object);
      matches.push(Json::object({{"preference", goal.preferences[i].name},
                                 {"objects", objects},
                                 {"start", match.start},
                                 {"end", match.end},
                                 {"measure", match.measure}}));
    }
  }
  Json failures = Json::array();
  for (const auto& [first, last] : report.setup_failures) failures.push(std::vector{first, last});
  return Json::object({{"score", report.score},
                       {"exact_score", report.score.fraction()},
                       {"satisfactions", counts},
                       {"setup_ok", report.setup_was_met},
                       {"ended_at", report.ended_by_terminal ? Json(report.last) : Json()},
                       {"states", report.states},
                       {"setup_failures", failures},
                       {"matches", matches}});
}

std::string states_text(std::size_t first, std::size_t last) {
  return first == last ? fmt::format("state {}", first) : fmt::format("states {}..{}", first, last);
}

void show(const Goal& goal, const Report& report) {
  constexpr std::size_t most_shown = 50;
  for (std::size_t i = 0; i < goal.preferences.size(); ++i) {
    const std::vector<Satisfaction>& matches = report.satisfactions[i];
    say("{}: {} match{}", goal.preferences[i].name, matches.size(), matches.size() == 1 ? "" : "es");
    std::vector<std::vector<std::string>> rows;
    for (const Satisfaction& match : std::span(matches).first(std::min(most_shown, matches.size()))) {
      std::vector<std::string> details;
      for (const auto& [variable, object] : match.objects) details.push_back(variable + " = " + object);
      if (match.measure) details.push_back("measured " + match.measure->str());
      rows.push_back(
          {"  " + states_text(match.start, match.end), fmt::format("{}", fmt::join(details, ", "))});
    }
    write_output(table(rows));
    if (matches.size() > most_shown) say("  and {} more, which --json lists", matches.size() - most_shown);
  }
  std::vector<std::string> failures;
  for (const auto& [first, last] : report.setup_failures) failures.push_back(states_text(first, last));
  if (!report.setup_was_met) say("The setup is never met, so nothing counts.");
  if (report.setup_was_met && !failures.empty())
    say("The setup fails in {}; nothing counts there.", fmt::join(failures, ", "));
  say("{} at state {}.", report.ended_by_terminal ? "The terminal condition ends the game" : "Play ends",
      report.last);
  std::vector<std::vector<std::string>> rows;
  for (const ScorePart& part : report.parts)
    rows.push_back({std::string(2 * part.depth + 2, ' ') + part.text, part.value.str()});
  say("{}score: {}{}", table(rows), report.score.str(), goal.minimizes ? " (lower is better)" : "");
}

Exit score_play(const Arguments& arguments) {
  if (!arguments.has("--trace") && !arguments.has("--on"))
    throw Error({}, "there is no play to score", "give --trace FILE, or --on GAME with --path or --moves");
  const Goal goal = chosen_goal(arguments.text("FILE").value_or(""), arguments);
  std::optional<Game> game;
  std::optional<Path> path;
  if (const auto name = arguments.text("--on"))
    path =
        required_path(arguments, game.emplace(load_game(read_named(*name), load_options(arguments))).model());
  const std::unique_ptr<World> world =
      path ? world_of_path(*path)
           : read_trace(read_named(arguments.text("--trace").value_or("")),
                        read_named(arguments.text("--rooms").value_or("rooms.layout")), goal.domain);
  const Stopwatch clock;
  const Report report = score(goal, *world, search_options(arguments).budget);
  const double seconds = clock.seconds();
  cli::report(world->warnings());
  if (const auto file = arguments.text("--plot")) write_file(*file, plot_timeline(goal, report));
  if (!arguments.has("--json")) {
    show(goal, report);
    return Exit::Done;
  }
  Json json = json_of(goal, report);
  json.add("seconds", seconds);
  json.print();
  return Exit::Done;
}

}  // namespace

Command score_command() {
  const Options own{{"FILE", "A Game DSL file, or the name of a bundled one"},
                    {"--game NAME", "Which game of the file"},
                    {.form = "--trace FILE",
                     .help = "Recorded play: JSON, gzipped or not",
                     .excluded = {"--on", "--path", "--moves"}},
                    {"--rooms FILE", "The data of rooms (default: 'gdlz games rooms')"},
                    {"--on GAME", "Score a path of this game"},
                    {"--set NAME=VALUE...", "Override a param of that game"},
                    from_option(),
                    {"--state ATOMS", "Start a BTL world from these"},
                    {"--tree TREE", "Give a BTL world the constants of this tree too"}};
  return {
      "score",
      "Score play by a Game DSL game",
      "gdlz score nim_sweeps --on nim --moves 'reduce(1,5); reduce(2,3)'",
      own + path_options() +
          Options{
              {"--plot FILE.svg", "Draw the timeline"}, timeout_option(), progress_option(), json_option()},
      score_play,
      {"score"}};
}

}  // namespace gdlz::cli
