#pragma once

#include <string>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz {

// The successors of a batch of states, one for each joint action, the last agent's action running fastest.
struct Expansion {
  // `count` evenly spaced states. Its first is `rows[row]` and, if there are more, its last is the row after.
  struct Run {
    std::size_t row;
    std::uint64_t count;
  };
  struct Source {
    std::size_t runs_end;
    bool terminal;
  };

  RowList rows;
  std::vector<Run> runs;
  std::vector<Source> sources;
  std::vector<std::uint64_t> choices;  // for each source, how many actions each agent has
  // A source with more joint actions gets its choices, but no successors.
  std::optional<std::uint64_t> most_moves;
  // Some successors cannot be written down until the ranks of a search have agreed on a number.
  bool is_provisional = false;

  void clear();
  void add(View successor) {
    runs.push_back({rows.size(), 1});
    rows.push_back(successor);
  }
  void end_source(bool terminal) { sources.push_back({runs.size(), terminal}); }
  std::span<const Run> runs_of(std::size_t source) const {
    const std::size_t first = source == 0 ? 0 : sources[source - 1].runs_end;
    return std::span(runs).subspan(first, sources[source].runs_end - first);
  }
  State state_in(const Run& run, std::uint64_t position) const;
};

// Visits the joint actions in the order of an Expansion. Throws LimitReached when they are too many to list.
void for_each_move(const Layout& layout, std::span<const ActionSet> legal,
                   const std::function<void(View)>& visit);

// The sums over some random matches.
struct Tally {
  std::uint64_t ended = 0;
  std::uint64_t cut_off = 0;
  std::uint64_t steps = 0;
  std::vector<double> rewards;  // of those that ended

  explicit Tally(std::size_t agents = 0) : rewards(agents) {}
  Tally& operator+=(const Tally& other);
  void clear();
};

struct PlayoutOptions {
  std::uint64_t count = 1;  // from each start
  std::uint64_t max_steps = std::numeric_limits<std::uint64_t>::max();
  const Budget* budget = nullptr;  // its time is checked during long matches
};

// One thread's means of asking a model many questions at once. This one asks them one by one.
class Engine {
 public:
  explicit Engine(const Model& model) : model_(model), legal_(model.agents()) {}
  virtual ~Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  virtual std::string name() const { return "direct"; }
  // How many matches it plays as quickly as one.
  virtual std::size_t lanes() const { return 1; }
  // Replaces `expansion`. A terminal state has no successors.
  virtual void expand(const RowList& states, Expansion& expansion);
  // Adds uniformly random matches from each start to its tally.
  virtual void playouts(const RowList& starts, const PlayoutOptions& options, Random& random,
                        std::span<Tally> tallies);

 protected:
  void expand_one(View state, Expansion& expansion);
  // An error in the game is thrown with the moves that lead to it.
  void play_one(View start, const PlayoutOptions& options, Random& random, Tally& tally);

 private:
  void play(View start, const PlayoutOptions& options, Random& random, Tally& tally, RowList* record);

  const Model& model_;
  std::vector<ActionSet> legal_;
};

}  // namespace gdlz
