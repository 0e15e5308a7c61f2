#pragma once

#include "gdlz/analysis/solve/answer.hpp"
#include "gdlz/kernel/native/processor.hpp"

namespace gdlz {

// A method does not fit the game, for this reason. Another may.
class Unsuited : public LimitReached {
 public:
  using LimitReached::LimitReached;
};

// An impatient search gives way to the state graph.
struct Impatient : Unsuited {
  Impatient() : Unsuited("the state graph is likely to be quicker") {}
};

struct AlphaBetaOptions {
  // What runs the game's circuit. With none, or without a circuit, the model's engine makes the moves.
  std::optional<native::Processor> processor = native::best_processor();
  std::uint64_t table_bytes = std::uint64_t{2} << 30U;  // at most; and at most half of the budget's
  std::size_t most_wires = 400'000;                     // a larger circuit takes too long to compile
  std::uint64_t work_before_threads = 300'000;          // in positions made
};

// Solves a game of one agent, or of two who take turns at a constant sum, by null-window searches with a
// table of bounded size. It checks those conditions wherever its proof goes, and throws Unsuited where one
// fails. The table lasts from call to call, even one that reached a limit. The budget's states are positions
// searched.
class AlphaBeta {
 public:
  AlphaBeta(const Path& start, const SearchOptions& options, const AlphaBetaOptions& own = {});
  ~AlphaBeta();
  AlphaBeta(const AlphaBeta&) = delete;
  AlphaBeta& operator=(const AlphaBeta&) = delete;

  void set_budget(const Budget& budget);
  // The state graph may well be quicker where positions repeat or there is no circuit, and for one agent. In
  // such a game an impatient search soon throws Impatient.
  void set_impatient(bool is_impatient);
  // How many renamings of the facts leave the rules as they are, the identity included.
  std::size_t symmetries() const;

  // For the end of a path. Once the value and one best move are known, the others get a limited effort.
  Answer answer(const Path& path);
  // The path, and then the best play: whoever is ahead hurries, and the other delays.
  Path line(Path path);

  struct Advice {
    Move move;
    std::vector<Integer> values;
  };
  // A best move in a state that is not terminal. It hurries or delays as far as the budget lets that be
  // found. Where all is lost, only the longest delay is advice.
  Advice advice(const Path& path);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace gdlz
