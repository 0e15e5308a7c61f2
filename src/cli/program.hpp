#pragma once

#include "cluster.hpp"

namespace gdlz::cli {

// All of `main`, for gdlz and for each rank of gdlz-mpi. It gives the exit code.
int run_program(std::vector<std::string> words, const Launch& launch = {});

}  // namespace gdlz::cli
