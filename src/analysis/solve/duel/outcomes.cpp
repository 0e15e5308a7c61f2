#include "outcomes.hpp"

#include "gdlz/analysis/solve/alpha_beta.hpp"

namespace gdlz::duel {

Outcomes::Outcomes(const Model& model) : model_(model), range_(reward_range(model)) {}

Score Outcomes::score_of(const Outcome& outcome) {
  const std::scoped_lock lock(mutex_);
  const bool is_alone = outcome.rewards.size() == 1;
  const Integer exact_lead = is_alone ? outcome.rewards[0] : outcome.rewards[0] - outcome.rewards[1];
  if (abs(exact_lead) >= beyond_all_leads) throw Unsuited("the rewards lie too far apart");
  if (!is_alone) {
    const Integer sum = outcome.rewards[0] + outcome.rewards[1];
    if (sum_.value_or(sum) != sum) throw Unsuited("the sum of the rewards is not constant");
    sum_ = sum;
  }
  const auto lead = static_cast<Score>(exact_lead.word());
  const auto is_ahead = [&](Agent agent, Score by, Score of) { return agent == 0 ? by > of : by < of; };
  bool fits = by_lead_.try_emplace(lead, outcome).first->second == outcome;
  for (const Agent winner : outcome.winners) fits = fits && is_ahead(winner, lead, 0);
  for (const auto& [other_lead, other] : by_lead_) {
    for (const Agent winner : other.winners)
      fits = fits && !(is_ahead(winner, lead, other_lead) && outcome.winners.empty());
    for (const Agent winner : outcome.winners)
      fits = fits && !(is_ahead(winner, other_lead, lead) && other.winners.empty());
  }
  if (!fits) throw Unsuited("who wins does not follow from the rewards");
  return ended(lead);
}

void Outcomes::settle() {
  if (model_.agents() == 1 && (!range_ || range_->least < 0))
    throw Unsuited("the rules do not show that no reward is negative");
  if (!range_) return;
  const Integer& least = range_->least;
  const Integer& most = range_->most;
  if (!sum_) sum_ = least + most;
  const Integer top = model_.agents() == 1 ? most : std::max(2 * most - *sum_, *sum_ - 2 * least);
  if (top > 0 && top < beyond_all_leads) top_ = static_cast<Score>(top.word());
}

void Outcomes::admit_endless() {
  // docs/semantics.md: with other rewards, its worth depends on all the ends that can be reached.
  if (model_.agents() == 2 && !(range_ && range_->is_customary))
    throw Unsuited("play can go on for ever, and only the whole game shows what that is worth");
  score_of({std::vector<Integer>(model_.agents(), model_.agents() == 1 ? 0 : 50), {}});
}

Outcome Outcomes::outcome_of(Score lead) {
  if (model_.agents() == 1 && lead == 0) admit_endless();
  const std::scoped_lock lock(mutex_);
  const Outcome& outcome = by_lead_.at(lead);
  // No search shows that the greatest lead cannot be bettered, so a win with a lesser reward may be unseen.
  if (std::abs(lead) == top_ && outcome.winners.empty() && may_win(model_))
    throw Unsuited("who wins does not follow from the rewards");
  return outcome;
}

}  // namespace gdlz::duel
