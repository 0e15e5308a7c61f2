#include "inputs.hpp"

#include <filesystem>
#include <random>

#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/languages/gdlz/gdlz.hpp"
#include "gdlz/languages/goals/playing.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

constexpr std::uint64_t most_threads = 256;

const std::map<std::string, EngineChoice> engines{{"auto", EngineChoice::Auto},
                                                  {"avx512", EngineChoice::Avx512},
                                                  {"avx2", EngineChoice::Avx2},
                                                  {"interpreter", EngineChoice::Interpreter},
                                                  {"direct", EngineChoice::Direct}};

SourcePtr source_named(const std::string& name) {
  if (name == "-") {
    static const SourcePtr input = read_standard_input();
    return input;
  }
  std::error_code fault;
  if (std::filesystem::exists(name, fault) && !std::filesystem::is_directory(name, fault)) {
    keep_safe(name);
    return read_file(name);
  }
  if (SourcePtr bundled = bundled_source(name)) return bundled;
  std::vector<std::string> names;
  for (const BundledFile& file : bundled_files()) names.emplace_back(file.stem());
  if (name.find_first_of("/.") != std::string::npos) return read_file(name);
  const std::string nearest = did_you_mean(name, names);
  throw Error({}, fmt::format("'{}' is neither a file nor a bundled game", name),
              nearest.empty() ? "'gdlz games' lists the bundled ones" : nearest);
}

}  // namespace

Options goal_options() {
  return {{"--goal FILE.pddl", "Play for the score of a Game DSL game"},
          {"--game NAME", "Which game of that file"}};
}

Options game_options() {
  return {{"GAME", "A file, or the name of a bundled game (see 'gdlz games')"},
          {"--set NAME=VALUE...", "Override a param of the game"},
          from_option(),
          {"--state ATOMS", "Start a BTL world from these"},
          {"--tree TREE", "Give a BTL world the constants of this tree too"},
          goal_options()[0],
          goal_options()[1],
          {"--engine NAME",
           "Force avx512, avx2, interpreter or direct (default: the fastest)",
           Takes::Text,
           {"auto", "avx512", "avx2", "interpreter", "direct"}}};
}

Options path_options() {
  return {{"--path FILE", "A path: one move a line ('-' is standard input)"},
          {.form = "--moves TEXT", .help = "A path: moves with ';' between them", .excluded = {"--path"}}};
}

Options limit_options() {
  return {{"--max-states N", "Answer \"unknown\" beyond this many states (default 50000000)", Takes::Count},
          {.form = "--max-memory SIZE",
           .help = "Answer \"unknown\" beyond this much memory, such as 500M (default 4G)",
           .takes = Takes::Size,
           .fallback = "4096"},
          timeout_option(),
          progress_option()};
}

Option timeout_option() {
  return {"--timeout SECONDS", "Answer \"unknown\" after this time, loading included", Takes::Seconds};
}
Option progress_option() {
  return {"--progress", "Write lines of progress to standard error, even if that is a file"};
}

Option from_option() {
  return {"--from POSITION", "Start here, such as 'heap[1] = 2 & turn(Player2)'; the rest is as at first"};
}
Option json_option() { return {"--json", "Print one JSON object"}; }
Option threads_option() {
  return {"--threads N", "How many threads to use (default: one for each core)", Takes::Count};
}
Option seed_option() { return {"--seed N", "Make the random choices repeatable", Takes::Number}; }

SourcePtr read_named(const std::string& name) {
  return read_on_first([&] { return source_named(name); });
}

SourcePtr formula_source(const std::string& name, const std::string& text) {
  if (!text.starts_with('@')) return make_source(name, text);
  if (text == "@-") return read_named("-");
  keep_safe(text.substr(1));
  return read_on_first([&] { return read_file(text.substr(1)); });
}

LoadOptions load_options(const Arguments& arguments, Use use) {
  LoadOptions options{.engine = engines.at(arguments.text("--engine").value_or("auto")),
                      .use = use,
                      .budget = {.timeout = arguments.seconds("--timeout"), .clock = run_clock()},
                      .warn = [](const Diagnostic& warning) { report({warning}); }};
  if (const auto atoms = arguments.text("--state")) options.start = make_source("<state>", *atoms);
  if (const auto tree = arguments.text("--tree")) options.tree = make_source("<tree>", *tree);
  if (const auto position = arguments.text("--from")) options.from = formula_source("<position>", *position);
  for (const std::string& setting : arguments.all("--set")) {
    const std::size_t sign = setting.find('=');
    if (sign == std::string::npos || sign == 0)
      throw Error(fmt::format("--set takes NAME=VALUE, not '{}'", setting));
    options.settings[trimmed(setting.substr(0, sign))] = trimmed(setting.substr(sign + 1));
  }
  return options;
}

std::optional<goals::Goal> optional_goal(const Arguments& arguments) {
  if (const auto file = arguments.text("--goal")) return chosen_goal(*file, arguments);
  if (arguments.has("--game")) throw Error("--game chooses among the games of a --goal file");
  return {};
}

Game game_with_goal(const SourcePtr& source, const Arguments& arguments, LoadOptions options) {
  const std::optional<goals::Goal> goal = optional_goal(arguments);
  if (!goal) return load_game(source, options);
  options.use = Use::ManyStates;
  Game game = goals::played_for(*goal, [&](const Amendment& amend) {
    options.amend = amend;
    return load_game(source, options);
  });
  if (game.model().rules() == nullptr) require_direct_engine(options, "under this goal, the game");
  return game.reads_queries() ? game : with_formulas(game.shared_model(), game.take_warnings());
}

goals::Goal chosen_goal(const std::string& file, const Arguments& arguments) {
  const std::vector<goals::Goal> all = goals::read_goals(read_named(file));
  const std::optional<std::string> name = arguments.text("--game");
  std::vector<std::string> names;
  std::ranges::transform(all, std::back_inserter(names), &goals::Goal::name);
  if (!name && all.size() > 1)
    throw Error({}, fmt::format("{} holds {}", file, counted(all.size(), "game")),
                "choose one, as in --game " + names[0]);
  const auto found = name ? std::ranges::find(all, *name, &goals::Goal::name) : all.begin();
  if (found == all.end())
    throw Error({}, fmt::format("{} has no game '{}'", file, *name), did_you_mean(*name, names));
  if (std::ranges::count(names, found->name) > 1)
    report({{Severity::Warning, found->place, "several games have this name, and this is the first", ""}});
  found->require_sound();
  return *found;
}

Game open_game(const Arguments& arguments, Use use) {
  Game game = game_with_goal(read_named(arguments.text("GAME").value_or("")), arguments,
                             load_options(arguments, use));
  report(game.take_warnings());
  return game;
}

Expr read_formula(Game& game, const std::string& text) {
  return read_formula(game, formula_source("<formula>", text));
}

Expr read_formula(Game& game, const SourcePtr& source) {
  Expr formula = game.read_formula(source);
  report(game.take_warnings());
  return formula;
}

std::optional<Path> path_to_continue(const Arguments& arguments, const Model& model) {
  if (const auto moves = arguments.text("--moves")) return read_path(model, make_source("<moves>", *moves));
  if (const auto file = arguments.text("--path"))
    return read_path(model,
                     read_on_first([&] { return file == "-" ? read_standard_input() : read_file(*file); }));
  return {};
}

std::optional<Path> optional_path(const Arguments& arguments, const Model& model) {
  if (const auto file = arguments.text("--path")) keep_safe(*file);
  return path_to_continue(arguments, model);
}

Path required_path(const Arguments& arguments, const Model& model) {
  if (std::optional<Path> path = optional_path(arguments, model)) return std::move(*path);
  if (model.signature().log) return recorded_path(model);
  throw Error({}, "a path is needed",
              "give --path FILE or --moves 'TEXT'; --moves '' is the initial state alone");
}

std::optional<std::size_t> stage_of(const Arguments& arguments, const Path& path) {
  const std::optional<std::uint64_t> stage = arguments.number("--stage");
  if (stage && *stage > path.length())
    throw Error(fmt::format("there is no stage {}: the path has the stages 0..{}", *stage, path.length()));
  return stage;
}

void save_path(const std::string& file, const Path& path) {
  write_file(file, path.length() == 0 ? "" : path.text("\n") + "\n");
}

SearchOptions search_options(const Arguments& arguments) {
  const auto show = [logs = arguments.has("--progress")](std::uint64_t states) {
    note_progress(states);
    if (!logs) show_progress(states);
  };
  return {std::min(most_threads, arguments.number("--threads").value_or(own_cores())),
          {.max_states = arguments.number("--max-states").value_or(limits::default_states),
           .max_bytes = arguments.bytes("--max-memory").value_or(limits::default_bytes),
           .timeout = arguments.seconds("--timeout"),
           .clock = run_clock(),
           .interrupted = &interruption(),
           .progress = show}};
}

std::uint64_t seed_of(const Arguments& arguments) {
  return arguments.number("--seed").value_or(std::random_device()());
}

}  // namespace gdlz::cli
