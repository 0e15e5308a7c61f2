#pragma once

#include "gdlz/kernel/circuit/phases.hpp"
#include "gdlz/kernel/native/plane_code.hpp"

namespace gdlz::circuit {

using native::PlaneCode;

// The code that plays random matches. In and Out hold a plane for each fact.
struct MatchPlan {
  MatchPlan(const Circuit& circuit, Processor processor);

  // A draw has `width` planes of each of these in the Work area, from `first` on: the greatest rank,
  // a mask of the digits that it uses, and the rank that was drawn.
  struct Draw {
    std::uint32_t first;
    std::uint32_t width;
    Agent agent;
  };
  // Stage 0 writes the first two and the draws' limits; stage 1 reads the ranks, and writes the third and the
  // next state. A lane is stuck at a fault, or if an agent cannot move; then it does not count as terminal.
  static constexpr std::uint32_t terminal_slot = 0;
  static constexpr std::uint32_t stuck_slot = 1;
  static constexpr std::uint32_t move_fault_slot = 2;
  struct Turn {
    State known;  // which facts the phase fixes
    State values;
    std::vector<Draw> draws;
    std::unique_ptr<PlaneCode> code;
  };
  struct Reward {
    Agent agent;
    Integer value;
  };

  // The first turn whose phase the state fits.
  std::optional<std::size_t> turn_of(View state) const;

  std::size_t facts;
  std::vector<Turn> turns;
  std::vector<std::uint32_t> changing_facts;  // the others keep their initial value, and have no planes
  State constant_facts;

  // Writes to Out whether an agent has no goal or several, and then whether each of `rewards` holds.
  std::unique_ptr<PlaneCode> scoring;
  std::vector<Reward> rewards;
  // What is kept of a match that has ended: the facts that its goals read, or all if the model may be asked.
  std::vector<std::uint32_t> scored_facts;

  std::size_t work_slots = 0;

 private:
  void add_turn(const Circuit& circuit, const Phase& phase, Processor processor);
  void add_scoring(const Circuit& circuit, Processor processor);
};

// The code that lists successors, for states of any turn. In holds a plane for each fact.
struct ExpansionPlan {
  ExpansionPlan(const Circuit& circuit, Processor processor);

  std::size_t facts;
  std::size_t moves = 0;

  // Writes to Out whether the state is terminal, whether it has a fault, and whether each choice is legal.
  static constexpr std::size_t surveyed_terminal = 0;
  static constexpr std::size_t surveyed_fault = 1;
  static constexpr std::size_t first_legal = 2;
  std::unique_ptr<PlaneCode> survey;
  // Reads a plane for each choice from `padded(facts)` on, and writes the next state and then the move's
  // fault.
  std::unique_ptr<PlaneCode> advance;
  // Writes to Out whether an agent has no goal or several.
  std::unique_ptr<PlaneCode> goal_check;

  std::size_t work_slots = 0;
};

inline std::size_t padded(std::size_t planes) { return words_for(planes) * word_bits; }

}  // namespace gdlz::circuit
