#include "answers.hpp"

#include "gdlz/analysis/check/verification.hpp"
#include "gdlz/analysis/solve/answer.hpp"

namespace gdlz::test {
namespace {

std::string text_or_dash(const std::optional<Path>& path) { return path ? path->text() : "-"; }
std::string text_or_dash(const std::optional<Integer>& number) { return number ? number->str() : "-"; }

}  // namespace

std::string explored(const Game& game, const SearchOptions& options, const Sharing& sharing) {
  const Exploration found = explore(game.model(), options, sharing);
  std::string all = fmt::format("{} {} {} {} {}", found.states, found.transitions, found.terminal,
                                text_or_dash(found.paths), found.dead_ends);
  for (const Defect& defect : found.defects)
    all += fmt::format("\n{}: {}: {}", defect.kind, defect.message, text_or_dash(defect.path));
  return all;
}

std::string verified(Game& game, const std::string& formula, const SearchOptions& options,
                     const Sharing& sharing) {
  const Verdict found = verify(game.model(), {{game.read_formula(text(formula)), {}}}, options, sharing);
  if (const auto& example = found.counterexample)
    return fmt::format("fails at {} of {} ({} states)", example->stage, example->path.text(), found.states);
  return fmt::format("holds {} {} {}", found.states, found.dead_ends, text_or_dash(found.to_dead_end));
}

std::string solved(const Game& game, const SearchOptions& options, const Sharing& sharing) {
  const Model& model = game.model();
  const Answer found = solve(Path(model), options, Method::Search, Wanted::Line, sharing);
  std::string all = fmt::format("{} states, Grundy {}, line {}", found.states, text_or_dash(found.grundy),
                                text_or_dash(found.line));
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    all += fmt::format("\n{} {} by {}", std::ranges::count(found.winners, agent) > 0 ? "wins" : "gets",
                       found.values[agent].str(), found.best[agent].str(model.signature()));
  }
  return all;
}

}  // namespace gdlz::test
