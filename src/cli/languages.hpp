#pragma once

#include "gdlz/goals/syntax.hpp"
#include "gdlz/trees/spec.hpp"
#include "inputs.hpp"

// The one place that knows all front ends.
namespace gdlz::cli {

// In whichever language the text is written.
Game load_game(const SourcePtr& source, const Arguments& arguments, Use use);

// The same, whatever --goal says.
Game load_plain_game(const SourcePtr& source, const Arguments& arguments, Use use);
// The one that --game names, or the only one.
goals::Goal chosen_goal(const std::string& file, const Arguments& arguments);

// With the start that --state gives.
trees::Spec load_spec(const SourcePtr& source, const Arguments& arguments);

// Adds the faults of a file in any language, and returns how many games it holds.
std::size_t lint_source(const SourcePtr& source, const Arguments& arguments, Diagnostics& diagnostics);

std::map<std::string, std::string> settings_of(const Arguments& arguments);

}  // namespace gdlz::cli
