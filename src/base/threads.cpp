#include "gdlz/base/threads.hpp"

#include <algorithm>
#include <exception>
#include <thread>
#include <vector>

namespace gdlz {

std::size_t available_cores() { return std::max(1U, std::thread::hardware_concurrency()); }

void run_on_threads(std::size_t count, const std::function<void(std::size_t)>& work) {
  std::vector<std::exception_ptr> failures(count);
  const auto guarded = [&](std::size_t number) {
    try {
      work(number);
    } catch (...) {
      failures[number] = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> threads;
    for (std::size_t number = 1; number < count; ++number) threads.emplace_back(guarded, number);
    guarded(0);
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace gdlz
