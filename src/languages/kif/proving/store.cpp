#include "store.hpp"

#include "shapes.hpp"

namespace gdlz::kif {

Procedure& Store::procedure(RelationId relation, Term shape) {
  const auto [entry, added] = procedures_.try_emplace(shape);
  Procedure& procedure = entry->second;
  if (!added) return procedure;
  Leaves leaves;
  take_apart(terms_, shape, shape, leaves);
  procedure.relation = relation;
  procedure.level = program_.relations[relation].level;
  procedure.shape = shape;
  procedure.inputs = leaves.inputs.size();
  procedure.stride = procedure.outputs = leaves.outputs.size();
  if (relation <= keyword::Does) {
    ++procedure.stride;
    readers_[relation][last_functor(shape)].push_back(&procedure);
    for (const Term atom : given_[relation]) add_given(procedure, atom);
  }
  return procedure;
}

bool Store::has_only_facts(RelationId relation) {
  const auto [entry, added] = only_facts_.try_emplace(relation);
  if (added) {
    entry->second = std::ranges::all_of(program_.relations[relation].rules, [&](std::uint32_t rule) {
      return program_.rules[rule].body.empty();
    });
  }
  return entry->second;
}

// The mean over the calls that have an answer. For `true`, the present state stands for all.
std::optional<double> Store::fanout(RelationId relation, Term shape) {
  // Most rules about a move are for another move than the one made.
  if (relation == keyword::Does) return 0.25;
  if (relation != keyword::True &&
      (!has_only_facts(relation) || program_.relations[relation].builtin != nullptr))
    return {};
  const auto [entry, added] = fanouts_.try_emplace(shape, 1);
  if (!added) return entry->second;
  std::vector<std::uint32_t> calls;
  const auto count = [&](Term atom) {
    if (Leaves leaves; take_apart(terms_, atom, shape, leaves))
      calls.push_back(hash_of(0, cells_of(leaves.inputs)));
  };
  if (relation == keyword::True) std::ranges::for_each(given_[relation], count);
  for (const std::uint32_t rule : program_.relations[relation].rules) count(program_.rules[rule].head);
  std::ranges::sort(calls);
  const auto distinct = static_cast<double>(std::ranges::unique(calls).begin() - calls.begin());
  // A kind of fact that this state lacks may be plentiful in the next.
  constexpr double unseen = 4;
  return entry->second = calls.empty() ? unseen : static_cast<double>(calls.size()) / distinct;
}

Table* Store::add_given(Procedure& procedure, Term atom) {
  Leaves leaves;
  if (!take_apart(terms_, atom, procedure.shape, leaves)) return nullptr;
  Table& found = table(procedure, cells_of(leaves.inputs));
  for (const Term output : leaves.outputs) found.cells.push_back(output);
  found.cells.push_back(atom);
  ++found.rows;
  return &found;
}

void Store::for_each_reader(RelationId relation, Term atom, const auto& visit) {
  for (const Term functor : {last_functor(atom), wildcard}) {
    if (const auto found = readers_[relation].find(functor); found != readers_[relation].end()) {
      for (Procedure* procedure : found->second) visit(*procedure);
    }
  }
}

void Store::give(RelationId relation, std::vector<Term> atoms, std::uint64_t now) {
  std::ranges::sort(atoms);
  TermList gone;
  TermList come;
  std::ranges::set_difference(given_[relation], atoms, std::back_inserter(gone));
  std::ranges::set_difference(atoms, given_[relation], std::back_inserter(come));
  given_[relation] = std::move(atoms);
  for (const Term atom : gone) {
    for_each_reader(relation, atom, [&](Procedure& procedure) {
      Leaves leaves;
      if (!take_apart(terms_, atom, procedure.shape, leaves)) return;
      Table& old = table(procedure, cells_of(leaves.inputs));
      // One pass removes all that the table loses.
      if (std::exchange(old.changed_at, now) == now) return;
      for (std::uint32_t row = old.rows; row-- > 0;) {
        if (!std::ranges::binary_search(gone, old.row(row)[procedure.outputs])) continue;
        const std::size_t last = old.cells.size() - procedure.stride;
        for (std::size_t i = 0; i < procedure.stride; ++i)
          old.cells[procedure.inputs + row * procedure.stride + i] = old.cells[last + i];
        old.cells.resize(last);
        --old.rows;
      }
    });
  }
  for (const Term atom : come) {
    for_each_reader(relation, atom, [&](Procedure& procedure) {
      if (Table* grown = add_given(procedure, atom)) grown->changed_at = now;
    });
  }
}

void Store::forget_tables() {
  tables_.clear();
  for (auto& entry : procedures_) entry.second.forget_tables();
  for (const RelationId relation : {keyword::True, keyword::Does}) {
    for (const Term atom : given_[relation])
      for_each_reader(relation, atom, [&](Procedure& procedure) { add_given(procedure, atom); });
  }
}

}  // namespace gdlz::kif
