#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace gdlz {

std::size_t available_cores();

// Threads that stay, for work that comes in many short rounds. The caller is its member 0.
class Team {
 public:
  using Work = std::function<void(std::size_t member)>;

  explicit Team(std::size_t members);
  ~Team() { dismiss(); }
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  // Calls `work` on each member, waits for all, and throws what the lowest-numbered failing one threw.
  void run(const Work& work);

 private:
  void serve(std::size_t member);
  void perform(std::size_t member);
  void dismiss();

  const Work* work_ = nullptr;  // null dismisses the members
  std::atomic<unsigned> rounds_ = 0;
  std::atomic<unsigned> busy_ = 0;
  std::vector<std::exception_ptr> failures_;
  std::vector<std::jthread> threads_;
};

inline void run_on_threads(std::size_t count, const Team::Work& work) { Team(count).run(work); }

}  // namespace gdlz
