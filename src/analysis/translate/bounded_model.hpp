#pragma once

#include "extent.hpp"
#include "gdl_signature.hpp"
#include "size_guard.hpp"

namespace gdlz {

// Definition 12's model, as rules.
std::string bounded_model(const Model& model, const Extent& extent, GdlSignature& gdl, SizeGuard& size_guard);

}  // namespace gdlz
