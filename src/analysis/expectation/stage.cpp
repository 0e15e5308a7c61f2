#include "stage.hpp"

#include "gdlz/kernel/logic/chance.hpp"

namespace gdlz::expectation {

Stage::Stage(const StateGraph& graph, Agent agent) : graph_(graph), order_{agent} {
  const Signature& signature = graph.model().signature();
  for (const Agent other : agents_but_chance(signature)) {
    if (other != agent) order_.push_back(other);
  }
  agents_ = order_.size();
  order_.insert(order_.end(), signature.chance.begin(), signature.chance.end());
}

void Stage::load(StateId id) {
  const std::span<const std::uint32_t> choices = graph_.choices(id);
  outcomes_ = graph_.successors(id);
  rows_ = choices[order_[0]];
  columns_ = draws_ = 1;
  bool is_in_order = true;
  Agent last_chooser = 0;
  for (std::size_t i = 0; i < order_.size(); ++i) {
    const Agent mover = order_[i];
    if (choices[mover] == 1) continue;
    if (i > 0) (i < agents_ ? columns_ : draws_) *= choices[mover];
    is_in_order = std::exchange(last_chooser, mover) <= mover && is_in_order;
  }
  if (is_in_order) return;

  // Joint actions are numbered in mixed radix, so the digits are weighed anew.
  std::vector<std::size_t> weights(order_.size());
  for (std::size_t i = order_.size(), weight = 1; i-- > 0; weight *= choices[order_[i]])
    weights[order_[i]] = weight;
  reordered_.resize(outcomes_.size());
  for (std::size_t number = 0; number < outcomes_.size(); ++number) {
    std::size_t position = 0;
    for (std::size_t mover = choices.size(), rest = number; mover-- > 0; rest /= choices[mover])
      position += rest % choices[mover] * weights[mover];
    reordered_[position] = outcomes_[number];
  }
  outcomes_ = reordered_;
}

}  // namespace gdlz::expectation
