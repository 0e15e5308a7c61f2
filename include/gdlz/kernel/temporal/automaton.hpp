#pragma once

// A nondeterministic automaton that accepts the finite paths on whose first stage a formula holds. It works
// by progression: a step of the game rewrites each formula that is owed now into what is owed at the next
// stage. A state is a set of such obligations, and is made only when a step of the game leads to it.

#include <array>
#include <mutex>

#include "gdlz/kernel/temporal/obligations.hpp"
#include "gdlz/kernel/temporal/path_check.hpp"

namespace gdlz {

class Automaton {
  struct Test {
    Predicate holds;
    bool reads_move;
    std::size_t number;
  };

 public:
  using Id = std::uint32_t;
  using Ids = std::vector<Id>;
  // Nothing remains to be shown: every continuation is accepted.
  static constexpr Id satisfied = 0;

  Automaton(const Model& model, StrategyOracle oracle);

  Id state_for(Expr formula);
  // Any thread may call these. What they give does not depend on the order in which states were met.
  Exprs owed_in(Id state);
  std::uint64_t digest_of(Id state);
  Id state_owing(const Exprs& formulas);

  // One thread's view of the automaton. It remembers how each obligation progresses, as a decision tree.
  class Runner {
   public:
    explicit Runner(Automaton& automaton) : automaton_(automaton) {}

    // The states for the next stage, or null if they depend on the move. The answer lasts until the next
    // call.
    const Ids* advance(Id state, View present);
    // The same for one step from the state that advance() was last given, whose tests are not made again.
    const Ids& advance_by(Id state, const Step& step) { return *run(state, step, false); }
    // Whether the path is accepted if it ends here.
    bool accepts(Id state, View last);

   private:
    struct Decision {
      const Test* test = nullptr;           // null in a leaf
      std::array<std::uint32_t, 2> next{};  // 0 where not yet known
      const Obligations::Factors* factors = nullptr;
      std::optional<Ids> targets;  // for a state that is this obligation alone
    };

    const Ids* run(Id state, const Step& step, bool is_last);
    Decision* leaf_for(Obligations::Id obligation, const Step& step, bool is_last);
    Decision* learn(Obligations::Id obligation, const Step& step, bool is_last);
    bool passes(const Test& test, const Step& step);
    Ids states_for(const Obligations::Factors& factors);

    Automaton& automaton_;
    std::vector<const Obligations::Set*> states_;  // those met so far, by Id
    std::vector<std::uint32_t> roots_;
    std::vector<Decision> decisions_{1};
    Decision unremembered_;
    Obligations::Factors factors_;
    Ids targets_;
    std::uint64_t visit_ = 0;  // counts the states of the game that it has been given
    std::vector<std::pair<std::uint64_t, bool>> answers_;  // by test: its last answer, and at which visit
  };

 private:
  class Progression;

  const Test& test_for(Expr formula);
  Id number(Obligations::Set obligations);

  const Model& model_;
  StrategyOracle oracle_;
  std::mutex mutex_;
  Simplifier simplifier_;
  Obligations obligations_;
  std::unordered_map<Obligations::Set, Id, Obligations::Hash> ids_;
  std::vector<const Obligations::Set*> states_;
  std::unordered_map<Expr, Test> tests_;
};

}  // namespace gdlz
