#include "inputs.hpp"

#include <csignal>
#include <filesystem>
#include <random>

#include "gdlz/base/threads.hpp"
#include "languages.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

constexpr std::uint64_t default_max_states = 50'000'000;
constexpr std::uint64_t default_max_bytes = std::uint64_t{4} << 30U;
constexpr std::uint64_t most_threads = 256;

std::atomic<bool> interrupted = false;

extern "C" void note_interruption(int signal) {
  if (interrupted.exchange(true))
    static_cast<void>(std::signal(signal, SIG_DFL)), static_cast<void>(std::raise(signal));
}

}  // namespace

Options game_options() {
  return {{"GAME", "A file, or the name of a bundled game (see 'gdlz games')"},
          {"--set NAME=VALUE...", "Override a param of the game"},
          {"--state ATOMS", "Start a BTL world from these"},
          {"--goal FILE.pddl", "Play for the score of a Game DSL game"},
          {"--game NAME", "Which game of that file"},
          {"--engine NAME", "Force avx512, avx2, interpreter or direct (default: the fastest)"}};
}

Options path_options() {
  return {{"--path FILE", "A path: one move a line ('-' is standard input)"},
          {"--moves TEXT", "A path: moves with ';' between them"}};
}

Options limit_options() {
  return {{"--max-states N", "Answer \"unknown\" beyond this many states (default 50000000)"},
          {"--max-memory SIZE", "Answer \"unknown\" beyond this much memory, such as 500M (default 4G)"},
          {"--timeout SECONDS", "Answer \"unknown\" after this time"}};
}

Option json_option() { return {"--json", "Print one JSON object"}; }
Option threads_option() { return {"--threads N", "How many threads to use (default: one for each core)"}; }
Option seed_option() { return {"--seed N", "Make the random choices repeatable"}; }

std::span<const BundledFile> bundled_files() {
  static const std::vector<BundledFile> files{
#include "bundled_games.inc"
  };
  return files;
}

SourcePtr read_named(const std::string& name) {
  if (name == "-") {
    static const SourcePtr input = read_standard_input();
    return input;
  }
  std::error_code fault;
  if (std::filesystem::exists(name, fault) && !std::filesystem::is_directory(name, fault)) {
    keep_safe(name);
    return read_file(name);
  }
  std::vector<std::string> names;
  for (const BundledFile& file : bundled_files()) {
    names.emplace_back(file.name.substr(0, file.name.find('.')));
    if (name == file.name || name == names.back())
      return make_source(std::string(file.name), std::string(file.text));
  }
  if (name.find_first_of("/.") != std::string::npos) return read_file(name);
  const std::string nearest = did_you_mean(name, names);
  throw Error({}, fmt::format("'{}' is neither a file nor a bundled game", name),
              nearest.empty() ? "'gdlz games' lists the bundled ones" : nearest);
}

Game open_game(const Arguments& arguments, Use use) {
  Game game = load_game(read_named(arguments.text("GAME").value_or("")), arguments, use);
  report(game.take_warnings());
  return game;
}

Expr read_formula(Game& game, const std::string& text) {
  Expr formula = game.read_formula(make_source("<formula>", text));
  report(game.take_warnings());
  return formula;
}

std::optional<Path> path_to_continue(const Arguments& arguments, const Model& model) {
  arguments.forbid_both("--path", "--moves");
  if (const auto moves = arguments.text("--moves")) return read_path(model, make_source("<moves>", *moves));
  if (const auto file = arguments.text("--path"))
    return read_path(model, file == "-" ? read_standard_input() : read_file(*file));
  return {};
}

std::optional<Path> optional_path(const Arguments& arguments, const Model& model) {
  if (const auto file = arguments.text("--path")) keep_safe(*file);
  return path_to_continue(arguments, model);
}

Path required_path(const Arguments& arguments, const Model& model) {
  if (std::optional<Path> path = optional_path(arguments, model)) return std::move(*path);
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

const std::atomic<bool>& interruption() {
  // Without SA_RESTART, a prompt stops waiting too.
  struct sigaction action{};
  action.sa_handler = note_interruption;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaction(signal, &action, nullptr);
  return interrupted;
}

SearchOptions search_options(const Arguments& arguments) {
  const auto show = [](std::uint64_t states) {
    show_progress(grouped(states) + " states so far; Ctrl-C stops");
  };
  return {std::min(most_threads, arguments.number("--threads", 1).value_or(available_cores())),
          {.max_states = arguments.number("--max-states", 1).value_or(default_max_states),
           .max_bytes = arguments.bytes("--max-memory").value_or(default_max_bytes),
           .timeout = arguments.seconds("--timeout"),
           .interrupted = &interruption(),
           .progress = show}};
}

std::uint64_t seed_of(const Arguments& arguments) {
  return arguments.number("--seed").value_or(std::random_device()());
}

}  // namespace gdlz::cli
