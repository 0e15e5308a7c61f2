#include "random_graph.hpp"

#include <fmt/format.h>

#include <array>

#include "gdlz/kernel/base/random.hpp"

namespace gdlz::test {

std::string random_graph_game(std::uint64_t seed) {
  Random random(seed);
  const auto one_in = [&](std::uint64_t cases) { return random.below(cases) == 0; };
  const bool has_cycles = one_in(2);
  const bool is_simultaneous = one_in(3);
  const bool may_stick = one_in(6);
  const bool has_scores = one_in(2);
  const std::uint64_t places = 8 + random.below(20);
  std::string rules = fmt::format(
      "param scale = {}; agents A, B; vars x; actions go(n); define place := x / scale; initial <-> x = 0;\n",
      std::array{"1", "-7", "10^15", "10^30"}.at(random.below(4)));
  for (std::uint64_t at = 0; at < places; ++at) {
    if (at + 1 == places || (at > 2 && one_in(6))) {
      rules += fmt::format("place = {0} -> terminal; place = {0} -> wins({1});\n", at, one_in(2) ? "A" : "B");
      if (has_scores) rules += fmt::format("place = {} -> reward(A) = {};\n", at, 20 * random.below(6));
      continue;
    }
    std::array<std::uint64_t, 2> choices{1 + random.below(3), 1 + random.below(3)};
    if (!is_simultaneous) choices.at(random.below(2)) = 1;
    if (may_stick && at > 0 && one_in(8)) choices[1] = 0;
    rules += fmt::format(
        "forall n in 1..{1}: place = {0} -> legal(go^A(n)); forall n in 1..{2}: place = {0} -> "
        "legal(go^B(n));\n",
        at, choices[0], choices[1]);
    for (std::uint64_t move = 0; move < choices[0] * choices[1]; ++move) {
      const std::uint64_t ahead = at + 1 + random.below(std::min<std::uint64_t>(4, places - at - 1));
      rules += fmt::format(
          "place = {} & does(go^A({})) & does(go^B({})) -> x' = {} * scale;\n", at, 1 + move % choices[0],
          1 + move / choices[0],
          has_cycles && one_in(3) ? at - random.below(std::min<std::uint64_t>(at, 3) + 1) : ahead);
    }
  }
  return rules;
}

std::string random_graph_formula(std::uint64_t seed) {
  constexpr std::array forms{
      "place != {0}",
      "place = {0} -> eventually wins(A)",
      "place = {0} -> next always place != {1}",
      "place < {0} -> (place != {1} until terminal)",
      "(eventually place = {0}) -> eventually (place > {1} & next place >= {0})",
      "does(go^A(2)) & place = {0} -> !(eventually does(go^B(3))) | eventually place > {1}"};
  Random random(seed);
  const std::uint64_t first = random.below(14);
  const std::uint64_t second = random.below(14);
  return fmt::format(fmt::runtime(forms.at(random.below(forms.size()))), first, second);
}

}  // namespace gdlz::test
