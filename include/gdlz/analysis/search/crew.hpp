#pragma once

#include "gdlz/analysis/search/space.hpp"
#include "gdlz/analysis/search/worker.hpp"
#include "gdlz/kernel/base/threads.hpp"

namespace gdlz {

// The threads of a search, each with an engine of its own. All mail between workers goes through here.
class Crew {
 public:
  Crew(const Space& space, std::size_t threads) {
    while (engines_.size() < (space.is_concurrent() ? threads : 1)) engines_.push_back(space.engine());
  }

  std::size_t size() const { return engines_.size(); }
  Engine& engine(std::size_t member) { return *engines_[member]; }

  // Calls `work` for one member or for all, on threads when the states are enough to repay them.
  template <class Work>
  void run(std::size_t members, std::size_t states, const Work& work) {
    constexpr std::size_t worth_threads = 2048;
    if (states >= worth_threads && members > 1) {
      if (!team_) team_ = std::make_unique<Team>(members);
      return team_->run(work);
    }
    for (std::size_t member = 0; member < members; ++member) work(member);
  }

  // Has the workers expand their open layer, which has so many states, and exchange mail after each round.
  template <std::derived_from<Worker> Derived, class Check>
  void expand_layer(std::vector<Derived>& workers, std::size_t states, const Check& after_round) {
    while (std::ranges::any_of(workers, &Derived::is_open)) {
      alignas(64) std::atomic<bool> round_is_over = false;
      run(workers.size(), states, [&](std::size_t i) { workers[i].expand(engine(i), round_is_over); });
      run(workers.size(), states, [&](std::size_t i) {
        for (Derived& sender : workers) workers[i].receive(sender.outbox(i));
      });
      after_round();
    }
  }

 private:
  std::vector<std::unique_ptr<Engine>> engines_;
  std::unique_ptr<Team> team_;
};

}  // namespace gdlz
