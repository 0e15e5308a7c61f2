#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/circuit/circuit_model.hpp"
#include "gdlz/kernel/model/language.hpp"
#include "gdlz/languages/kif/notation.hpp"

// Loads Stanford GDL games, written in KIF, in infix or in Epilog. All become the same sentences. The reader
// checks those and rewrites them without `or`; the grounder lists their instances, which are lowered to a
// Boolean circuit. A game too large to ground is evaluated state by state, by a top-down prover with tables.
namespace gdlz::kif {

enum class Evaluation : std::uint8_t {
  Direct,  // ready at once, and slow in each state
  Best,    // a circuit if the game grounds within the limits, and otherwise direct
  Ground,  // a circuit within five times the steps and wires, or an Error
};

// When grounding gives up or changes its method. A step takes some ten nanoseconds, and compiling a wire of
// the circuit a microsecond, so that a game is ready within a few seconds.
struct GroundingLimits {
  std::uint64_t steps = 60'000'000;
  std::size_t wires = 1'400'000;
  // A relation with more atoms is grounded only for the arguments that its callers may pass.
  std::size_t many_atoms = 40'000;
  // For listing all the states instead, which races against grounding.
  std::uint64_t steps_for_a_table = 12'000'000;
};

struct Options {
  Evaluation evaluation = Evaluation::Best;
  circuit::Processor processor = native::best_processor();
  Budget budget;
  // Called in loading, and later for the first legal move that `input` leaves out.
  std::function<void(const Diagnostic&)> warn;
  std::optional<std::vector<std::string>> initial_facts;  // in place of those that `init` gives
  GroundingLimits grounding;
};

// A game in the Game Description Language. Throws Error with all its faults.
std::shared_ptr<const Model> load(const SourcePtr& source, const Options& options = {});

// The same game as plain GDL in this notation. One that has built-in relations is written as its ground
// rules, and is refused if it does not ground.
std::string rewritten_in(Notation notation, const SourcePtr& source, const Options& options = {});
// Its rules, facts and operations as they are written.
std::size_t count_sentences(const SourcePtr& source);

std::vector<Language> languages();

}  // namespace gdlz::kif
