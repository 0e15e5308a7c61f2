#include "explaining.hpp"
#include "gdlz/analysis/check/explanation.hpp"
#include "gdlz/analysis/solve/strategies.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

constexpr std::string_view note_on_x =
    "X is true at the last stage, and that decides the answer; the strong X of other tools is X[!] here";

Json stages_json(const Stages& stages) {
  Json list = Json::array();
  const Json yes = true;
  const Json no = false;
  for (std::size_t stage = 0; stage < stages.size(); ++stage) list.push(stages[stage] ? yes : no);
  return list;
}

Json subformulas_json(const Path& path, Expr formula, const StrategyOracle& oracle) {
  Json list = Json::array();
  for (const LabelledFormula& part : label_subformulas(path, formula, oracle)) {
    list.push(Json::object({{"formula", print(path.model().signature(), part.formula)},
                            {"stages", part.stages ? stages_json(*part.stages) : Json()}}));
  }
  return list;
}

Exit check(const Arguments& arguments) {
  const SourcePtr text = formula_source("<formula>", arguments.text("FORMULA").value_or(""));
  Game game = open_game(arguments,
                        text->text.find("can_force") == std::string::npos ? Use::FewStates : Use::ManyStates);
  Expr formula = read_formula(game, text);
  const Path path = required_path(arguments, game.model());
  const std::optional<std::size_t> stage = stage_of(arguments, path);
  const StrategyOracle oracle = formula->has(uses::strategy)
                                    ? strategy_oracle(game.model(), search_options(arguments))
                                    : StrategyOracle();

  const Stages stages = check_path(path, formula, oracle);
  if (!path.complete() && !collect(formula, [](Expr part) { return part->is(Kind::Terminal); }).empty())
    report({{Severity::Warning,
             {},
             "the path stops before the game ends, so 'terminal' is false at every stage",
             ""}});
  const bool holds = stage ? stages[*stage] : stages.all();
  const std::size_t shown = stage.value_or(first_false(stages).value_or(0));
  const bool explains = arguments.has("--explain");
  const bool hangs_on_x = explains && hangs_on_weak_x(path, formula, stage, oracle);
  if (arguments.has("--json")) {
    Json json =
        Json::object({{"holds", holds}, {"stages", stages_json(stages)}, {"complete", path.complete()}});
    if (explains) json.add("subformulas", subformulas_json(path, formula, oracle));
    std::vector<std::string> why =
        explains ? reasons(path, formula, shown, oracle) : std::vector<std::string>();
    if (hangs_on_x) why.emplace_back(note_on_x);
    if (explains) json.add("reasons", why);
    json.print();
    return exit_for(holds);
  }
  if (explains) say("{}", show_subformulas(path, formula, shown, oracle));
  say("{}", stage ? fmt::format("{} at {}", verdict(holds, holds ? "holds" : "does not hold"),
                                path.stage_name(shown))
                  : show_truth(path, stages));
  if (explains && (stage || !holds)) write_output(show_reasons(path, formula, shown, oracle));
  if (hangs_on_x) say("  {}", note_on_x);
  return exit_for(holds);
}

}  // namespace

Command check_command() {
  const Options own{{"FORMULA", "What is to hold at every stage, or @FILE"},
                    {"--stage J", "Check this stage alone; the first is 0", Takes::Number},
                    {"--explain", "Show the subformulas by stages, and the values that decide"}};
  return {"check",
          "Check a formula on a path, or on a CSV log",
          "gdlz check nim 'heap[1] > 0' --moves 'reduce(1,5); reduce(2,3)' --explain",
          game_options() + own + path_options() + limit_options() + Options{json_option()},
          check,
          {"holds"}};
}

}  // namespace gdlz::cli
