#include "guarantee.hpp"

namespace gdlz {

Guarantees::Guarantees(const GameGraph& graph, Aim aim) : graph_(graph), aim_(std::move(aim)) {
  const auto* whole = dynamic_cast<const StateGraph*>(&graph);
  outlooks_ = whole != nullptr ? induce(*whole, aim_) : induce(dynamic_cast<const SpreadGraph&>(graph), aim_);
  aim_.settled = {};
}

Level Guarantees::level_in(View state) const {
  return static_cast<Level>(graph_.value_in(state, [this](StateId id) { return level(id); }));
}

Guarantees::Options Guarantees::options_in(View state) const {
  GameGraph::Successors next =
      graph_.after(state, [this](StateId id) { return std::bit_cast<std::uint64_t>(outlooks_[id]); });
  Options options{std::move(next.choices)};
  for (const std::uint64_t word : next.values) options.by_move.push_back(std::bit_cast<Outlook>(word));
  if (!next.values.empty()) {
    aim_.weigh<std::uint64_t>(
        options.choices, [&](std::size_t number) { return options.by_move[number]; }, options.by_choice);
  }
  return options;
}

void Guarantees::mark_mistakes(MoveFlags& mistakes) const {
  MoveFlags spoilt(graph_);  // by choice
  graph_.for_each_edge([this](StateId id) { return level(id); },
                       [&](StateId id, std::size_t move, std::uint64_t next) {
                         if (next < level(id))
                           spoilt.set(id, choice_in(graph_.choices(id), aim_.coalition, move));
                       });
  for (StateId id = 0; id < graph_.size(); ++id) {
    if (graph_.terminal(id)) continue;
    for_each_joint_action(graph_.choices(id), aim_.coalition, [&](std::size_t choice, std::size_t move) {
      if (spoilt.has(id, choice)) mistakes.set(id, move);
    });
  }
}

}  // namespace gdlz
