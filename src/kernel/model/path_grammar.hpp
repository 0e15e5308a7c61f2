#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "gdlz/kernel/base/source.hpp"

namespace gdlz {

// Calls `visit` with the text of the actions of each joint action. The views lie in the source.
void for_each_joint_action(const SourcePtr& source,
                           const std::function<void(std::span<const std::string_view>)>& visit);

}  // namespace gdlz
