#include "program.hpp"

#include <array>

namespace gdlz::kif {

Program::Program(SourcePtr text, Notation notation) : source(std::move(text)), terms(notation) {
  constexpr std::array<std::pair<const char*, std::size_t>, keyword::Count> keywords{{{"true", 1},
                                                                                      {"does", 2},
                                                                                      {"role", 1},
                                                                                      {"init", 1},
                                                                                      {"next", 1},
                                                                                      {"legal", 2},
                                                                                      {"goal", 2},
                                                                                      {"terminal", 0},
                                                                                      {"sees", 2},
                                                                                      {"base", 1},
                                                                                      {"input", 2}}};
  for (const auto& [name, arity] : keywords)
    relation_of(terms.make(terms.constant(name), TermList(arity, wildcard)));
}

RelationId Program::relation_of(Term atom) {
  const auto [entry, added] =
      relation_ids_.try_emplace(terms.outline(atom), static_cast<RelationId>(relations.size()));
  if (added) relations.push_back({entry->first});
  return entry->second;
}

Term Program::helper_atom(const TermList& variables) {
  TermList arguments;
  for (const std::uint32_t number : variables) arguments.push_back(terms.variable(number));
  // No rulesheet can spell a name with ";".
  return terms.make(terms.constant(";" + std::to_string(terms.names().size())), arguments);
}

TermList Program::inputs_of(Term atom, const Builtin& builtin) const {
  TermList inputs = terms.arguments(atom);
  if (!builtin.is_test) inputs.pop_back();
  return inputs;
}

TermList Program::calculated(Term atom, const Builtin& builtin) {
  TermList arguments = terms.arguments(atom);
  TermList atoms = builtin.results(terms, inputs_of(atom, builtin));
  for (Term& result : atoms) {
    if (!builtin.is_test) arguments.back() = result;
    result = terms.make(terms.functor(atom), arguments);
  }
  return atoms;
}

void Program::add(Rule rule) {
  rule.relation = relation_of(rule.head);
  relations[rule.relation].rules.push_back(static_cast<std::uint32_t>(rules.size()));
  rules.push_back(std::move(rule));
}

TermList Program::variables_of(Term term) const {
  TermList numbers;
  terms.add_variables(term, numbers);
  return numbers;
}

bool Program::passes(const Literal& comparison, const Bindings& bindings) {
  bool differs = false;
  for (std::size_t i = 0; i < terms.arity(comparison.atom) && !differs; i += 2) {
    differs = terms.instantiate(terms.argument(comparison.atom, i), bindings) !=
              terms.instantiate(terms.argument(comparison.atom, i + 1), bindings);
  }
  return differs == (comparison.is == Literal::Is::Distinct);
}

}  // namespace gdlz::kif
