#pragma once

#include "gdlz/analysis/search/ranks.hpp"
#include "gdlz/analysis/search/space.hpp"
#include "gdlz/analysis/search/worker.hpp"
#include "gdlz/kernel/base/threads.hpp"

namespace gdlz {

// One rank's threads of a search, each with an engine of its own. Every rank has as many. All mail between
// workers goes through here, so a search does not know whether its workers are threads or ranks.
class Crew {
 public:
  Crew(const Space& space, std::size_t threads, Ranks& ranks);

  std::size_t size() const { return engines_.size(); }
  Engine& engine(std::size_t member) { return *engines_[member]; }
  // Workers are numbered through all ranks.
  std::size_t workers() const { return size() * ranks_.size(); }
  std::size_t worker(std::size_t member) const { return size() * ranks_.own() + member; }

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

  // Has each member `receive` what the `outboxes` of all workers hold for it. It is collective.
  template <class Member>
  void deliver(std::vector<Member>& members, std::size_t states) {
    if (!ranks_.is_alone()) cross_ranks([&](std::size_t i) -> Outboxes& { return members[i].outboxes; });
    run(members.size(), states, [&](std::size_t i) {
      for (Member& sender : members) members[i].receive(sender.outboxes[worker(i)]);
    });
  }

  // Has the workers expand their open layer, which has so many states, and exchange mail after each round.
  template <std::derived_from<Worker> Derived, class Check>
  void expand_layer(std::vector<Derived>& workers, std::size_t states, const Check& after_round) {
    while (ranks_.any(std::ranges::any_of(workers, &Derived::is_open))) {
      alignas(64) std::atomic<bool> round_is_over = false;
      run(workers.size(), states, [&](std::size_t i) { workers[i].expand(engine(i), round_is_over); });
      deliver(workers, states);
      after_round();
    }
  }

  // A packing for all that the workers of any rank could not pack. Nothing if all fitted.
  template <std::derived_from<Worker> Derived>
  std::optional<Packing> widened(const Packing& packing, const std::vector<Derived>& workers) {
    Parcel own;
    for (const Worker& one : workers) {
      if (one.needs.any()) one.needs.write(own);
    }
    return ranks_.any(own.size() > 0) ? std::optional(widened_by(packing, own)) : std::nullopt;
  }

 private:
  Packing widened_by(Packing packing, const Parcel& own_needs);
  void cross_ranks(const std::function<Outboxes&(std::size_t member)>& outboxes_of);

  Ranks& ranks_;
  std::vector<std::unique_ptr<Engine>> engines_;
  std::unique_ptr<Team> team_;
  std::vector<Parcel> parcels_;
};

}  // namespace gdlz
