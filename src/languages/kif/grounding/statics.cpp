#include "statics.hpp"

#include "../proving/shapes.hpp"

namespace gdlz::kif {

Statics::Statics(Program& program, Effort& effort) : program_(program), effort_(effort), prover_(program) {
  prover_.meter = [this](std::uint64_t steps) { effort_.spend(steps); };
}

const Table* Statics::listing(RelationId relation) {
  const auto [entry, added] = listings_.try_emplace(relation, nullptr);
  if (!added || program_.relations[relation].builtin != nullptr) return entry->second;
  // Where several relations are endless, finding that out must not use up the effort.
  const std::uint64_t for_rules = failed_listings_ < 2 ? 12'000'000 : 1'000'000;
  const std::uint64_t for_facts = 32 * program_.relations[relation].rules.size();
  try {
    entry->second = &prover_.ask(prover_.procedure_knowing(relation, 0), {}, for_rules + for_facts);
  } catch (const LimitReached&) {
    effort_.check();
    ++failed_listings_;
  }
  return entry->second;
}

MatchTable& Statics::matches(const Literal& literal, std::size_t variables) {
  const auto [entry, added] = matches_.try_emplace(literal.atom, program_.variables_of(literal.atom));
  if (!added) return entry->second;
  // Many literals that differ in a constant must not each go through the whole listing.
  constexpr std::uint32_t few_rows = 1'000;
  Terms& terms = program_.terms;
  Leaves leaves;
  const Table* table = listing(literal.relation);
  if (const Term shape = shape_of(terms, literal.atom, {}, leaves);
      !leaves.inputs.empty() && table->rows > few_rows) {
    table = &prover_.ask(prover_.procedure(literal.relation, shape), cells_of(leaves.inputs));
  } else {
    leaves.outputs = terms.arguments(literal.atom);
  }
  Bindings bindings(variables);
  for (std::uint32_t row = 0; row < table->rows; ++row, bindings.undo(0)) {
    effort_.spend(2);
    if (terms.match_all(leaves.outputs, table->row(row), bindings)) entry->second.add(wildcard, bindings);
  }
  return entry->second;
}

}  // namespace gdlz::kif
