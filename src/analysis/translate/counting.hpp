#pragma once

#include "bounded.hpp"

namespace gdlz {

struct GdlCounts {
  std::size_t subformulas;
  Integer written;
};

// The sizes of the bounded translation of ground formulas, without building it. Gives nothing in the few
// cases that this way of counting does not cover: an unknown with one value, or a rule that spells out a case
// of Algorithm 2.
std::optional<GdlCounts> count_translation(Formulas& formulas, const Exprs& ground,
                                           BoundedTranslator& translator, const Interval& bounds,
                                           SizeGuard& size_guard);

}  // namespace gdlz
