#include "ordering.hpp"

#include <deque>

namespace gdlz::duel {

Ordering::Ordering(std::size_t width)
    : width_(width), weights_(2 * per_mover()), answers_(std::size_t{1} << answer_bits) {
  constexpr float for_a_threat = 20;
  constexpr float for_a_reply = -5;
  for (const std::size_t mover : {0U, 1U}) {
    weights_[mover * per_mover() + threat_weight] = for_a_threat;
    weights_[mover * per_mover() + reply_weight] = for_a_reply;
  }
}

void Ordering::credit_changes(const Node& from, const Node& to, float amount) {
  float* weights = weights_.data() + from.mover * per_mover();
  for_each_change(from, to, [&](std::size_t change) { weights[change] += amount; });
}

void Ordering::prefer(const Occasion& from, const Node& better, const Node& worse) {
  float* weights = weights_.data() + from.node.mover * per_mover();
  for (const auto& [to, amount] : {std::pair(&better, 1.0F), std::pair(&worse, -1.0F)}) {
    credit_changes(from.node, *to, amount);
    answers_[answer_of(from, *to)] += amount;
    weights[threat_weight] += amount * static_cast<float>(to->threats);
    weights[reply_weight] += amount * static_cast<float>(to->replies);
  }
}

Ordering learn_from_playouts(const Board& board, View start, const Budget& budget) {
  constexpr std::size_t most_matches = 400;
  constexpr std::size_t most_children = 60'000;
  constexpr std::size_t most_moves = 300;
  const std::unique_ptr<Positions> positions = board.positions();
  Ordering ordering(board.width);
  Random random(0);
  std::deque<Nodes> stages(1);
  positions->load(start, stages[0]);
  std::size_t children = 0;
  for (std::size_t match = 0; match < most_matches && children < most_children; ++match) {
    std::vector<const Node*> line{stages[0].nodes.data()};
    while (!line.back()->is_decided && line.size() < most_moves && children < most_children) {
      budget.check_time();
      if (stages.size() == line.size()) stages.emplace_back();
      Nodes& next = stages[line.size()];
      try {
        positions->expand(*line.back(), next);
      } catch (const TooDeep&) {
        break;
      } catch (RuleFault& fault) {
        for (const Node* node : line) fault.trail.push_back(positions->state_of(*node));
        throw;
      }
      children += next.nodes.size();
      line.push_back(&next.nodes[random.below(next.nodes.size())]);
    }
    const auto result = static_cast<float>(line.back()->is_decided ? sign_of(line.back()->score) : 0);
    for (std::size_t stage = 0; stage + 1 < line.size(); ++stage) {
      // Against the other moves there, so that a fact gains nothing from merely being common.
      const float gain = line[stage]->mover == 0 ? result : -result;
      const std::vector<Node>& all = stages[stage + 1].nodes;
      ordering.credit_changes(*line[stage], *line[stage + 1], gain);
      for (const Node& other : all)
        ordering.credit_changes(*line[stage], other, -gain / static_cast<float>(all.size()));
    }
  }
  return ordering;
}

}  // namespace gdlz::duel
