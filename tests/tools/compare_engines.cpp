// Holds each engine to direct evaluation, on the KIF files that are named.
#include <fmt/format.h>

#include "rulesheets.hpp"

int main(int count, char** words) try {
  int agreed = 0;
  int differed = 0;
  for (const char* file : std::span(words + 1, words + count)) {
    try {
      const std::string difference = gdlz::test::compare_engines(gdlz::read_file(file), 1, 2);
      ++(difference.empty() ? agreed : differed);
      if (!difference.empty()) fmt::print("{}: DIFFERS: {:.300}\n", file, difference);
    } catch (const std::runtime_error& error) {
      fmt::print("{}: not compared: {}\n", file, error.what());
    }
    static_cast<void>(std::fflush(stdout));
  }
  fmt::print("{} agree, {} differ\n", agreed, differed);
  return differed == 0 ? 0 : 1;
} catch (const std::exception&) {
  return 2;
}
