#pragma once

#include "gdlz/analysis/search/sweep.hpp"
#include "shared_numbers.hpp"

namespace gdlz {

// A game beside the automaton of a formula, which may start at any stage. A state is the game's,
// followed by a word for the automaton's.
class Product final : public Space {
 public:
  // The automaton has not started.
  static constexpr Word waiting = -1;

  // If it is shared, other processes will read its states.
  Product(const Model& model, Expr formula, const StrategyOracle& oracle, bool is_shared);

  std::size_t vars() const override { return Space::vars() + 1; }
  State start() const override;
  std::unique_ptr<Engine> engine() const override;
  bool is_concurrent() const override { return concurrent_ && Space::is_concurrent(); }
  void extend(Path& path, View from, View to, Engine& engine) const override;
  bool comes_before(View a, View b) const override;
  void agree_on_numbers(Ranks& ranks) const override {
    if (shared_) shared_->agree(ranks);
  }
  void write_numbers(Parcel& parcel) const override { shared_->write(parcel); }
  void read_numbers(Parcel& parcel) const override { shared_->read(parcel); }

  // The states where the formula has held at some stage: those that end the game, and with
  // `or_assured` those where it has held whatever follows.
  Sweep::Filter accepting(bool or_assured) const;

 private:
  class Stepper;

  Automaton::Id running(Word own) const;

  std::unique_ptr<Automaton> automaton_;
  Automaton::Id first_;
  std::unique_ptr<SharedNumbers> shared_;
  bool concurrent_;
};

}  // namespace gdlz
