#pragma once

#include "command.hpp"
#include "gdlz/analysis/search/sharing.hpp"
#include "gdlz/kernel/model/model.hpp"

// This process as one rank of a run, which in gdlz is the only one, and the run's checkpoints. Every rank
// runs the command, but only the first reads files and prints.
namespace gdlz::cli {

struct Launch {
  Exchange* exchange = nullptr;  // under MPI
  std::size_t ranks_on_its_cores = 1;
};

void join(const Launch& launch);
Ranks& ranks();
// How many ranks were started. Nothing in gdlz.
std::optional<std::size_t> launched_ranks();
std::size_t own_cores();

// These are collective.
std::vector<std::string> words_of_first(const std::vector<std::string>& words);
SourcePtr read_on_first(const std::function<SourcePtr()>& read);
// For a command that has read all its inputs.
Sharing sharing_for(const std::string& command, const Arguments& arguments, const Model& model);
void leave_to_first(const std::string& work);
// After the run: each rank's share of the work.
void log_efforts();

Option checkpoint_option();

}  // namespace gdlz::cli
