#include "ranges.hpp"

#include <fmt/format.h>

#include <array>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/model/evaluator.hpp"

namespace gdlz::lowering {
namespace {

constexpr std::size_t most_facts = 20'000;
constexpr Word widest_range = Word{1} << 16U;
constexpr Word farthest_value = Word{1} << 40U;

// Each end of a range starts as far out as random matches go. Then a move that was seen to push the variable
// that way is tried again from the end, for as long as the rules allow it.
class RangeGuess {
 public:
  explicit RangeGuess(const Model& model) : model_(model), layout_(model.layout()), ends_(layout_.vars) {
    for (std::size_t slot = 0; slot < layout_.vars; ++slot) {
      for (End& end : ends_[slot]) end.value = layout_.var(model.initial(), slot);
    }
  }

  void sample() {
    constexpr std::size_t most_matches = 48;
    constexpr std::size_t longest_match = 500;
    constexpr std::size_t most_steps = 3000;
    for (std::size_t match = 0; match < most_matches && steps_ < most_steps; ++match) {
      std::optional<State> state = model_.initial();
      for (const std::size_t last = steps_ + longest_match; state && steps_ < last; ++steps_)
        state = step_from(*state, match % 4 == 3);
    }
  }

  // An effect may bound its value whatever the state, as a constant or a remainder does.
  void read(const Effect& effect) {
    if (effect.target->sort == Sort::Formula) return;
    Assumptions any_state;
    const Range range = range_of(any_state, effect.value);
    if (!range.finite() || *range.high - *range.low > widest_range) return;
    const bool is_one = effect.target->is(Kind::Variable);
    const Family* family = is_one ? nullptr : &model_.signature().vars[effect.target->symbol];
    for (std::size_t i = 0; i < (is_one ? 1 : family->size()); ++i) {
      for (const Integer& value : {*range.low, *range.high})
        include(is_one ? effect.target->symbol : family->first + i, value);
    }
  }

  void push_ends() {
    for (const Family& family : model_.signature().vars.all()) {
      for (const bool upwards : {false, true}) {
        std::optional<Integer> farthest;
        for (std::size_t slot = family.first; slot < family.first + family.size(); ++slot) {
          const End& end = ends_[slot][upwards ? 1 : 0];
          if (end.pushes.empty()) continue;
          push(slot, upwards);
          if (!farthest || (end.value > *farthest) == upwards) farthest = end.value;
        }
        // What one square of a board was seen to hold, the others may too.
        for (std::size_t i = 0; farthest && i < family.size(); ++i)
          extend(family.first + i, upwards, *farthest);
      }
    }
  }

  circuit::Coding coding() const {
    circuit::Coding result(model_.signature().props.slots());
    for (std::size_t slot = 0; slot < layout_.vars; ++slot) {
      require_small(slot);
      result.add_variable(ends_[slot][0].value.word(), ends_[slot][1].value.word());
    }
    return result;
  }

 private:
  struct End {
    Integer value;
    std::vector<std::pair<State, Move>> pushes;  // a uniform sample of the steps that went this way
    std::uint64_t seen = 0;
  };

  void require_small(std::size_t slot) const {
    const auto& [least, most] = ends_[slot];
    if (most.value - least.value > widest_range || abs(most.value) > farthest_value)
      throw LimitReached(fmt::format("the values of {} are too large", model_.signature().var_name(slot)));
  }

  bool extend(std::size_t slot, bool upwards, const Integer& value) {
    Integer& end = ends_[slot][upwards ? 1 : 0].value;
    const bool is_beyond = upwards ? value > end : value < end;
    if (is_beyond) end = value;
    return is_beyond;
  }

  void include(std::size_t slot, const Integer& value) {
    for (const bool upwards : {false, true}) extend(slot, upwards, value);
  }

  // Nothing where the match cannot go on.
  std::optional<State> step_from(const State& state, bool keeps_to_corners) {
    constexpr double most_seconds = 2;
    if (clock_.seconds() > most_seconds) throw LimitReached("its moves take too long to find");
    Move move = layout_.blank_move();
    State next;
    try {
      if (model_.terminal(state)) return {};
      for (Agent agent = 0; agent < model_.agents(); ++agent) {
        model_.legal(state, agent, legal_);
        if (legal_.empty()) return {};
        layout_.set_action(move, agent,
                           keeps_to_corners ? legal_.sample_corner(random_) : legal_.sample(random_));
      }
      next = model_.update(state, move);
    } catch (const Error&) {
      return {};
    }
    for (std::size_t slot = 0; slot < layout_.vars; ++slot) {
      const Integer value = layout_.var(next, slot);
      const Integer before = layout_.var(state, slot);
      if (value == before) continue;
      include(slot, value);
      require_small(slot);
      constexpr std::size_t kept_pushes = 6;
      End& end = ends_[slot][value > before ? 1 : 0];
      if (const std::uint64_t place = random_.below(++end.seen); end.pushes.size() < kept_pushes) {
        end.pushes.emplace_back(state, move);
      } else if (place < kept_pushes) {
        end.pushes[place] = {state, move};
      }
    }
    return next;
  }

  bool pushes_further(std::size_t slot, bool upwards, State state, const Move& move) try {
    layout_.set_var(state, slot, ends_[slot][upwards ? 1 : 0].value);
    if (model_.terminal(state)) return false;
    for (Agent agent = 0; agent < model_.agents(); ++agent) {
      if (!model_.legal_actions(state, agent).contains(model_.action_of(move, agent))) return false;
    }
    return extend(slot, upwards, layout_.var(model_.update(state, move), slot));
  } catch (const Error&) {
    return false;
  }

  // An end that the rules never stop, as that of a score, gets as much room again as was seen in use.
  void push(std::size_t slot, bool upwards) {
    constexpr std::size_t most_rounds = 128;
    constexpr std::size_t most_steps = 10'000;
    End& end = ends_[slot][upwards ? 1 : 0];
    const Integer seen = end.value;
    const Integer room = ends_[slot][1].value - ends_[slot][0].value;
    for (std::size_t round = 0; round < most_rounds && ++steps_ < most_steps; ++round) {
      const auto pushes = [&](const auto& step) {
        return pushes_further(slot, upwards, step.first, step.second);
      };
      if (std::ranges::none_of(end.pushes, pushes)) return;
      if (abs(end.value - seen) > widest_range / 2) break;
    }
    end.value = upwards ? seen + room : seen - room;
  }

  const Model& model_;
  const Layout& layout_;
  std::vector<std::array<End, 2>> ends_;  // by variable, the lower and the upper
  ActionSet legal_;
  Random random_{0};
  Stopwatch clock_;
  std::size_t steps_ = 0;
};

}  // namespace

circuit::Coding guess_coding(const Model& model, const std::vector<Effect>& effects) {
  const auto require_few = [](std::size_t facts) {
    if (facts > most_facts) throw LimitReached("its states are too large");
  };
  require_few(model.signature().props.slots() + model.layout().vars);
  const Impatience impatience;
  RangeGuess guess(model);
  if (model.layout().vars > 0) guess.sample();
  guess.push_ends();
  for (const Effect& effect : effects) guess.read(effect);
  circuit::Coding coding = guess.coding();
  require_few(coding.facts());
  return coding;
}

}  // namespace gdlz::lowering
