#include "gdlz/kernel/circuit/elimination.hpp"

#include <queue>
#include <set>

#include "gdlz/kernel/base/budget.hpp"

namespace gdlz::circuit {

Signals least_solution(Network& network, std::vector<Equation> equations, std::uint64_t& work) {
  std::vector<std::set<std::size_t>> readers(equations.size());
  for (std::size_t unknown = 0; unknown < equations.size(); ++unknown) {
    for (const auto& entry : equations[unknown].conditions) readers[entry.first].insert(unknown);
  }
  // The unknown whose removal adds the fewest conditions goes first.
  const auto cost = [&](std::size_t unknown) {
    return readers[unknown].size() * (1 + equations[unknown].conditions.size());
  };
  using Entry = std::pair<std::size_t, std::size_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  for (std::size_t unknown = 0; unknown < equations.size(); ++unknown) open.emplace(cost(unknown), unknown);
  std::vector<std::size_t> order;
  while (!open.empty()) {
    const auto [estimate, unknown] = open.top();
    open.pop();
    if (cost(unknown) > estimate) {
      open.emplace(cost(unknown), unknown);
      continue;
    }
    if (cost(unknown) > work) throw LimitReached("its recursion is too large");
    work -= cost(unknown);
    order.push_back(unknown);
    const Equation& own = equations[unknown];
    for (const std::size_t reader : readers[unknown]) {
      Equation& theirs = equations[reader];
      const Signal through = theirs.conditions.extract(unknown).mapped();
      const auto add = [&](Signal& to, Signal condition) {
        to = network.any_of({to, network.all_of({through, condition})});
      };
      add(theirs.given, own.given);
      for (const auto& [other, condition] : own.conditions) {
        // Drop the self-reference: in a least solution, x = a | (c & x) is x = a.
        if (other == reader) continue;
        add(theirs.conditions[other], condition);
        readers[other].insert(reader);
      }
    }
    for (const auto& entry : own.conditions) readers[entry.first].erase(unknown);
  }
  Signals solution(equations.size());
  for (auto unknown = order.rbegin(); unknown != order.rend(); ++unknown) {
    Signals cases{equations[*unknown].given};
    for (const auto& [other, condition] : equations[*unknown].conditions)
      cases.push_back(network.all_of({condition, solution[other]}));
    solution[*unknown] = network.any_of(std::move(cases));
  }
  return solution;
}

}  // namespace gdlz::circuit
