#pragma once

#include "gdlz/kernel/native/plane_code.hpp"
#include "phases.hpp"

namespace gdlz::circuit {

using native::PlaneCode;

// All the code for one circuit, which the engines of all threads share. In and Out hold a plane for each
// fact.
struct Plan {
  Plan(const Circuit& circuit, Processor chosen);

  // A draw has `width` planes of each of these in the Work area, from `first` on: the greatest rank,
  // a mask of the digits that it uses, and the rank that was drawn.
  struct Draw {
    std::uint32_t first;
    std::uint32_t width;
  };
  // Stage 0 writes these two and the draws' limits; stage 1 reads the ranks and writes the next state.
  static constexpr std::uint32_t terminal_slot = 0;
  static constexpr std::uint32_t stuck_slot = 1;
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

  Processor processor;
  std::size_t facts;
  std::size_t moves = 0;
  std::vector<Turn> turns;
  std::vector<std::uint32_t> changing_facts;  // the others keep their initial value, and have no planes
  State constant_facts;

  // Writes to Out whether an agent has no goal or several, and then whether each of `rewards` holds.
  std::unique_ptr<PlaneCode> scoring;
  std::vector<std::uint32_t> scored_facts;
  std::vector<Reward> rewards;

  // Writes to Out whether the state is terminal, and then whether each choice is legal.
  std::unique_ptr<PlaneCode> survey;
  // Reads a plane for each choice from `padded(facts)` on, and writes the next state.
  std::unique_ptr<PlaneCode> advance;

  std::size_t work_slots = 0;

 private:
  void add_turn(const Circuit& circuit, const Phase& phase);
  void add_scoring(const Circuit& circuit);
  void add_expansion(const Circuit& circuit);
};

inline std::size_t padded(std::size_t planes) { return words_for(planes) * word_bits; }

}  // namespace gdlz::circuit
