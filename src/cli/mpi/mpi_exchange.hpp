#pragma once

#include <mpi.h>

#include "gdlz/analysis/search/ranks.hpp"

namespace gdlz::cli {

// All that knows MPI. An error of MPI's, such as a rank that has died, ends the whole run.
class MpiExchange final : public Exchange {
 public:
  MpiExchange();
  ~MpiExchange() override { MPI_Finalize(); }
  MpiExchange(const MpiExchange&) = delete;
  MpiExchange& operator=(const MpiExchange&) = delete;

  std::size_t rank() const override { return static_cast<std::size_t>(rank_); }
  std::size_t ranks() const override { return static_cast<std::size_t>(ranks_); }
  void trade(const std::vector<Parcel>& sent, std::vector<Parcel>& received) noexcept override;

  // How many ranks may run on this one's cores, itself included. It is collective.
  static std::size_t count_neighbours();

 private:
  void wait_for(std::size_t requests);

  int rank_ = 0;
  int ranks_ = 1;
  std::vector<std::uint64_t> sent_sizes_;
  std::vector<std::uint64_t> received_sizes_;
  std::vector<MPI_Request> requests_;
};

}  // namespace gdlz::cli
