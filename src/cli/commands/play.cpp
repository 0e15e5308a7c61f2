#include "dialogue.hpp"
#include "display.hpp"
#include "gdlz/kernel/base/memory.hpp"
#include "gdlz/kernel/logic/chance.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

// Null for a human.
std::unique_ptr<Player> player_called(const std::string& name, const Model& model,
                                      const PlayerOptions& options) {
  if (name == "human") return nullptr;
  if (name == "random") return random_player(options);
  if (name == "mcts") return mcts_player(model, options);
  if (name == "solver") return solver_player(model, options);
  throw Error({}, fmt::format("there is no player '{}'", name),
              "the players are human, random, mcts and solver");
}

// One for each who moves. Chance plays at random, unless the list has a place for it and a human takes that,
// to throw real dice.
std::vector<std::string> player_names(const Arguments& arguments, const Model& model) {
  const Signature& signature = model.signature();
  const std::vector<Agent> agents = agents_but_chance(signature);
  std::vector<std::string> given(agents.size(), "solver");
  if (!given.empty()) given[0] = "human";
  if (const auto list = arguments.text("--players")) given = split(*list, ',');
  if (given.size() == 1) given = std::vector(agents.size(), given[0]);
  if (given.size() == model.agents()) return given;
  if (given.size() != agents.size()) {
    throw Error({},
                fmt::format("--players names {}, but the game has {}", counted(given.size(), "player"),
                            counted(agents.size(), "agent")),
                fmt::format("its agents are {}", fmt::join(names_of(model, agents), ", ")));
  }
  std::vector<std::string> names(model.agents(), "random");
  for (std::size_t i = 0; i < agents.size(); ++i) names[agents[i]] = given[i];
  return names;
}

void check_save_file(const std::string& file, const Arguments& arguments) {
  require_writable(file);
  if (std::error_code ignored; !arguments.has("--path") && std::filesystem::is_regular_file(file, ignored))
    report({{Severity::Warning,
             {},
             "the first move will replace " + file,
             "to go on from it, add --path " + file}});
}

Exit play(const Arguments& arguments) {
  constexpr double patient_solving = 10;
  Game game = open_game(arguments, Use::ManyStates);
  const Model& model = game.model();
  const Path start = path_to_continue(arguments, model).value_or(Path(model));
  if (const auto file = arguments.text("--save")) check_save_file(*file, arguments);
  const SearchOptions search = search_options(arguments);
  PlayerOptions options{
      .seed = seed_of(arguments), .threads = search.threads, .interrupted = &interruption()};
  const std::vector<std::string> names = player_names(arguments, model);
  if (const auto bytes = arguments.bytes("--max-memory")) {
    // Each seat that thinks gets a share of what the loaded game leaves, and a human's share is for hints.
    cap_memory(*bytes);
    const auto thinkers = static_cast<std::size_t>(std::ssize(names) - std::ranges::count(names, "random"));
    options.max_bytes =
        (*bytes - std::min(*bytes / 2, resident_bytes())) / std::max<std::size_t>(thinkers, 1);
  }
  const DialogueSettings settings{arguments.seconds("--think").value_or(1), arguments.text("--save"),
                                  arguments.has("--json"), options, search};
  // Whoever asks for the solver, and sets no time, wants perfect play more than a quick answer.
  if (arguments.has("--players") && !arguments.has("--think")) options.solving_seconds = patient_solving;

  std::vector<std::unique_ptr<Player>> seats;
  std::vector<std::string> seating;
  for (const std::string& name : names) {
    options.seed = Random::mix(options.seed + 1);
    const Agent agent = seats.size();
    const bool is_chance = seats.emplace_back(player_called(name, model, options)) != nullptr &&
                           model.signature().chance.contains(agent);
    if (is_chance) seats.back() = random_player(options);
    seating.push_back(fmt::format("{}: {}", model.signature().names[agent],
                                  is_chance ? "chance" : (name == "human" ? "you" : name)));
  }
  if (!settings.output_is_json) say("{}", fmt::join(seating, ", "));

  Match match(start, std::move(seats));
  play_at_terminal(game, match, settings);
  const Path& path = match.path();
  if (settings.output_is_json) {
    Json::object(
        {{"moves", path.text()},
         {"winners",
          names_of(model, path.complete() ? model.winners(path.last_state()) : std::vector<Agent>())},
         {"rewards",
          path.complete() ? Json(as_listed(model.signature(), model.rewards(path.last_state()))) : Json()},
         {"complete", path.complete()}})
        .print();
  }
  return Exit::Done;
}

}  // namespace

Command play_command() {
  const Options own{
      {"--players LIST", "One of human, random, mcts or solver for each agent (default: you against solver)"},
      {"--think SECONDS", "The computer's time for a move (default 1)", Takes::Seconds},
      {"--save FILE", "Keep the moves here, however the match ends"},
      {"--max-memory SIZE", "The most memory that the match may use (default: 1G for each computer player)",
       Takes::Size},
      seed_option(),
      threads_option()};
  return {"play", "Play a match, from the start or from the end of a path",
          "gdlz play nim --set 'sizes=[3,4,5]'",
          game_options() + own + path_options() + Options{json_option()}, play};
}

}  // namespace gdlz::cli
