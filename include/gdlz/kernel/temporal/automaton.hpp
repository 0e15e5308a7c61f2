#pragma once

#include <deque>
#include <mutex>

#include "gdlz/kernel/logic/simplifier.hpp"
#include "gdlz/kernel/temporal/path_check.hpp"

namespace gdlz {

// A nondeterministic automaton that accepts the finite paths on whose first stage a formula holds.
// A state is what remains to be shown from the present stage on. States are made as they are reached.
class Automaton {
 public:
  using Id = std::uint32_t;
  using Ids = std::vector<Id>;
  // Nothing remains to be shown: every continuation is accepted.
  static constexpr Id satisfied = 0;

  Automaton(const Model& model, StrategyOracle oracle);

  Id state_for(Expr formula);
  std::size_t size() const { return obligations_.size(); }

  // One thread's view of the automaton, which remembers its transitions as decision trees.
  class Runner {
   public:
    explicit Runner(Automaton& automaton) : automaton_(automaton) {}

    // The states for the next stage. The step may be a state alone: if the move matters, the answer
    // is then null. It lasts until the next call.
    const Ids* advance(Id state, const Step& step) { return run(state, step, false); }
    // Whether the path is accepted if it ends here.
    bool accepts(Id state, View last) { return !run(state, {last}, true)->empty(); }

   private:
    struct Decision {
      const Predicate* test = nullptr;  // null in a leaf
      bool reads_move = false;
      std::array<std::uint32_t, 2> next{};  // 0 where not yet known
      Ids targets;
    };

    const Ids* run(Id state, const Step& step, bool is_last);

    Automaton& automaton_;
    std::vector<std::uint32_t> roots_;
    std::vector<Decision> decisions_{1};
    Ids unremembered_;
  };

 private:
  class Progression;

  const Predicate& predicate(Expr formula);
  Id number(Expr obligation);
  std::vector<Exprs> alternatives(Expr formula);
  Ids states_for(Expr formula);

  const Model& model_;
  StrategyOracle oracle_;
  std::mutex mutex_;
  Simplifier simplifier_;
  Exprs obligations_;
  std::unordered_map<Expr, Id> ids_;
  std::unordered_map<Expr, std::size_t> ranks_;
  std::unordered_map<Expr, Predicate> predicates_;
};

}  // namespace gdlz
