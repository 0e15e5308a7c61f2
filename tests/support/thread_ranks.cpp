#include "thread_ranks.hpp"

#include <barrier>
#include <thread>

namespace gdlz::test {
namespace {

struct Meeting {
  explicit Meeting(std::size_t ranks) : barrier(static_cast<std::ptrdiff_t>(ranks)), offers(ranks) {}

  std::barrier<> barrier;
  std::vector<const std::vector<Parcel>*> offers;
};

class ThreadExchange final : public Exchange {
 public:
  ThreadExchange(Meeting& meeting, std::size_t rank) : meeting_(meeting), rank_(rank) {}

  std::size_t rank() const override { return rank_; }
  std::size_t ranks() const override { return meeting_.offers.size(); }
  void trade(const std::vector<Parcel>& sent, std::vector<Parcel>& received) noexcept override {
    meeting_.offers[rank_] = &sent;
    meeting_.barrier.arrive_and_wait();
    for (std::size_t other = 0; other < ranks(); ++other) {
      const Parcel::Words words = (*meeting_.offers[other])[rank_].words();
      received[other].resize(words.size());
      std::ranges::copy(words, received[other].data());
    }
    meeting_.barrier.arrive_and_wait();
  }

 private:
  Meeting& meeting_;
  std::size_t rank_;
};

}  // namespace

std::string on_ranks(std::size_t count, const std::function<std::string(Ranks&)>& work) {
  Meeting meeting(count);
  const auto as_rank = [&](std::size_t rank) {
    ThreadExchange exchange(meeting, rank);
    Ranks ranks(&exchange);
    std::string result;
    try {
      ranks.run([&] { result = work(ranks); });
    } catch (const std::exception& fault) {
      result = std::string("stopped: ") + fault.what();
    }
    return result;
  };
  std::vector<std::jthread> others;
  for (std::size_t rank = 1; rank < count; ++rank) others.emplace_back(as_rank, rank);
  return as_rank(0);
}

}  // namespace gdlz::test
