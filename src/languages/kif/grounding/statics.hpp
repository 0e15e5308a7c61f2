#pragma once

#include "../proving/prover.hpp"
#include "effort.hpp"
#include "match_table.hpp"

namespace gdlz::kif {

// What the grounder knows of the relations that never change. It lists each if it can, and else asks the
// prover with the arguments that a rule has bound.
class Statics {
 public:
  Statics(Program& program, Effort& effort);

  Prover& prover() { return prover_; }
  bool can_list(RelationId relation) { return listing(relation) != nullptr; }
  // For a literal whose relation it can list.
  MatchTable& matches(const Literal& literal, std::size_t variables);

 private:
  const Table* listing(RelationId relation);

  Program& program_;
  Effort& effort_;
  Prover prover_;
  std::size_t failed_listings_ = 0;
  std::unordered_map<RelationId, const Table*> listings_;
  std::unordered_map<Term, MatchTable> matches_;  // by the literal's atom
};

}  // namespace gdlz::kif
