#pragma once

#include "gdlz/analysis/patterns/theory.hpp"
#include "gdlz/analysis/solve/answer.hpp"

// Answers from the methods that solve a whole game at once.
namespace gdlz {

Answer by_search(const Path& path, const SearchOptions& options, Wanted wanted, const Sharing& sharing = {});
Answer by_theory(const Path& path, patterns::Theory& theory);

}  // namespace gdlz
