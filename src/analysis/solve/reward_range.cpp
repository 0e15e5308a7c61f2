#include "reward_range.hpp"

#include <numeric>

#include "gdlz/kernel/circuit/source.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz {

namespace {

using Ranges = std::vector<Range>;

// The rewards of the ends that have one set of winners. A circuit's goals would not do, since they may rest
// on guessed ranges of the variables.
class EndsWithWinners {
 public:
  // `winners` has a bit for each agent.
  EndsWithWinners(const Model& model, unsigned winners)
      : model_(model),
        formulas_(model.formulas()),
        winners_(winners),
        plain_(formulas_, {.unrolled_nodes = 0}),
        at_the_end_(formulas_, {.definition_of = [this](Expr head) { return decided(head); }}) {}

  // What this finds bounds the agent's reward where the rules for another read it.
  Ranges rewards_of(Agent agent) {
    Ranges ranges;
    bool is_covered = false;
    for (const Clause& clause : model_.rules()->definitions) {
      if (!clause.target->is(Kind::Reward)) continue;
      Block own = plain_.open(clause);
      own.conditions.insert(own.conditions.begin(),
                            plain_.make(Kind::Equal, {(*own.results[0])[0], formulas_.name(agent)}));
      for (const Block& block : plain_.eliminate(std::move(own))) {
        Expr applies = at_the_end_.simplify(plain_.all_of(block.conditions));
        is_covered = is_covered || (applies->is(Kind::True) && block.indices.empty());
        if (!applies->is(Kind::False)) add(at_the_end_.simplify(block.results.back()), ranges);
      }
    }
    const bool is_drawn = winners_ == 0 && model_.agents() > 1;
    if (!is_covered) ranges.push_back(Range::point(wins(agent) ? 100 : (is_drawn ? 50 : 0)));
    assumed_.particular[formulas_.make(Kind::Reward, {formulas_.name(agent)})] =
        std::accumulate(ranges.begin(), ranges.end(), ranges.at(0), hull);
    return ranges;
  }

 private:
  bool wins(Agent agent) const { return (winners_ >> agent & 1U) != 0; }

  Expr decided(Expr head) const {
    if (head->is(Kind::Terminal)) return formulas_.truth(true);
    const bool is_a_win = head->is(Kind::Wins) && (*head)[0]->is_constant();
    return is_a_win ? formulas_.truth(wins((*head)[0]->value.to_size())) : head;
  }

  void add(Expr term, Ranges& ranges) {
    constexpr std::uint32_t largest_split = 1000;
    if (!term->is(Kind::If) || term->size > largest_split) return ranges.push_back(range_of(assumed_, term));
    add((*term)[1], ranges);
    add((*term)[2], ranges);
  }

  const Model& model_;
  Formulas& formulas_;
  unsigned winners_;
  Simplifier plain_;
  Simplifier at_the_end_;
  Assumptions assumed_;
};

Ranges by_rules(const Model& model) {
  Ranges all;
  for (unsigned winners = 0; winners < (may_win(model) ? 1U << model.agents() : 1U); ++winners) {
    EndsWithWinners ends(model, winners);
    // The first agent's rules may read the second's reward, or the other way round.
    if (model.agents() == 2) ends.rewards_of(1);
    for (Agent agent = 0; agent < model.agents(); ++agent)
      std::ranges::copy(ends.rewards_of(agent), std::back_inserter(all));
  }
  return all;
}

Ranges by_goals(const circuit::Circuit& circuit) {
  Ranges all;
  for (const auto& goals : circuit.goals) {
    for (const circuit::Circuit::Goal& goal : goals) {
      if (const std::optional<Integer> reward = Integer::parse(goal.value))
        all.push_back(Range::point(*reward));
    }
  }
  return all;
}

}  // namespace

std::optional<RewardRange> reward_range(const Model& model) {
  if (model.agents() > 2) return {};
  const circuit::Circuit* circuit = model.rules() == nullptr ? circuit::circuit_of(model) : nullptr;
  const Ranges all =
      model.rules() != nullptr ? by_rules(model) : (circuit != nullptr ? by_goals(*circuit) : Ranges());
  if (all.empty() || !std::ranges::all_of(all, &Range::finite)) return {};
  const Range whole = std::accumulate(all.begin(), all.end(), all[0], hull);
  return RewardRange{*whole.low, *whole.high, std::ranges::all_of(all, [](const Range& range) {
                       return range.is_point() && (*range.low == 0 || *range.low == 50 || *range.low == 100);
                     })};
}

bool may_win(const Model& model) {
  if (model.rules() != nullptr) return model.rules()->defines(Kind::Wins);
  const std::optional<RewardRange> range = reward_range(model);
  return !range || range->most >= 100;
}

}  // namespace gdlz
