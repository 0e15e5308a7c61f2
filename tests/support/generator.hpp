#pragma once

#include <string>
#include <vector>

#include "gdlz/kernel/base/random.hpp"

namespace gdlz::test {

// Random GDLZ text about games with agents A and B, propositions p and q, variables x and y, and
// actions go(n) and wait.
class Generator {
 public:
  enum class Speaks : std::uint8_t { OfState, OfHeads, OfPaper, OfPaths };

  explicit Generator(std::uint64_t seed) : random(seed) {}

  // It ends within three moves, and everyone always has one. With `bounded`, x and y stay within 0..4.
  std::string game(bool bounded, const std::string& start = "2");
  std::string formula(int depth, Speaks speaks);
  std::string term(int depth);
  const std::string& pick(const std::vector<std::string>& choices) {
    return choices[random.below(choices.size())];
  }

  Random random;
  bool papers_terms_only = false;

 private:
  std::string atom(Speaks speaks);
  std::string quantified(int depth, Speaks speaks);

  std::vector<std::string> indices_;
};

}  // namespace gdlz::test
