#include "explaining.hpp"

#include "gdlz/analysis/check/explanation.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "output.hpp"

namespace gdlz::cli {

std::string show_truth(const Path& path, const Stages& stages) {
  const std::optional<std::size_t> failure = first_false(stages);
  if (!failure)
    return verdict(true, "holds") + (stages.size() == 1
                                         ? " at the only stage"
                                         : fmt::format(" at all {} stages", grouped(stages.size())));
  return fmt::format("{}: false at {} (and at {} in all, of {})", verdict(false, "does not hold"),
                     path.stage_name(*failure), counted(stages.size() - stages.count(), "stage"),
                     stages.size());
}

std::string show_subformulas(const Path& path, Expr formula, std::size_t stage,
                             const StrategyOracle& oracle) {
  constexpr std::size_t most_columns = 20;
  const std::size_t end = std::min(path.length() + 1, std::max(most_columns, stage + most_columns / 2));
  const std::size_t first = end - std::min(end, most_columns);
  std::vector<std::vector<std::string>> rows(1);
  for (std::size_t column = first; column < end; ++column) rows[0].push_back(std::to_string(column));
  rows[0].emplace_back("stage");
  for (const LabelledFormula& part : label_subformulas(path, formula, oracle)) {
    std::vector<std::string>& row = rows.emplace_back();
    for (std::size_t column = first; column < end; ++column)
      row.emplace_back(part.stages ? (part.stages->test(column) ? "T" : ".") : "?");
    row.push_back(print(path.model().signature(), part.formula));
  }
  return table(rows);
}

std::string show_reasons(const Path& path, Expr formula, std::size_t stage, const StrategyOracle& oracle) {
  std::string text;
  for (const std::string& reason : reasons(path, formula, stage, oracle)) text += "  " + reason + "\n";
  return text;
}

}  // namespace gdlz::cli
