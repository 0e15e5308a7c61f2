#include "display.hpp"
#include "explaining.hpp"
#include "gdlz/analysis/check/verification.hpp"
#include "gdlz/analysis/prove/proof.hpp"
#include "gdlz/analysis/solve/strategies.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

std::vector<Rule> formulas_to_verify(const Arguments& arguments, Game& game) {
  if (const auto text = arguments.text("FORMULA")) return {{read_formula(game, *text), {}}};
  if (const RuleSet* rules = game.model().rules()) return rules_and_claims(*rules);
  return {};
}

Json json_of(const Model& model, const Verdict& found) {
  Json counterexample;
  if (const auto& example = found.counterexample) {
    counterexample = Json::object({{"moves", example->path.text()},
                                   {"stage", example->stage},
                                   {"formula", print(model.signature(), example->rule.formula)}});
  }
  return Json::object({{"holds", !found.counterexample},
                       {"states", found.states},
                       {"counterexample", counterexample},
                       {"dead_ends", found.dead_ends}});
}

void show(const Counterexample& example, const SearchOptions& options) {
  const Model& model = example.path.model();
  say("{}: false at stage {} of this complete path", verdict(false, "does not hold"), example.stage);
  if (example.rule.place)
    say("  formula: {} ({})", print(model.signature(), example.rule.formula), example.rule.place.str());
  say("  moves: {}", show_moves(example.path));
  say("  state: {}", model.state_text(example.path.state(example.stage)));
  write_output(
      show_reasons(example.path, example.rule.formula, example.stage, strategy_oracle(model, options)));
}

Verdict verified(const Model& model, const std::vector<Rule>& formulas, const SearchOptions& options,
                 const Sharing& sharing) try {
  if (formulas.empty() && model.rules() == nullptr) require_playable(model, options, sharing);
  return ranks().together([&] { return verify(model, formulas, options, sharing); });
} catch (const LimitReached& limit) {
  if (model.rules() == nullptr || formulas.size() != 1 || !is_provable_form(formulas[0].formula)) throw;
  throw LimitReached(
      fmt::format("{}; 'gdlz prove' may settle this claim without listing states", limit.what()));
}

Exit verify_game(const Arguments& arguments) {
  Game game = open_game(arguments, Use::ManyStates);
  const std::vector<Rule> formulas = formulas_to_verify(arguments, game);
  const SearchOptions options = search_options(arguments);
  const Verdict found =
      verified(game.model(), formulas, options, sharing_for("verify", arguments, game.model()));
  ranks().leave_to_first();

  if (found.to_dead_end) {
    report({{Severity::Warning,
             {},
             fmt::format("nothing was checked in {} from which the game cannot end",
                         counted(found.dead_ends, "state")),
             "the first is reached by " + show_moves(*found.to_dead_end)}});
  }
  if (const auto file = arguments.text("--save"); file && found.counterexample)
    save_path(*file, found.counterexample->path);
  if (arguments.has("--json")) {
    json_of(game.model(), found).print();
  } else if (found.counterexample) {
    show(*found.counterexample, options);
  } else {
    say("{} on every complete path ({})",
        verdict(true, arguments.has("FORMULA") ? "holds" : "the rules and claims hold"),
        found.is_by_pattern ? "by a proved pattern" : counted_states(found.states));
  }
  return exit_for(!found.counterexample);
}

}  // namespace

Command verify_command() {
  const Options own{
      {"[FORMULA]", "What is to hold at every stage, or @FILE (default: the game's rules and claims)"},
      {"--save FILE", "Write a counterexample's path here"},
      threads_option(),
      checkpoint_option()};
  Command command{"verify",
                  "Check a formula on every complete path of a game",
                  "gdlz verify nim 'terminal -> wins(Player1) | wins(Player2)'",
                  game_options() + own + limit_options() + Options{json_option()},
                  verify_game,
                  {"holds", "counterexample"}};
  command.runs_on_ranks = true;
  return command;
}

}  // namespace gdlz::cli
