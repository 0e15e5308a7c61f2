#pragma once

#include <map>
#include <set>

#include "../rules/program.hpp"

namespace gdlz::kif {

// Estimates how many values a variable takes, by letting names flow from bodies to heads.
class Domains {
 public:
  explicit Domains(const Program& program);

  // By variable.
  std::vector<double> sizes(const Rule& rule);

 private:
  using Names = std::set<Term>;

  void for_each_argument(Term term, const auto& visit);
  std::vector<const Names*> names_of_variables(const Rule& rule);
  void flow(Term head, const std::vector<const Names*>& domains);

  const Terms& terms_;
  std::map<std::pair<Term, std::size_t>, Names> names_;  // by functor and position
};

}  // namespace gdlz::kif
