#include "gdlz/kernel/logic/chance.hpp"

#include <algorithm>
#include <numeric>

namespace gdlz {

std::vector<Agent> agents_but_chance(const Signature& signature) {
  std::vector<Agent> agents;
  for (Agent agent = 0; agent < signature.agents; ++agent) {
    if (!signature.chance.contains(agent)) agents.push_back(agent);
  }
  return agents;
}

std::vector<Agent> listed_agents(const Signature& signature) {
  if (signature.has_plain_names) return agents_but_chance(signature);
  std::vector<Agent> roles(signature.agents);
  std::iota(roles.begin(), roles.end(), 0);
  return roles;
}

bool may_name_chance(const Signature& signature, Expr term, const std::function<Expr(Expr)>& domain_of) {
  if (signature.chance.empty() || term == nullptr) return false;
  if (term->is(Kind::Name)) return signature.chance.contains(term->value.to_size());
  if (term->is(Kind::Index)) return may_name_chance(signature, domain_of(term), domain_of);
  return term->sort != Sort::Formula && std::ranges::any_of(term->operands, [&](Expr part) {
           return may_name_chance(signature, part, domain_of);
         });
}

}  // namespace gdlz
