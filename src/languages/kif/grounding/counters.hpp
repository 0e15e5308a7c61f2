#pragma once

#include <map>

#include "grounder.hpp"
#include "statics.hpp"

namespace gdlz::kif {

// Grounds the rules that count. Each has a guard that binds the arguments of its group, unless there are
// none, and then a Count literal. A group with n possible members may have any count up to n.
class Counters {
 public:
  Counters(Program& program, Statics& statics, GroundRules& ground, Effort& effort)
      : program_(program), terms_(program.terms), statics_(statics), ground_(ground), effort_(effort) {}

  // Throws LimitReached for a rule that lists, since its lists are too many.
  void add(const Rule& rule);
  // Visits the heads that the atoms known so far allow.
  void offer(const std::function<void(RelationId, Term)>& derive);
  // Adds their instances, once all atoms are known.
  void finish();

 private:
  struct Group {
    TermList members;
    bool is_static = false;
    std::map<Term, std::size_t> heads;  // each with its count
  };

  std::vector<Term> atoms_of(RelationId relation);
  Term group_of(Term member);
  void define(const Group& group);

  Program& program_;
  Terms& terms_;
  Statics& statics_;
  GroundRules& ground_;
  Effort& effort_;
  std::vector<const Rule*> rules_;
  std::map<Term, Group> groups_;  // by a member with the wildcard as its last argument
};

}  // namespace gdlz::kif
