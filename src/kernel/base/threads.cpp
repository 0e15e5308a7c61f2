#include "gdlz/kernel/base/threads.hpp"

#include <algorithm>
#include <utility>

#include "gdlz/kernel/base/budget.hpp"

namespace gdlz {
namespace {

// Waits for `counter` to change. It spins for 5 ms before it blocks, since waking a sleeping thread is slow
// compared with a round of work.
void wait_while_it_is(const std::atomic<unsigned>& counter, unsigned value) {
  constexpr double awake_seconds = 0.005;
  for (const Stopwatch clock; counter == value && clock.seconds() < awake_seconds;) std::this_thread::yield();
  counter.wait(value);
}

}  // namespace

std::size_t available_cores() { return std::max(1U, std::thread::hardware_concurrency()); }

Team::Team(std::size_t members) {
  failures_.resize(members);
  try {
    for (std::size_t member = 1; member < members; ++member)
      threads_.emplace_back([this, member] { serve(member); });
  } catch (const std::system_error&) {
    dismiss();
    throw LimitReached("the system allows no more threads (--threads)");
  }
}

void Team::dismiss() {
  work_ = nullptr;
  ++rounds_;
  rounds_.notify_all();
}

void Team::serve(std::size_t member) {
  for (unsigned round = 0;; ++round) {
    wait_while_it_is(rounds_, round);
    if (work_ == nullptr) return;
    perform(member);
    --busy_;
    busy_.notify_one();
  }
}

void Team::perform(std::size_t member) {
  try {
    (*work_)(member);
  } catch (...) {
    failures_[member] = std::current_exception();
  }
}

void Team::run(const Work& work) {
  work_ = &work;
  busy_ = static_cast<unsigned>(threads_.size());
  ++rounds_;
  rounds_.notify_all();
  perform(0);
  for (unsigned busy = 0; (busy = busy_) > 0;) wait_while_it_is(busy_, busy);
  for (const std::exception_ptr& failure :
       std::exchange(failures_, std::vector<std::exception_ptr>(failures_.size()))) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace gdlz
