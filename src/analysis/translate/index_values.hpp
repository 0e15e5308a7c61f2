#pragma once

#include "extent.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "size_guard.hpp"

namespace gdlz {

// What a translation may assume of every reachable state.
Assumptions assumptions_within(Formulas& formulas, const Extent& extent);

// A set that holds each value of the first binder under which, in some reachable state, `matters_if` is true.
// It is infinite only where no bound is known.
IntegerSet index_values(Simplifier& simplifier, Assumptions& assumed, std::span<const Binder> binders,
                        Expr matters_if, SizeGuard& size_guard);

// The range of any parameter of an action, given that of those which are numbers.
Range or_any_name(const Signature& signature, const Range& numbers);

}  // namespace gdlz
