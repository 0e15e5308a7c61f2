#pragma once

#include "gdlz/analysis/search/sweep.hpp"
#include "gdlz/kernel/temporal/automaton.hpp"

namespace gdlz {

// A game beside the automaton of a formula, which may start at any stage. A state is the game's,
// followed by a word for the automaton's.
class Product final : public Space {
 public:
  // The automaton has not started.
  static constexpr Word waiting = -1;

  Product(const Model& model, Expr formula, const StrategyOracle& oracle);

  std::size_t vars() const override { return Space::vars() + 1; }
  State start() const override;
  std::unique_ptr<Engine> engine() const override;
  bool is_concurrent() const override { return concurrent_ && Space::is_concurrent(); }
  void extend(Path& path, View from, View to, Engine& engine) const override;

  // The states where the formula has held at some stage: those that end the game, and with
  // `or_assured` those where it has held whatever follows.
  Sweep::Filter accepting(bool or_assured) const;

 private:
  class Stepper;

  std::unique_ptr<Automaton> automaton_;
  Automaton::Id first_;
  bool concurrent_;
};

}  // namespace gdlz
