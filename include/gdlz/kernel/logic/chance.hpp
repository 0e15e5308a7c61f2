#pragma once

// The kernel counts chance among the agents, since it moves as they do. To users it is no agent.

#include <functional>

#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

// The agents proper, who choose their actions and have rewards.
std::vector<Agent> agents_but_chance(const Signature& signature);

// Of a list with an item for each who moves, the items of the agents proper.
template <class Item>
std::vector<Item> without_chance(const Signature& signature, const std::vector<Item>& items) {
  std::vector<Item> kept;
  for (const Agent agent : agents_but_chance(signature)) kept.push_back(items[agent]);
  return kept;
}

// Who has a place in the lists that programs read, such as `rewards`. In KIF every role has, `random` too.
std::vector<Agent> listed_agents(const Signature& signature);

// Of a list with an item for each who moves, the items of those.
template <class Item>
std::vector<Item> as_listed(const Signature& signature, const std::vector<Item>& items) {
  std::vector<Item> kept;
  for (const Agent agent : listed_agents(signature)) kept.push_back(items[agent]);
  return kept;
}

// Whether a term can name chance. `domain_of` gives an index's domain, or null if that is not known.
bool may_name_chance(const Signature& signature, Expr term, const std::function<Expr(Expr)>& domain_of);

}  // namespace gdlz
