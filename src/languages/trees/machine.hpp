#pragma once

#include <deque>

#include "gdlz/languages/trees/run.hpp"

namespace gdlz::trees {

using Amounts = std::vector<std::pair<std::size_t, Word>>;  // by the number of an atom

// A node with its atoms numbered. A call of a tree has that tree's body as its child.
struct Instance {
  NodePtr node;
  bool is_action = false;
  Amounts needs;
  Amounts gives;
  std::string label;
  std::vector<Instance*> children;
  std::optional<Run::Outcome> outcome;  // when it last ran
};

// Thrown at a Repeat that cannot end.
struct Endless : std::exception {
  explicit Endless(const Instance* where) : repeat(where) {}
  const Instance* repeat;
};

// The multiset of a run, and the actions that made it, which can be taken back.
class Machine {
 public:
  Machine(const Spec& spec, const Budget& budget);

  Instance& instance_of(const NodePtr& node);
  void count_visit();
  // Whether the multiset holds `needs`. If not, the first lacking atom is recorded for LoopWatch.
  bool has(const Amounts& needs);
  std::string lacking(const Amounts& needs) const;
  void fire(const Instance& action);
  void undo_to(std::size_t moves);

  const std::vector<const Instance*>& fired() const { return fired_; }
  std::map<std::string, Word> state() const;
  std::uint64_t visits() const { return visits_; }

  // Sees that a loop cannot end: since some round no atom has fallen, and none that was found lacking has
  // risen.
  class LoopWatch {
   public:
    // `control` is whatever else decides how the loop goes on.
    bool repeats_for_ever(const Machine& machine, const std::vector<std::uintptr_t>& control = {});

   private:
    std::vector<Word> counts_;
    std::vector<std::uintptr_t> control_;
    std::uint64_t since_ = 0;
    std::uint64_t rounds_ = 0;
  };

 private:
  Amounts amounts_of(const Product& atoms);

  const Spec& spec_;
  const Budget& budget_;
  std::deque<Instance> instances_;
  std::map<std::string, Instance*> bodies_;
  std::map<std::string, std::size_t> numbers_;
  std::vector<std::string> atoms_;
  std::vector<Word> counts_;
  std::vector<std::uint64_t> last_lacked_;
  std::vector<const Instance*> fired_;
  std::uint64_t visits_ = 0;
};

// Section 8.1. Returns who waits for what if the Par fails, and otherwise nothing.
Diagnostics run_in_parallel(Machine& machine, Instance& par);

}  // namespace gdlz::trees
