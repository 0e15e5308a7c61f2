#pragma once

#include "gdlz/base/source.hpp"

namespace gdlz::cli {

enum class Language : std::uint8_t { Gdlz, Kif, Goals, Rooms, Trace, Trees, RobotWorld, RobotProgram };

// Told from the content. The file's name counts only for text that fits no language.
Language language_of(const Source& source);

}  // namespace gdlz::cli
