#pragma once

#include <nlohmann/json_fwd.hpp>

#include "gdlz/kernel/base/source.hpp"

namespace gdlz {

// Throws Error, with its place, for text that is not JSON or is nested past the limit.
nlohmann::json read_json(const SourcePtr& source);

}  // namespace gdlz
