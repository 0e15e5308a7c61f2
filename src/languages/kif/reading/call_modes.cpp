#include "call_modes.hpp"

#include <algorithm>

namespace gdlz::kif {

CallMode::CallMode(const Form& call, const Bound& bound) {
  if (call.is_variable() && !bound.contains(call.name)) return;
  for (const Form& part : call.parts) parts_.emplace_back(part, bound);
  const bool is_whole =
      std::ranges::all_of(parts_, [](const CallMode& part) { return part.is_ == Is::Bound; });
  is_ = is_whole ? Is::Bound : Is::PartlyBound;
  if (is_whole) parts_.clear();
}

// A variable of the head that meets a term with a free part counts as free.
CallMode::Bound CallMode::binds_in(const Form& head) const {
  Bound bound;
  if (is_ == Is::Bound) {
    for (const Form& variable : head.variables()) bound.insert(variable.name);
  } else if (parts_.size() == head.parts.size()) {
    for (std::size_t i = 0; i < parts_.size(); ++i) bound.merge(parts_[i].binds_in(head[i]));
  }
  return bound;
}

bool CallMode::operator<(const CallMode& other) const {
  if (is_ != other.is_) return is_ < other.is_;
  return std::ranges::lexicographical_compare(parts_, other.parts_, std::less());
}

}  // namespace gdlz::kif
