#include "race.hpp"

namespace gdlz {

namespace {

// Once the value is known, the other best moves get the effort that they would have had without a race.
template <class Solver>
std::optional<Answer> answer_within(std::uint64_t states, Solver& solver, const Path& path,
                                    const Budget& whole) {
  Budget brief = whole;
  brief.max_states = std::min(states, whole.max_states);
  solver.set_budget(brief);
  std::optional<Answer> answer;
  try {
    answer = solver.answer(path);
    solver.set_budget(whole);
    if (!answer->has_all_best) {
      const std::size_t before = answer->states;
      answer = solver.answer(path);
      answer->states = std::max(answer->states, before);
    }
  } catch (const Unsuited&) {
    if (!answer) throw;
  } catch (const LimitReached&) {
    if (!answer) whole.check_time();
  }
  solver.set_budget(whole);
  return answer;
}

}  // namespace

std::optional<Answer> race(PartsSolver& parts, const Path& path, const SearchOptions& options) {
  constexpr std::uint64_t first_sums = 1 << 14;
  // Each round doubles the sums in all, and a sum takes as long as some 24 positions.
  constexpr std::uint64_t positions_for_a_sum = 12;
  const Budget& budget = options.budget;
  std::optional<AlphaBeta> rival;
  std::uint64_t searched = 0;
  for (std::uint64_t sums = first_sums;; sums *= 2) {
    if (std::optional<Answer> answer = answer_within(sums, parts, path, budget)) return answer;
    if (searched < budget.max_states) {
      if (!rival) rival.emplace(path, options);
      const std::uint64_t positions = std::min(sums * positions_for_a_sum, budget.max_states - searched);
      if (std::optional<Answer> answer = answer_within(positions, *rival, path, budget)) {
        answer->states += searched;
        return answer;
      }
      searched += positions;
    } else if (sums >= budget.max_states) {
      return {};
    }
  }
}

}  // namespace gdlz
