#pragma once

#include <mutex>

#include "../reward_range.hpp"
#include "score.hpp"

namespace gdlz::duel {

struct Outcome {
  std::vector<Integer> rewards;
  std::vector<Agent> winners;

  auto operator<=>(const Outcome&) const = default;
};

// The ends of play that the search has met, for all its threads. A bound rests only on the strategy that
// proves it, and so on ends that were met. It is therefore enough that those have one sum, which is checked
// here. Each function throws Unsuited where they have not.
class Outcomes {
 public:
  explicit Outcomes(const Model& model);

  Score score_of(const Outcome& outcome);
  // Before any search, and after a sample of matches has shown the sum.
  void settle();

  const std::optional<RewardRange>& range() const { return range_; }
  bool has_top() const { return top_ < beyond_all_leads; }
  // Of any position that is not terminal.
  Bounds widest() const { return {model_.agents() == 1 ? 0 : -earlier(ended(top_)), earlier(ended(top_))}; }
  // The search has scored endless play as 0.
  void admit_endless();
  // For a proved lead.
  Outcome outcome_of(Score lead);

 private:
  const Model& model_;
  std::optional<RewardRange> range_;
  std::mutex mutex_;
  std::optional<Integer> sum_;
  std::map<Score, Outcome> by_lead_;
  Score top_ = beyond_all_leads;
};

}  // namespace gdlz::duel
