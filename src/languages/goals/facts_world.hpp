#pragma once

#include <nlohmann/json_fwd.hpp>

#include "gdlz/languages/goals/world.hpp"

namespace gdlz::goals {

// A trace in our own format, which lists the facts and values of each state. Throws nlohmann's exceptions
// too.
std::unique_ptr<World> world_of_facts(const nlohmann::json& trace);

}  // namespace gdlz::goals
