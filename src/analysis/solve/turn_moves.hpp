#pragma once

#include "gdlz/analysis/solve/answer.hpp"

namespace gdlz {

// The moves of a state in which at most one agent has a choice.
struct TurnMoves {
  // Throws Unsuited if several have one. The path has not ended.
  explicit TurnMoves(const Path& path);

  // Each agent's part in some of the moves.
  std::vector<ActionSet> actions_in(const std::vector<std::size_t>& numbers) const;

  const Model& model;
  Agent mover = 0;
  std::vector<Move> moves;  // in the order of the mover's actions
};

Path followed_by(Path path, View move);

// The moves that keep a value.
struct Keepers {
  std::vector<std::size_t> numbers;
  bool are_all = false;
};

// `keeps` gives nothing if the effort did not suffice. The moves take turns with growing efforts, so that a
// hard one does not hold up an easy one. Once one is known to keep the value, the others get `extra` in all,
// as `work` counts it, and a limit only ends the list.
Keepers find_keepers(
    std::size_t moves, std::uint64_t extra, const std::function<std::uint64_t()>& work,
    const std::function<std::optional<bool>(std::size_t number, std::uint64_t effort)>& keeps);

}  // namespace gdlz
