#pragma once

#include "gdlz/analysis/translate/translation.hpp"
#include "inputs.hpp"

namespace gdlz::cli {

// What `translate` and `size` share.
Options translation_options();
TranslationJob translation_job(const Arguments& arguments, Game& game, const std::optional<Path>& path,
                               const std::optional<Interval>& bounds);

}  // namespace gdlz::cli
