#include "mpi_exchange.hpp"

#include <sched.h>

#include <csignal>
#include <thread>

#include "gdlz/kernel/base/budget.hpp"

namespace gdlz::cli {

MpiExchange::MpiExchange() {
  // MPI's threads start with every signal blocked, which leaves Ctrl-C to the supervisor.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks_);
  sent_sizes_.resize(ranks());
  received_sizes_.resize(ranks());
  requests_.resize(2 * ranks());
}

std::size_t MpiExchange::count_neighbours() {
  MPI_Comm host{};
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host);
  int size = 0;
  MPI_Comm_size(host, &size);
  cpu_set_t own{};
  sched_getaffinity(0, sizeof(own), &own);
  std::vector<cpu_set_t> all(static_cast<std::size_t>(size));
  MPI_Allgather(&own, sizeof(own), MPI_BYTE, all.data(), sizeof(own), MPI_BYTE, host);
  MPI_Comm_free(&host);
  const auto neighbours = std::ranges::count_if(all, [&](cpu_set_t other) {
    CPU_AND(&other, &other, &own);
    return CPU_COUNT(&other) > 0;
  });
  return std::max<std::size_t>(1, static_cast<std::size_t>(neighbours));
}

// MPI's own waiting spins, and would take the cores from a rank that works alone for long.
void MpiExchange::wait_for(std::size_t requests) {
  constexpr double seconds_awake = 0.02;
  const Stopwatch clock;
  while (true) {
    int are_done = 0;
    MPI_Testall(static_cast<int>(requests), requests_.data(), &are_done, MPI_STATUSES_IGNORE);
    if (are_done != 0) return;
    clock.seconds() < seconds_awake ? std::this_thread::yield()
                                    : std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
}

void MpiExchange::trade(const std::vector<Parcel>& sent, std::vector<Parcel>& received) noexcept {
  std::ranges::transform(sent, sent_sizes_.begin(), &Parcel::size);
  if (std::ranges::max(sent_sizes_) > INT_MAX) MPI_Abort(MPI_COMM_WORLD, MPI_ERR_COUNT);
  MPI_Ialltoall(sent_sizes_.data(), 1, MPI_UINT64_T, received_sizes_.data(), 1, MPI_UINT64_T, MPI_COMM_WORLD,
                requests_.data());
  wait_for(1);
  for (std::size_t other = 0; other < ranks(); ++other) {
    received[other].resize(received_sizes_[other]);
    MPI_Irecv(received[other].data(), static_cast<int>(received_sizes_[other]), MPI_UINT64_T,
              static_cast<int>(other), 0, MPI_COMM_WORLD, &requests_[other]);
  }
  for (std::size_t other = 0; other < ranks(); ++other) {
    MPI_Isend(sent[other].words().data(), static_cast<int>(sent_sizes_[other]), MPI_UINT64_T,
              static_cast<int>(other), 0, MPI_COMM_WORLD, &requests_[ranks() + other]);
  }
  wait_for(requests_.size());
}

}  // namespace gdlz::cli
