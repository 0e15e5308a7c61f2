#pragma once

#include <mutex>

#include "plan.hpp"

namespace gdlz::circuit {

// The two plans of a circuit. Each is made when a thread first asks for it, since most work needs only one.
class Plans {
 public:
  Plans(const Circuit& circuit, Processor processor) : circuit_(circuit), processor_(processor) {}

  Processor processor() const { return processor_; }
  const MatchPlan& for_matches() {
    std::call_once(planning_matches_, [this] { matches_.emplace(circuit_, processor_); });
    return *matches_;
  }
  const ExpansionPlan& for_expansion() {
    std::call_once(planning_expansion_, [this] { expansion_.emplace(circuit_, processor_); });
    return *expansion_;
  }

 private:
  const Circuit& circuit_;
  Processor processor_;
  std::once_flag planning_matches_;
  std::once_flag planning_expansion_;
  std::optional<MatchPlan> matches_;
  std::optional<ExpansionPlan> expansion_;
};

}  // namespace gdlz::circuit
