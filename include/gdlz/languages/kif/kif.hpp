#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/circuit/circuit_model.hpp"
#include "gdlz/kernel/model/language.hpp"

// Loads Stanford GDL games written in KIF. The reader checks the rules and rewrites them without `or`; the
// grounder lists their instances, which are lowered to a Boolean circuit. A game too large to ground is
// evaluated state by state, by a top-down prover with tables.
namespace gdlz::kif {

enum class Evaluation : std::uint8_t {
  Direct,  // ready at once, and slow in each state
  Best,    // a circuit if the game grounds within fixed limits, and otherwise direct
  Ground,  // a circuit, or an Error
};

struct Options {
  Evaluation evaluation = Evaluation::Best;
  circuit::Processor processor = native::best_processor();
  Budget budget;
  // Called in loading, and later for the first legal move that `input` leaves out.
  std::function<void(const Diagnostic&)> warn;
  std::optional<std::vector<std::string>> initial_facts;  // in place of those that `init` gives
};

// A game in the Game Description Language, written in KIF. Throws Error with all its faults.
std::shared_ptr<const Model> load(const SourcePtr& source, const Options& options = {});

Language language();

}  // namespace gdlz::kif
