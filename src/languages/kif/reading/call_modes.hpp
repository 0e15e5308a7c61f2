#pragma once

#include <set>

#include "../syntax/form.hpp"

namespace gdlz::kif {

// Which parts of a call are bound: its adornment, as the literature on Datalog has it.
class CallMode {
 public:
  using Bound = std::set<std::string>;

  // A call that binds nothing.
  CallMode() = default;
  CallMode(const Form& call, const Bound& bound);

  // The variables of a rule's head that such a call binds.
  Bound binds_in(const Form& head) const;

  bool operator<(const CallMode& other) const;

 private:
  enum class Is : std::uint8_t { Free, Bound, PartlyBound };

  Is is_ = Is::Free;
  std::vector<CallMode> parts_;
};

}  // namespace gdlz::kif
