#pragma once

#include "gdlz/kernel/base/threads.hpp"
#include "searcher.hpp"

namespace gdlz::duel {

// What is known of one position, over several attempts.
struct Inquiry {
  Path path;
  Bounds bounds;
  Score horizon = 1;           // the moves within which a quick end is looked for next
  bool is_bottomless = false;  // a search without a horizon goes too deep
};

// Narrows the bounds of positions, with a searcher on each thread. Effort is counted in positions made.
class Prover {
 public:
  static constexpr std::uint64_t first_effort = 1 << 14;
  static constexpr std::uint64_t effort_growth = 4;

  Prover(const Path& start, const SearchOptions& options, const AlphaBetaOptions& own);

  Outcomes& outcomes() { return outcomes_; }
  std::size_t symmetries() const { return board_->symmetries; }
  std::uint64_t work() const { return common_->work; }
  std::uint64_t expanded() const { return common_->expanded; }
  void set_budget(const Budget& budget);
  void set_impatient(bool is_impatient) { is_impatient_ = is_impatient; }

  // Whether the threshold is now decided.
  bool try_to_decide(Inquiry& inquiry, Score threshold, std::uint64_t effort);
  // Whether the score reaches the threshold.
  bool decide(Inquiry& inquiry, Score threshold);
  Score lead(Inquiry& inquiry);
  Score score(Inquiry& inquiry);

 private:
  void set_up(const Path& start, bool with_circuit);
  bool attempt(Inquiry& inquiry, Score threshold, std::uint64_t effort);
  std::optional<Score> search(const Path& path, Score threshold, std::uint64_t effort);
  void look_for_a_quick_end(Inquiry& inquiry, Score threshold, std::uint64_t effort);

  SearchOptions options_;
  AlphaBetaOptions own_;
  Outcomes outcomes_;
  bool has_circuit_ = false;
  bool is_impatient_ = false;
  std::unique_ptr<Board> board_;
  std::unique_ptr<Common> common_;
  std::deque<Searcher> searchers_;
  std::unique_ptr<Team> team_;
};

}  // namespace gdlz::duel
