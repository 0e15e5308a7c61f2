#include "mpi_exchange.hpp"
#include "program.hpp"

int main(int count, char** words) {
  using namespace gdlz::cli;
  MpiExchange exchange;
  return run_program({words + 1, words + count}, {&exchange, MpiExchange::count_neighbours()});
}
