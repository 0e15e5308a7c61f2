#include "gdlz/play/players/playouts.hpp"

#include "gdlz/kernel/logic/chance.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

Exit playouts(const Arguments& arguments) {
  const Stopwatch loading;
  const Game game = open_game(arguments, Use::ManyStates);
  if (!arguments.has("--count")) end_supervision();
  const SearchOptions options = search_options(arguments);
  const PlayoutReport done =
      run_playouts(game.model(), {arguments.number("--count"), arguments.seconds("--seconds").value_or(1),
                                  options.threads, seed_of(arguments), options.budget});
  const double load_seconds = loading.seconds() - done.seconds;
  const Tally& tally = done.tally;
  if (tally.ended == 0) throw LimitReached(fmt::format("no match ended in {:.2g} s", done.seconds));

  const auto matches = static_cast<double>(tally.ended);
  std::vector<double> means;
  std::vector<std::string> shown;
  for (const Agent agent : listed_agents(game.model().signature())) {
    means.push_back(tally.rewards[agent] / matches);
    shown.push_back(fmt::format("{} {:.2f}", game.model().signature().names[agent],
                                std::abs(means.back()) < 0.005 ? 0 : means.back()));
  }
  if (arguments.has("--json")) {
    Json::object({{"playouts", tally.ended},
                  {"steps", tally.steps},
                  {"seconds", done.seconds},
                  {"load_seconds", load_seconds},
                  {"mean_rewards", means},
                  {"engine", done.engine}})
        .print();
    return Exit::Done;
  }
  write_output(
      table({{"playouts", fmt::format("{} in {:.2f} s, {} a second", grouped(tally.ended), done.seconds,
                                      grouped(fmt::format("{:.0f}", matches / done.seconds)))},
             {"moves", fmt::format("{:.2f} a match", static_cast<double>(tally.steps) / matches)},
             {"mean rewards", fmt::format("{}", fmt::join(shown, ", "))},
             {"engine", fmt::format("{}, ready in {:.3f} s", done.engine, load_seconds)}}));
  return Exit::Done;
}

}  // namespace

Command playouts_command() {
  const Options own{
      {"--seconds S", "Play for this long (default 1)", Takes::Seconds},
      {"--count N", "Play this many matches", Takes::Count, {}, {"--seconds"}},
      threads_option(),
      seed_option(),
      {"--timeout SECONDS", "Give up on loading, or on --count, after this time", Takes::Seconds},
      progress_option(),
      json_option()};
  return {"playouts",
          "Play uniformly random matches",
          "gdlz playouts tictactoe --count 100000 --seed 1",
          game_options() + own,
          playouts,
          {"playouts", "mean_rewards"}};
}

}  // namespace gdlz::cli
