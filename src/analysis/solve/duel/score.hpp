#pragma once

#include <cstdint>
#include <cstdlib>

namespace gdlz::duel {

// How play ends, as the first agent likes it: by its lead, which is its reward less the other's, and then by
// the moves left. Whoever is ahead wants few of those. A score is lead * unit, plus for a lead and minus for
// a deficit the moves that are spared of `longest`.
using Score = std::int32_t;

inline constexpr Score unit = 1 << 14;
inline constexpr Score longest = unit / 2;
inline constexpr Score beyond_all_leads = (1 << 13) - 1;
inline constexpr unsigned score_bits = 28;

inline constexpr Score sign_of(Score score) { return (score > 0 ? 1 : 0) - (score < 0 ? 1 : 0); }
inline constexpr Score ended(Score lead) { return lead * unit + sign_of(lead) * longest; }
inline constexpr Score lead_of(Score score) { return score / unit; }
inline Score moves_of(Score score) { return longest - std::abs(score) % unit; }
// One move before a position with this score.
inline constexpr Score earlier(Score score) { return score - sign_of(score); }

// A search asks whether the score reaches a threshold. If it must not, the other agent's score reaches this.
inline constexpr Score opposite(Score threshold) { return 1 - threshold; }
// The threshold for a lead, however many moves it takes.
inline constexpr Score at_least(Score lead) { return lead > 0 ? lead * unit : opposite((1 - lead) * unit); }
inline constexpr bool ignores_length(Score threshold) {
  return (threshold > 0 ? threshold : opposite(threshold)) % unit == 0;
}
// What is asked of the next position. Once no move is left for a lead, only a greater one will do.
inline constexpr Score later(Score threshold) {
  if (threshold <= 0) return opposite(later(opposite(threshold)));
  if (ignores_length(threshold)) return threshold;
  return threshold % unit < longest ? threshold + 1 : at_least(lead_of(threshold) + 1);
}

struct Bounds {
  Score lower = -ended(beyond_all_leads);
  Score upper = ended(beyond_all_leads);

  bool decide(Score threshold) const { return lower >= threshold || upper < threshold; }
  // The bound that decides.
  Score against(Score threshold) const { return lower >= threshold ? lower : upper; }
  void narrow(const Bounds& other) {
    lower = other.lower > lower ? other.lower : lower;
    upper = other.upper < upper ? other.upper : upper;
  }
  static Bounds from(Score bound, Score threshold) {
    return bound >= threshold ? Bounds{.lower = bound} : Bounds{.upper = bound};
  }
};

}  // namespace gdlz::duel
