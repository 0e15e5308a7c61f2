#pragma once

#include "gdlz/analysis/search/ranks.hpp"
#include "gdlz/kernel/model/engine.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

// What a Sweep goes through: the states of a game from the end of a path, or those of a product with it.
class Space {
 public:
  explicit Space(Path prefix) : prefix_(std::move(prefix)) {}
  virtual ~Space() = default;
  Space(const Space&) = delete;
  Space& operator=(const Space&) = delete;

  const Model& model() const { return prefix_.model(); }
  const Path& prefix() const { return prefix_; }

  virtual std::size_t vars() const { return model().layout().vars; }
  virtual State start() const { return prefix_.last_state().copy(); }
  virtual std::unique_ptr<Engine> engine() const { return model().engine(); }
  virtual bool is_concurrent() const { return model().is_concurrent(); }
  // Extends the path by a move between two neighbouring states.
  virtual void extend(Path& path, View from, View to, Engine& engine) const;
  // An order of the states that is the same in every run.
  virtual bool comes_before(View a, View b) const { return std::ranges::lexicographical_compare(a, b); }

  // For a space that numbers parts of its states as it meets them. The ranks agree on the new numbers after
  // each round, and a checkpoint keeps all.
  virtual void agree_on_numbers(Ranks& /*ranks*/) const {}
  virtual void write_numbers(Parcel& /*parcel*/) const {}
  virtual void read_numbers(Parcel& /*parcel*/) const {}

 private:
  Path prefix_;
};

// The number of the first joint action of a source that leads to the state.
std::optional<Integer> find_successor(const Expansion& expansion, std::size_t source, View state);

}  // namespace gdlz
