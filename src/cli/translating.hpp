#pragma once

#include "gdlz/analysis/translate/translation.hpp"
#include "gdlz/languages/kif/kif.hpp"
#include "inputs.hpp"

namespace gdlz::cli {

// What `translate` and `size` share.
Options translation_options();
// The whole game as a rulesheet of GDL. The bounds of a GDLZ game are inferred when they are left out.
std::string rulesheet_of(const Model& model, kif::Notation notation, const Arguments& arguments,
                         const std::optional<Interval>& bounds, const SearchOptions& search,
                         Diagnostics* warnings = nullptr);

TranslationJob translation_job(const Arguments& arguments, Game& game, const std::optional<Path>& path,
                               const std::optional<Interval>& bounds);

}  // namespace gdlz::cli
