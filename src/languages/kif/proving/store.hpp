#pragma once

#include <array>

#include "tables.hpp"

namespace gdlz::kif {

// A prover's procedures and their tables. It keeps those of `true` and `does` up to date, as indices over the
// state and the moves.
class Store final : public Callees {
 public:
  explicit Store(Program& program) : program_(program), terms_(program.terms) {}

  Procedure& procedure(RelationId relation, Term shape) override;
  std::optional<double> fanout(RelationId relation, Term shape) override;
  Table& table(Procedure& procedure, Cells inputs) { return procedure.table(inputs, tables_); }
  std::size_t tables() const { return tables_.size(); }

  // Replaces the atoms of `true` or of `does`. The tables that this changes get the time `now`.
  void give(RelationId relation, std::vector<Term> atoms, std::uint64_t now);
  void forget_tables();

 private:
  // Visits the procedures of `true` or `does` that the atom may fit.
  void for_each_reader(RelationId relation, Term atom, const auto& visit);
  Term last_functor(Term atom) const { return terms_.functor(terms_.argument(atom, terms_.arity(atom) - 1)); }
  Table* add_given(Procedure& procedure, Term atom);
  bool has_only_facts(RelationId relation);

  Program& program_;
  Terms& terms_;
  std::unordered_map<Term, Procedure> procedures_;  // by shape
  std::deque<Table> tables_;
  std::unordered_map<Term, double> fanouts_;  // by shape
  std::unordered_map<RelationId, bool> only_facts_;
  // For `true` and `does`: the atoms, sorted, and the procedures by the functor of the fact or move.
  std::array<std::vector<Term>, 2> given_;
  std::array<std::unordered_map<Term, std::vector<Procedure*>>, 2> readers_;
};

}  // namespace gdlz::kif
