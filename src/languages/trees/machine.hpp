#pragma once

#include <deque>

#include "constants.hpp"
#include "gdlz/languages/trees/run.hpp"
#include "world.hpp"

namespace gdlz::trees {

// A node with its atoms and actions numbered. A call of a tree has that tree's body as its child.
struct Instance {
  NodePtr node;
  bool is_action = false;
  std::vector<std::size_t> actions;  // one for each way to match the operator's variables
  Amounts needs;                     // of a condition
  std::string label;
  std::vector<Instance*> children;
  std::optional<Run::Outcome> outcome;  // when it last ran
};

// Thrown at a Repeat that cannot end.
struct Endless : std::exception {
  explicit Endless(const Instance* where) : repeat(where) {}
  const Instance* repeat;
};

// A tree's walk through its World, which can be taken back. That has only the atoms and actions that the tree
// names, so a run works where the whole world would be too large.
class Machine {
 public:
  Machine(const Spec& spec, const NodePtr& call, const Budget& budget);

  Instance& root() { return instances_.front(); }
  void count_visit();
  // Whether a condition's atoms are there. Any other node needs none.
  bool admits(const Instance& instance) { return has(instance.needs); }
  // Fires the first of its actions that the state allows.
  bool act(const Instance& instance);
  // What keeps an action or a condition back, or "".
  std::string lacking(const Instance& instance) const;
  void undo_to(std::size_t moves);

  std::size_t moves() const { return fired_.size(); }
  const std::string& move_text(std::size_t number) const {
    return world_->signature().actions[fired_[number]].name;
  }
  std::map<std::string, Word> state() const;
  std::uint64_t visits() const { return visits_; }

  // Sees that a loop cannot end: since some round no atom has fallen, and none that was found lacking has
  // risen.
  class LoopWatch {
   public:
    // `control` is whatever else decides how the loop goes on.
    bool repeats_for_ever(const Machine& machine, const std::vector<std::uintptr_t>& control = {});

   private:
    State state_;
    std::vector<std::uintptr_t> control_;
    std::uint64_t since_ = 0;
    std::uint64_t rounds_ = 0;
  };

 private:
  Instance& instance_of(const NodePtr& node);
  void add_actions(Instance& instance, const Atom& call);
  std::size_t slot_of(const Atom& atom);
  // If not, the first lacking atom is recorded for LoopWatch.
  bool has(const Amounts& needs);

  const Spec& spec_;
  NodePtr call_;
  const Budget& budget_;
  std::shared_ptr<Formulas> formulas_ = std::make_shared<Formulas>();
  std::optional<Constants> constants_;  // found when a variable is to be matched
  std::size_t matches_ = 0;
  std::deque<Instance> instances_;
  std::map<std::string, Instance*> bodies_;
  std::map<std::string, std::size_t> slots_;
  std::vector<GroundAction> actions_;
  std::unique_ptr<World> world_;
  State state_;
  std::vector<std::uint64_t> last_lacked_;
  std::vector<std::size_t> fired_;
  std::uint64_t visits_ = 0;
};

// Section 8.1. Returns who waits for what if the Par fails, and otherwise nothing.
Diagnostics run_in_parallel(Machine& machine, Instance& par);

}  // namespace gdlz::trees
