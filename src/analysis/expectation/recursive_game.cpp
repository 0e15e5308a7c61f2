// Everett's recursive games. Each side has a mix for each state, and what that strategy guarantees is found
// exactly, as the other side's best answer to it. So the bounds are right however the mixes were come by: by
// improving on a side's own bound, which is sure but slow, or from a guess at the values by Newton's method.
#include "recursive_game.hpp"

#include "strategy_iteration.hpp"

namespace gdlz::expectation {
namespace {

using Strategy = std::vector<Fractions>;  // a mix for each state

class RecursiveGame {
 public:
  RecursiveGame(const Stakes& stakes, std::span<const StateId> states, const FractionTable& beyond,
                const Fraction& tolerance, ArenaBuilder& builder, MatrixSolver& solver)
      : stakes_(stakes),
        states_(states),
        beyond_(beyond),
        tolerance_(tolerance),
        builder_(builder),
        solver_(solver),
        stage_(stakes.graph, stakes.agent),
        effort_(stakes.graph.budget()) {
    for (std::size_t i = 0; i < states.size(); ++i) places_[states[i]] = i;
  }

  std::vector<MixedPlay> run() {
    constexpr int most_rounds = 200;
    constexpr int rounds_for_exactness = 3;
    Fractions guess(states_.size(), stakes_.endless);
    Fraction gap;
    for (int round = 0, near = 0; round < most_rounds && near <= rounds_for_exactness; ++round) {
      const std::array<Strategy, 2> tried = answers_to(guess);
      for (const std::size_t side : {0U, 1U}) take_the_better_of(side, tried[side]);
      if (widest_gap() == 0) break;
      for (const std::size_t side : {0U, 1U}) improve(side);
      const Fraction before = std::exchange(gap, widest_gap());
      if (gap == 0) break;
      near += gap <= tolerance_ ? 1 : 0;
      // Newton's method can go round in circles, and is then started again from the middle.
      const bool restarts = round % 2 == 1 && 2 * gap > before;
      guess = play(&tried[0], &tried[1]);
      for (std::size_t i = 0; i < guess.size(); ++i) {
        const Fraction middle = (assured_[0][i] + assured_[1][i]) / 2;
        guess[i] = restarts ? middle : std::clamp(guess[i], assured_[0][i], assured_[1][i]);
      }
      guess = simplified(guess);
    }
    std::vector<MixedPlay> plays;
    for (std::size_t i = 0; i < states_.size(); ++i)
      plays.push_back({{assured_[0][i], assured_[1][i]}, {strategies_[0][i], strategies_[1][i]}});
    return plays;
  }

 private:
  Fraction widest_gap() const {
    Fraction widest;
    for (std::size_t i = 0; i < states_.size(); ++i)
      widest = std::max<Fraction>(widest, assured_[1][i] - assured_[0][i]);
    return widest;
  }

  // This keeps the fractions short, and hits a value that is a short fraction once it is near.
  Fractions simplified(Fractions values) const {
    constexpr int finer = 1 << 20;
    const Fraction slack = tolerance_ / finer;
    for (Fraction& value : values) value = simplest_between(value - slack, value + slack);
    return values;
  }

  Matrix matrix_of(std::size_t place, const Fractions& values) {
    stage_.load(states_[place]);
    Matrix matrix(stage_.rows(), Fractions(stage_.columns()));
    for (std::size_t row = 0; row < stage_.rows(); ++row) {
      for (std::size_t column = 0; column < stage_.columns(); ++column) {
        Fraction& mean = matrix[row][column];
        for (const StateId next : stage_.cell(row, column)) {
          const auto found = places_.find(next);
          effort_.spend_on(mean += found != places_.end() ? values[found->second] : beyond_[next]);
        }
        mean /= stage_.cell(row, column).size();
      }
    }
    return matrix;
  }

  static Fraction worst_result(const Matrix& matrix, std::size_t side, const Fractions& mix) {
    const Fractions results = results_of(matrix, side, mix);
    return side == 0 ? std::ranges::min(results) : std::ranges::max(results);
  }

  // A mix that is still among the best is kept, since another might put off the end for ever.
  std::array<Strategy, 2> answers_to(const Fractions& guess) {
    std::array<Strategy, 2> answers;
    for (std::size_t i = 0; i < states_.size(); ++i) {
      const Matrix matrix = matrix_of(i, guess);
      const MatrixSolution solution = solver_.solve(matrix);
      for (const std::size_t side : {0U, 1U}) {
        const bool keeps =
            !strategies_[side].empty() && worst_result(matrix, side, strategies_[side][i]) == solution.value;
        answers[side].push_back(keeps ? strategies_[side][i] : solution.mixes[side]);
      }
    }
    return answers;
  }

  Fractions guarantee_of(std::size_t side, const Strategy& strategy) {
    return side == 0 ? play(&strategy, nullptr) : play(nullptr, &strategy);
  }
  bool beats(std::size_t side, const Fraction& value, std::size_t place) const {
    return side == 0 ? value > assured_[0][place] : value < assured_[1][place];
  }

  // Following in each state the strategy that guarantees more there guarantees as much as either.
  void take_the_better_of(std::size_t side, const Strategy& other) {
    if (other == strategies_[side]) return;
    const Fractions assured = guarantee_of(side, other);
    if (strategies_[side].empty()) std::tie(strategies_[side], assured_[side]) = std::tie(other, assured);
    for (std::size_t i = 0; i < states_.size(); ++i) {
      if (beats(side, assured[i], i)) strategies_[side][i] = other[i];
    }
    assured_[side] = strategies_[side] == other ? assured : guarantee_of(side, strategies_[side]);
  }

  void improve(std::size_t side) {
    const Fractions nearly = simplified(assured_[side]);
    bool has_switched = false;
    for (std::size_t i = 0; i < states_.size(); ++i) {
      Fractions mix = solver_.solve(matrix_of(i, nearly)).mixes[side];
      if (!beats(side, worst_result(matrix_of(i, assured_[side]), side, mix), i)) continue;
      strategies_[side][i] = std::move(mix);
      has_switched = true;
    }
    if (has_switched) assured_[side] = guarantee_of(side, strategies_[side]);
  }

  // The values when each side keeps to its strategy, or without one gives the best answer.
  Fractions play(const Strategy* of_max, const Strategy* of_min) {
    const std::array strategies{of_max, of_min};
    const std::size_t outer = of_min == nullptr ? 1 : 0;  // who answers does not see what the mix picks
    builder_.begin(states_);
    for (NodeId node = 0; node < states_.size(); ++node) {
      stage_.load(states_[node]);
      const auto layer = [&](std::size_t side, const std::function<NodeId(std::size_t)>& after) {
        ArenaBuilder::Nodes successors;
        Fractions chances;
        for (std::size_t i = 0; i < (side == 0 ? stage_.rows() : stage_.columns()); ++i) {
          if (strategies[side] != nullptr && (*strategies[side])[node][i] == 0) continue;
          if (strategies[side] != nullptr) chances.push_back((*strategies[side])[node][i]);
          successors.push_back(after(i));
        }
        const Mover chooser = side == 0 ? Mover::Max : Mover::Min;
        return builder_.add(chances.empty() ? chooser : Mover::Chance, successors, chances);
      };
      const NodeId first = layer(outer, [&](std::size_t a) {
        return layer(1 - outer, [&](std::size_t b) {
          return builder_.add_cell(outer == 0 ? stage_.cell(a, b) : stage_.cell(b, a));
        });
      });
      builder_.define(node, Mover::Chance, {first});
    }
    Fractions values = solve_exactly(
        builder_.finish(), [&](StateId id) -> const Fraction& { return beyond_[id]; }, stakes_.endless,
        effort_);
    values.resize(states_.size());
    return values;
  }

  const Stakes& stakes_;
  std::span<const StateId> states_;
  const FractionTable& beyond_;
  const Fraction& tolerance_;
  ArenaBuilder& builder_;
  MatrixSolver& solver_;
  Stage stage_;
  Effort effort_;
  std::unordered_map<StateId, std::size_t> places_;
  std::array<Strategy, 2> strategies_;
  std::array<Fractions, 2> assured_;  // by each strategy, as values for Max
};

}  // namespace

std::vector<MixedPlay> solve_recursive_game(const Stakes& stakes, std::span<const StateId> states,
                                            const FractionTable& beyond, const Fraction& tolerance,
                                            ArenaBuilder& builder, MatrixSolver& solver) {
  return RecursiveGame(stakes, states, beyond, tolerance, builder, solver).run();
}

}  // namespace gdlz::expectation
