#pragma once

#include "command.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz::cli {

// `solve` for a game with chance, and `solve --mixed`, from the end of the path.
Exit solve_expected(const Arguments& arguments, const Path& path);

}  // namespace gdlz::cli
