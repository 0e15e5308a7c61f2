#include "splitting.hpp"

#include "domains.hpp"

namespace gdlz::kif {
namespace {

class Splitter {
 public:
  explicit Splitter(Program& program) : program_(program), domains_(program) {}

  std::vector<Rule> result;

  void split(Rule rule) {
    const std::vector<double> sizes = domains_.sizes(rule);
    while (const std::optional<std::uint32_t> variable = cheapest(rule, sizes)) eliminate(rule, *variable);
    result.push_back(std::move(rule));
  }

 private:
  TermList variables_of(const std::vector<Literal>& literals,
                        const std::function<bool(const Literal&)>& wanted) const {
    TermList numbers;
    for (const Literal& literal : literals) {
      if (wanted(literal)) program_.terms.add_variables(literal.atom, numbers);
    }
    return numbers;
  }

  bool mentions(const Literal& literal, std::uint32_t variable) const {
    return contains(program_.variables_of(literal.atom), variable);
  }

  TermList neighbours(const Rule& rule, std::uint32_t variable) const {
    return variables_of(rule.body, [&](const Literal& literal) { return mentions(literal, variable); });
  }

  std::optional<std::uint32_t> cheapest(const Rule& rule, const std::vector<double>& sizes) const {
    const TermList all = variables_of(rule.body, [](const Literal&) { return true; });
    const TermList in_head = program_.variables_of(rule.head);
    std::optional<std::uint32_t> best;
    double least = 0;
    for (const std::uint32_t variable : all) {
      const TermList group = neighbours(rule, variable);
      if (contains(in_head, variable) || group.size() == all.size()) continue;
      double instances = 1;
      for (const std::uint32_t member : group) instances *= sizes[member];
      if (best && instances >= least) continue;
      best = variable;
      least = instances;
    }
    return best;
  }

  void eliminate(Rule& rule, std::uint32_t variable) {
    const TermList group = neighbours(rule, variable);
    std::vector<Literal> inner;
    std::vector<Literal> outer;
    for (const Literal& literal : rule.body) {
      // A literal over the group's variables alone that asks nothing of the state also goes into the new
      // relation, where it cuts the ground instances without adding a variable.
      const bool narrows = (literal.compares() || literal.is == Literal::Is::Possible ||
                            program_.relations[literal.relation].level == Level::Static) &&
                           std::ranges::all_of(program_.variables_of(literal.atom),
                                               [&](std::uint32_t one) { return contains(group, one); });
      (mentions(literal, variable) || narrows ? inner : outer).push_back(literal);
    }
    for (const Literal& literal : outer) {
      const TermList bound = variables_of(inner, &Literal::binds);
      TermList lent;
      std::ranges::copy_if(program_.variables_of(literal.atom), std::back_inserter(lent),
                           [&](std::uint32_t one) { return contains(group, one) && !contains(bound, one); });
      if (literal.binds() && !lent.empty())
        inner.push_back(define(lent, {{Literal::Is::Possible, literal.atom, literal.relation}}, rule));
    }
    TermList needed = variables_of(outer, [](const Literal&) { return true; });
    program_.terms.add_variables(rule.head, needed);
    TermList shared;
    std::ranges::copy_if(group, std::back_inserter(shared),
                         [&](std::uint32_t one) { return contains(needed, one); });
    outer.push_back(define(shared, std::move(inner), rule));
    rule.body = std::move(outer);
  }

  Literal define(const TermList& variables, std::vector<Literal> body, const Rule& within) {
    const Term head = program_.helper_atom(variables);
    const RelationId relation = program_.relation_of(head);
    program_.relations[relation].level = Level::State;
    program_.relations[relation].is_demand = program_.relations[within.relation].is_demand;
    result.push_back({head, relation, std::move(body), within.variables, within.offset});
    return {Literal::Is::Positive, head, relation, within.offset};
  }

  Program& program_;
  Domains domains_;
};

}  // namespace

std::vector<Rule> split_rules(Program& program, const std::vector<Rule>& rules,
                              const std::function<bool(const Rule&)>& may_split) {
  // Choosing a variable takes time in the square of a rule's length.
  constexpr std::size_t longest = 64;
  Splitter splitter(program);
  for (const Rule& rule : rules)
    may_split(rule) && rule.body.size() <= longest ? splitter.split(rule) : splitter.result.push_back(rule);
  return std::move(splitter.result);
}

}  // namespace gdlz::kif
