#pragma once

#include "../lowering/pattern.hpp"

namespace gdlz::goals {

struct Match {
  std::size_t start = 0;
  std::size_t end = 0;
  std::optional<Rational> measure;
  // With all of a hold that it starts or ends in, as far as its neighbours leave room.
  std::size_t widest_start = 0;
  std::size_t widest_end = 0;
};

// The stretches of play that satisfy a preference and end in one state.
struct Ending {
  std::size_t end;
  std::size_t earliest_start;
  std::size_t latest_start;
};

// Runs a pattern over the columns of its guards, under the present bindings. It sees only the kept states.
class Matcher {
 public:
  Matcher(const Pattern& pattern, World& world, Columns& columns, const Column& kept);

  // A match ends as early as it can and starts as late as it can, and the next starts after it. That gives as
  // many as there can be without an overlap.
  std::vector<Match> matches();
  std::vector<Ending> endings();

 private:
  struct Attempt {
    std::size_t position;
    std::size_t first_position;
    std::size_t earliest_start;
    std::size_t latest_start;
    boost::container::small_vector<std::pair<Expr, std::size_t>, 1> measures;  // each with its state
  };

  // `on_end` gets the attempts that end in a state, merged into one.
  void run(bool restarts, const std::function<void(const Attempt&, std::size_t state)>& on_end);
  void step(std::size_t state);
  void enter(std::size_t position, Attempt attempt, std::size_t state);
  static void merge(Attempt& kept, Attempt other);
  void widen(std::vector<Match>& matches,
             const std::vector<std::pair<std::size_t, std::size_t>>& positions) const;

  const Pattern& pattern_;
  World& world_;
  Columns& columns_;
  const Column& kept_;
  std::vector<Column> guards_;  // by position
  Column changes_;
  std::vector<std::size_t> firsts_;
  std::vector<Attempt> attempts_;  // in the order of their positions
  std::vector<Attempt> next_;
};

}  // namespace gdlz::goals
