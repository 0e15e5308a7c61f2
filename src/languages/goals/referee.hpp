#pragma once

#include "counting.hpp"
#include "setup.hpp"

namespace gdlz::goals {

// All that a goal remembers of play.
struct Progress {
  SetupMemory setup;
  std::optional<std::size_t> began;  // the first state in which the setup held
  std::vector<std::map<Objects, Attempts>> attempts;
  std::vector<Matches> matches;

  explicit Progress(const Goal& goal) : attempts(goal.preferences.size()), matches(goal.preferences.size()) {}
  bool operator<(const Progress& other) const {
    return std::tie(setup, began, attempts, matches) <
           std::tie(other.setup, other.began, other.attempts, other.matches);
  }
};

// Applies a goal to windows of play: to a whole trace at once, or to a game state by state.
class Referee {
 public:
  Referee(const Goal& goal, World& world, const Budget& budget);

  struct Stretch {
    Window window;
    std::size_t number;  // of its first state in the whole play
    bool is_whole;
    bool is_over;  // play ends with it
  };

  // The states in which the setup holds.
  Column admit(const Stretch& stretch, Progress& progress);
  void match(const Stretch& stretch, const Column& kept, Progress& progress);
  // The matches as they count: a preference under its own `forall` has one for each round of all its
  // bindings.
  std::vector<Matches> counted(std::vector<Matches> matches);

  const Meanings meanings;

 private:
  Conditions conditions_for(const Stretch& stretch, Window window, const Progress& progress) const;
  // Those of the preference's variables that it mentions.
  static Variables bound_by(const Preference& preference);

  const Budget& budget_;
  std::vector<Matcher> matchers_;
};

}  // namespace gdlz::goals
