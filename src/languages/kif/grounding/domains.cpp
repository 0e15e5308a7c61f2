#include "domains.hpp"

namespace gdlz::kif {

Domains::Domains(const Program& program) : terms_(program.terms) {
  constexpr int rounds = 4;
  for (int round = 0; round < rounds; ++round) {
    for (const Rule& rule : program.rules) {
      if (round == 0 || !rule.body.empty()) flow(rule.head, names_of_variables(rule));
    }
  }
}

std::vector<double> Domains::sizes(const Rule& rule) {
  std::vector<double> all;
  for (const Names* names : names_of_variables(rule))
    all.push_back(names != nullptr ? std::max(2.0, static_cast<double>(names->size())) : 2);
  return all;
}

void Domains::for_each_argument(Term term, const auto& visit) {
  for (std::size_t i = 0; i < terms_.arity(term); ++i) {
    visit(terms_.argument(term, i), names_[{terms_.functor(term), i}]);
    for_each_argument(terms_.argument(term, i), visit);
  }
}

std::vector<const Domains::Names*> Domains::names_of_variables(const Rule& rule) {
  std::vector<const Names*> domains(rule.variables);
  for (const Literal& literal : rule.body) {
    for_each_argument(literal.binds() ? literal.atom : wildcard, [&](Term argument, const Names& names) {
      if (!terms_.is_variable(argument) || names.empty()) return;
      const Names*& own = domains[terms_.number_of(argument)];
      // Too few are known where the names are still flowing in, so the larger set is the safer guess.
      if (own == nullptr || names.size() > own->size()) own = &names;
    });
  }
  return domains;
}

void Domains::flow(Term head, const std::vector<const Names*>& domains) {
  for_each_argument(head, [&](Term argument, Names& names) {
    if (!terms_.is_variable(argument)) {
      names.insert(terms_.functor(argument));
    } else if (const Names* source = domains[terms_.number_of(argument)];
               source != nullptr && source != &names) {
      names.insert(source->begin(), source->end());
    }
  });
}

}  // namespace gdlz::kif
