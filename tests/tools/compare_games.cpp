// Looks for disagreements on random games.  usage: compare_games FIRST_SEED SECONDS
#include <fmt/format.h>

#include <cstdio>
#include <span>

#include "agreement.hpp"
#include "gdlz/kernel/base/budget.hpp"

int main(int count, char** words) {
  const std::span arguments(words, static_cast<std::size_t>(count));
  if (arguments.size() != 3) {
    fmt::print(stderr, "usage: compare_games FIRST_SEED SECONDS\n");
    return 2;
  }
  const std::uint64_t first = std::stoull(arguments[1]);
  const gdlz::Stopwatch clock;
  std::uint64_t seed = first;
  std::uint64_t disagreements = 0;
  do {
    const std::string found = gdlz::test::disagreement_on(seed++);
    if (found.empty()) continue;
    ++disagreements;
    fmt::print("{}\n", found);
    static_cast<void>(std::fflush(stdout));
  } while (clock.seconds() < std::stod(arguments[2]));
  fmt::print("{} games, {} disagreements\n", seed - first, disagreements);
  return disagreements == 0 ? 0 : 1;
}
