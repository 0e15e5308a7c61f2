#include "linear_program.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

namespace gdlz::expectation {
namespace {

std::string real_text(const Fraction& number) {
  if (number < 0) return "(- " + real_text(-number) + ")";
  return number.get_den() == 1
             ? number.get_str() + ".0"
             : fmt::format("(/ {}.0 {}.0)", number.get_num().get_str(), number.get_den().get_str());
}

// Z3 writes 1.0 or (/ 1.0 4.0), and a chance has no sign.
Fraction read_real(const SExpr& written) {
  if (written.is_list()) return read_real(written[1]) / read_real(written[2]);
  return Fraction(std::string(written.text.substr(0, written.text.find('.'))));
}

smt::Texts chances_of(const Choices& choices, std::size_t side) {
  smt::Texts names;
  for (const std::size_t own : choices[side]) names.push_back(fmt::format("p{}_{}", side, own));
  return names;
}

// That a side's chances are a mix that guarantees `value`, and gives just that against the choices that the
// other side is known to use.
std::string guarantee(const Matrix& matrix, const Choices& choices, std::size_t side,
                      const std::string& value, const Fractions& other_mix = {}) {
  const smt::Texts chances = chances_of(choices, side);
  std::string text;
  for (const std::string& chance : chances)
    text += fmt::format("(declare-const {0} Real)(assert (>= {0} 0.0))", chance);
  text += fmt::format("(assert (= {} 1.0))", smt::call("+", chances));
  for (const std::size_t other : choices[1 - side]) {
    smt::Texts terms;
    for (const std::size_t own : choices[side])
      terms.push_back(smt::call("*", {real_text(entry(matrix, side, own, other)), chances[terms.size()]}));
    const bool is_used = !other_mix.empty() && other_mix[other] > 0;
    text += fmt::format("(assert ({} {} {}))", is_used ? "=" : (side == 0 ? ">=" : "<="),
                        smt::call("+", terms), value);
  }
  return text;
}

[[noreturn]] void no_solution() { throw LimitReached("Z3 did not solve a linear program"); }

Fractions spread(const Matrix& matrix, const Choices& choices, std::size_t side, const Fractions& chances) {
  if (std::accumulate(chances.begin(), chances.end(), Fraction()) != 1 || std::ranges::min(chances) < 0)
    no_solution();
  Fractions mix(count_choices(matrix, side));
  for (std::size_t i = 0; i < chances.size(); ++i) mix[choices[side][i]] = chances[i];
  return mix;
}

void satisfy(smt::Solver& z3, const std::string& constraints) {
  if (z3.send("(push)" + constraints + "(check-sat)") != "sat\n") no_solution();
}

Fractions mix_in_model(smt::Solver& z3, const Matrix& matrix, const Choices& choices, std::size_t side) {
  const SourcePtr reply =
      make_source("Z3", z3.send(fmt::format("(get-value ({}))", fmt::join(chances_of(choices, side), " "))));
  const std::vector<SExpr> lists = read_sexprs(reply);
  Fractions chances;
  for (const SExpr& pair : lists.at(0).items) chances.push_back(read_real(pair[1]));
  return spread(matrix, choices, side, chances);
}

Fraction worst_column(const Fractions& results, const Choices& choices) {
  return results[std::ranges::min(choices[1], {}, [&](std::size_t column) { return results[column]; })];
}

// By duality, two mixes that guarantee the same value are both the best. This needs no optimiser.
MatrixSolution both_at_once(smt::Solver& z3, const Matrix& matrix, const Choices& choices) {
  satisfy(z3, "(declare-const value Real)" + guarantee(matrix, choices, 0, "value") +
                  guarantee(matrix, choices, 1, "value"));
  MatrixSolution solution{0, {mix_in_model(z3, matrix, choices, 0), mix_in_model(z3, matrix, choices, 1)}};
  z3.send("(pop)");
  solution.value = worst_column(results_of(matrix, 0, solution.mixes[0]), choices);
  return solution;
}

// Max's mix comes from the optimiser, and Min's follows by complementary slackness.
MatrixSolution one_after_the_other(smt::Solver& z3, const Matrix& matrix, Choices choices) {
  const std::optional<smt::Texts> best =
      z3.optimum("(declare-const value Real)" + guarantee(matrix, choices, 0, "value") + "(maximize value)",
                 chances_of(choices, 0));
  if (!best) no_solution();
  MatrixSolution solution{0, {spread(matrix, choices, 0, Fractions(best->begin(), best->end()))}};
  const Fractions results = results_of(matrix, 0, solution.mixes[0]);
  solution.value = worst_column(results, choices);
  std::erase_if(choices[1], [&](std::size_t column) { return results[column] > solution.value; });
  satisfy(z3, guarantee(matrix, choices, 1, real_text(solution.value), solution.mixes[0]));
  solution.mixes[1] = mix_in_model(z3, matrix, choices, 1);
  z3.send("(pop)");
  return solution;
}

}  // namespace

MatrixSolution solve_linear_program(smt::Solver& z3, const Matrix& matrix, const Choices& choices) {
  // The optimiser is slow to start, and then far quicker than a search for both mixes.
  constexpr std::size_t few_entries = 36;
  return choices[0].size() * choices[1].size() <= few_entries ? both_at_once(z3, matrix, choices)
                                                              : one_after_the_other(z3, matrix, choices);
}

}  // namespace gdlz::expectation
