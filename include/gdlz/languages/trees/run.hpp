#pragma once

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/languages/trees/spec.hpp"

namespace gdlz::trees {

struct Run {
  enum class Outcome : std::uint8_t { Success, Failure, Endless };
  struct Visit {
    std::size_t depth;
    std::string label;
    Outcome outcome;
    std::string reason;
  };

  Outcome outcome = Outcome::Success;
  std::map<std::string, Word> state;  // after a success
  std::string moves;                  // a path of the spec's model
  std::vector<Visit> trace;           // the first visits of nodes, in order
  std::uint64_t visits = 0;
  Diagnostics cause;  // of a failure, or the Repeat that cannot end
};

// Section 5.2. Each visit of a node counts as a state of the budget.
Run run(const Spec& spec, const NodePtr& call, const Budget& budget = {});
// The tree in Graphviz's language, coloured by how each node last fared in that run.
std::string to_dot(const Spec& spec, const NodePtr& call, const Budget& budget = {});

}  // namespace gdlz::trees
