#pragma once

#include <deque>
#include <thread>

#include "assumptions.hpp"
#include "ordering.hpp"
#include "table.hpp"

namespace gdlz::duel {

// What the threads of a search have in common.
struct Common {
  Common(std::size_t width, std::uint64_t table_bytes, Outcomes& met)
      : table(width, table_bytes), outcomes(met) {}

  Table table;
  Outcomes& outcomes;
  Budget budget;
  std::thread::id caller;  // the thread that reports progress
  // These count from the first search on. All threads stop when `work` reaches `last_work`.
  alignas(64) std::atomic<std::uint64_t> work = 0;  // positions that were made
  std::atomic<std::uint64_t> expanded = 0;
  std::atomic<std::uint64_t> stored = 0;
  std::uint64_t last_work = 0;
  std::atomic<bool> is_over = false;
  std::atomic<bool> has_repeated = false;
  // The hashes of positions that some thread is searching, which the others leave for last (ABDADA).
  alignas(64) std::array<std::atomic<std::uint64_t>, 4096> busy{};
};

// One thread's null-window search.
class Searcher {
 public:
  Searcher(const Board& board, Common& common, Ordering ordering);

  const Ordering& ordering() const { return ordering_; }
  // What is known without a search.
  Bounds look_up(View state);
  // A bound that decides the threshold. Nothing if the work ran out, the table needs to grow, or another
  // thread is done.
  std::optional<Score> test(View state, Score threshold, bool has_company);
  // From the state of the last test to where it met a fault.
  std::vector<State> trail() const;

 private:
  struct Stopped {};
  struct Result {
    Score bound;
    std::uint32_t leans_on = Assumptions::none;  // the earliest assumption
  };
  struct Candidate {
    const Node* node;
    float promise;
    bool was_put_off;
  };
  struct Frame {
    const Node* node = nullptr;
    Nodes children;
    std::vector<Candidate> open;
    float usual_work = 0;  // below a node of this depth
  };

  Bounds known(const Node& node) const;
  Result search(const Node& node, Score threshold, std::size_t depth);
  Result search_moves(Frame& frame, Score threshold, std::size_t depth);
  Result search_in_company(const Node& node, Score threshold, std::size_t depth);
  void learn(const Ordering::Occasion& occasion, std::span<const Candidate> moves, std::size_t refutation,
             bool was_cheap);
  void store(const Bits* key, std::uint64_t hash, Score bound, Score threshold, std::uint64_t work);
  void report();

  Common& common_;
  std::unique_ptr<Positions> positions_;
  Ordering ordering_;
  Assumptions assumptions_;
  Bounds widest_;
  Nodes root_;
  std::vector<std::unique_ptr<Frame>> frames_;
  std::size_t depth_ = 0;  // of the last expansion
  bool has_company_ = false;
  std::uint64_t work_ = 0;
  std::uint64_t reported_work_ = 0;
  std::uint64_t expanded_ = 0;  // these two since the last report
  std::uint64_t stored_ = 0;
};

}  // namespace gdlz::duel
