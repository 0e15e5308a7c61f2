#include "gdlz/languages/goals/playing.hpp"

#include "rules/amendment.hpp"
#include "rules/goal_rules.hpp"
#include "rules/refereed.hpp"

namespace gdlz::goals {
namespace {

void warn_of_fractions(const Goal& goal, Diagnostics& warnings) {
  if (score_scale(goal) > 1)
    warnings.push_back({Severity::Warning, goal.place_of(goal.score),
                        "this score has fractions, so rewards are its thousandths, rounded down", ""});
}

void require_known_propositions(const Model& game) {
  if (game.terms() != nullptr && !game.is_concurrent())
    throw Error("a goal needs a game whose propositions are known, and this one is not ground");
}

}  // namespace

Amendment amendment_for(Goal goal) {
  return [goal = std::move(goal)](Formulas& formulas, RuleSet& rules, Diagnostics& warnings) {
    add_goal(goal, formulas, rules, warnings);
    warn_of_fractions(goal, warnings);
  };
}

Game played_for(const Goal& goal, const std::function<Game(const Amendment&)>& load) {
  Diagnostics warnings;
  std::shared_ptr<const Model> model;
  try {
    Game game = load(amendment_for(goal));
    if (game.model().rules() != nullptr) return game;
    require_known_propositions(game.model());
    model = beside_goal(game.shared_model(), goal);
    warnings = game.take_warnings();
  } catch (const BeyondRules& reason) {
    Game game = load({});
    model = with_history(game.shared_model(), goal);
    warnings = game.take_warnings();
    warnings.push_back({Severity::Warning, reason.diagnostics()[0].place, reason.diagnostics()[0].message,
                        "so the game has no rules, and each state holds the whole path to it"});
  }
  warn_of_fractions(goal, warnings);
  return Game(std::move(model), {}, {}, std::move(warnings));
}

}  // namespace gdlz::goals
