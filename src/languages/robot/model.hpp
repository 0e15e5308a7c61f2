#pragma once

#include "gdlz/languages/robot/world.hpp"

namespace gdlz::robot {

enum Symbol : std::uint8_t { Up, Down, Left, Right, Pick, Drop, Stop };

// The rules of movement. Programs and searches both step through this. Items are numbered from 1, and the
// robot is thing 0.
class RobotModel final : public Model {
 public:
  RobotModel(World world, const Scene& start);

  const World& world() const { return world_; }
  std::size_t items() const { return items_; }
  Point place(View state, std::size_t thing) const {
    return {static_cast<int>(state[words_of(thing).first]), static_cast<int>(state[words_of(thing).second])};
  }
  static bool holds(View state, std::size_t item) { return Layout::prop(state, item); }
  Point beside(View state, Symbol direction) const;
  Scene scene_of(View state) const;

  // The item is that of a Pick or Drop.
  bool allows(View state, Symbol symbol, std::size_t item = 0) const;
  void perform(State& state, Symbol symbol, std::size_t item = 0) const;

  const State& initial() const override { return initial_; }
  bool terminal(View state) const override { return Layout::prop(state, 0); }
  bool wins(View state, Agent /*agent*/) const override { return terminal(state); }
  Integer reward(View state, Agent /*agent*/) const override { return terminal(state) ? 100 : 0; }
  void legal(View state, Agent agent, ActionSet& actions) const override;
  State update(View state, View move) const override;
  State settled(State state, const Place& at) const override;

 private:
  std::pair<std::size_t, std::size_t> words_of(std::size_t thing) const {
    const std::size_t first = layout().prop_words;
    return thing == 0 ? std::pair(first, first + 1)
                      : std::pair(first + 1 + thing, first + 1 + items_ + thing);
  }
  void put(State& state, std::size_t thing, Point point) const;
  void go(State& state, Point to) const;

  World world_;
  std::size_t items_;
  State initial_;
};

}  // namespace gdlz::robot
