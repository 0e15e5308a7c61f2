#pragma once

#include "gdlz/analysis/translate/translation.hpp"

namespace gdlz {

struct SizeSample {
  Integer swept;
  Sizes sizes;
};

// An SVG of two panels: on a linear axis linear growth is straight, and on a logarithmic one exponential
// growth is.
std::string plot_sizes(std::string_view title, std::string_view swept_name,
                       const std::vector<SizeSample>& samples);

}  // namespace gdlz
