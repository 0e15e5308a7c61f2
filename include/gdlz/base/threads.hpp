#pragma once

#include <cstddef>
#include <functional>

namespace gdlz {

std::size_t available_cores();

// Calls `work` with 0..count-1, each on a thread of its own, waits for all, and throws what the
// lowest-numbered failing one threw.
void run_on_threads(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace gdlz
