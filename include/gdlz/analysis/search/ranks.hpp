#pragma once

// A search on several processes. Every rank runs the same code, on its own share of the states, and all meet
// at the same collective calls in the same order. The first rank alone reads files and gives the answer.

#include <functional>

#include "gdlz/analysis/search/parcel.hpp"

namespace gdlz {

// All that a search needs of MPI.
class Exchange {
 public:
  virtual ~Exchange() = default;
  virtual std::size_t rank() const = 0;
  virtual std::size_t ranks() const = 0;
  // Gives `sent[r]` to each rank r, and fills `received[r]` with what r gives. It does not fail.
  virtual void trade(const std::vector<Parcel>& sent, std::vector<Parcel>& received) noexcept = 0;
};

// The collective calls, and the rule that a failure on one rank is a failure on all. A process that works
// alone has one too, whose calls cost nothing.
class Ranks {
 public:
  struct Effort {
    std::uint64_t states = 0;  // the most that it held in one search
    std::uint64_t bytes_sent = 0;
    double seconds_trading = 0;  // waiting included
  };

  explicit Ranks(Exchange* exchange = nullptr);
  static Ranks& alone();

  std::size_t own() const { return own_; }
  std::size_t size() const { return size_; }
  bool is_first() const { return own_ == 0; }
  bool is_alone() const { return size_ == 1; }

  // Runs a rank's whole part. On the first rank it ends as `work` does, or with what stopped another rank.
  // The others return once the first has no more use for them.
  void run(const std::function<void()>& work);
  // From here on the first rank is alone. The others do not return from this, but from `run`.
  void leave_to_first();

  // If `work` throws on any rank, this throws the same kind of exception on all. So a handler that goes on
  // to further collective calls must have its `try` directly around this.
  template <class Work>
  auto together(const Work& work) {
    if (is_alone()) return work();
    if constexpr (std::is_void_v<decltype(work())>) {
      guard(work);
    } else {
      std::optional<decltype(work())> result;
      guard([&] { result.emplace(work()); });
      return std::move(*result);
    }
  }

  // Replaces the parcel for each rank with the one from it.
  void trade(std::vector<Parcel>& parcels);
  // Every rank gets the parcels of all, by rank.
  std::vector<Parcel> gather(const Parcel& own);
  Parcel from_first(const Parcel& parcel);
  std::uint64_t sum(std::uint64_t own) { return is_alone() ? own : fold(own, std::plus()); }
  std::uint64_t least(std::uint64_t own) { return is_alone() ? own : fold(own, std::ranges::min); }
  std::uint64_t most(std::uint64_t own) { return is_alone() ? own : fold(own, std::ranges::max); }
  bool any(bool own) { return sum(own ? 1 : 0) > 0; }

  void note_states(std::uint64_t held) {
    if (!is_alone()) effort_.states = std::max(effort_.states, held);
  }
  const Effort& effort() const { return effort_; }

 private:
  struct Failure;
  enum class Status : std::uint8_t;

  void guard(const std::function<void()>& work);
  std::uint64_t fold(std::uint64_t own,
                     const std::function<std::uint64_t(std::uint64_t, std::uint64_t)>& join);
  void send(std::vector<Parcel>& parcels, Status status);
  void throw_what_others_say();
  Failure agree_on(const Failure& own);
  [[noreturn]] void await_dismissal(const Failure& own);

  Exchange* exchange_;
  std::size_t own_;
  std::size_t size_;
  std::size_t depth_ = 0;  // of calls to `together`
  std::vector<Parcel> outgoing_;
  std::vector<Parcel> received_;
  Effort effort_;
};

}  // namespace gdlz
