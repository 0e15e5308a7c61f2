#pragma once

#include "gdlz/analysis/solve/parts.hpp"
#include "gdlz/play/players/player.hpp"

namespace gdlz {

// Solves the positions of one match by parts or by alpha-beta. What an attempt finds helps the next.
class Endgame {
 public:
  Endgame(const Model& model, const PlayerOptions& options);

  // False once the game has turned out to suit neither method.
  bool may_apply() const { return may_apply_; }
  bool has_decided() const { return has_decided_; }
  // Nothing if the time does not suffice, or the agent has no choice or nothing to lose.
  std::optional<Decision> choose(const Path& path, Agent agent, double seconds);

 private:
  std::optional<Decision> by_parts(const Path& path, Agent agent, const Budget& budget);
  Decision by_alpha_beta(const Path& path, Agent agent, const Budget& budget);

  PlayerOptions options_;
  bool may_apply_;
  bool may_have_parts_ = true;
  bool has_decided_ = false;  // at the last attempt
  std::unique_ptr<PartsSolver> parts_;
  std::unique_ptr<AlphaBeta> alpha_beta_;
};

}  // namespace gdlz
