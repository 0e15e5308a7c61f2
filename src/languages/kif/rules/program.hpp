#pragma once

#include "builtins.hpp"
#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz::kif {

using RelationId = std::uint32_t;

// Every program numbers these relations alike.
namespace keyword {
enum : std::uint8_t { True, Does, Role, Init, Next, Legal, Goal, Terminal, Sees, Base, Input, Count };
}

struct Literal {
  // Possible binds variables to atoms that may ever hold, and asks nothing of the state. Count and List
  // bind their last argument to the number, or the list, of the values that their relation has there. Such a
  // literal is the last of its rule, after at most one other.
  enum class Is : std::uint8_t { Positive, Possible, Negative, Count, List, Distinct, Same };

  Is is = Is::Positive;
  // For Distinct and Same its arguments are pairs, of which some differ or none does.
  Term atom = wildcard;
  RelationId relation = 0;
  std::size_t offset = 0;

  bool binds() const { return is <= Is::Possible; }
  bool gathers() const { return is == Is::Count || is == Is::List; }
  bool compares() const { return is >= Is::Distinct; }
};

// Without `or`. Each literal that binds nothing comes right after those that bind its variables, and a
// built-in one after those that bind its inputs.
struct Rule {
  Term head = wildcard;
  RelationId relation = 0;
  std::vector<Literal> body;
  std::uint32_t variables = 0;
  std::size_t offset = 0;
};

// What a relation's truth depends on.
enum class Level : std::uint8_t { Static, State, Move };

struct Relation {
  Term outline = wildcard;
  Level level = Level::Static;
  std::vector<std::uint32_t> rules;
  bool is_demand = false;  // its atoms only steer the grounder, and are never true or false
  const Builtin* builtin = nullptr;
};

struct Program {
  Program(SourcePtr text, Notation notation);

  RelationId relation_of(Term atom);
  Term atom(RelationId relation, const TermList& arguments) {
    return terms.make(terms.functor(relations[relation].outline), arguments);
  }
  // An atom of a new relation over these variables.
  Term helper_atom(const TermList& variables);
  bool is_helper(Term atom) const { return terms.name(atom).starts_with(';'); }
  const Builtin* builtin_of(const Literal& literal) const {
    return literal.compares() ? nullptr : relations[literal.relation].builtin;
  }
  // The arguments of a built-in atom from which it is calculated.
  TermList inputs_of(Term atom, const Builtin& builtin) const;
  // The atoms of a built-in relation that have the inputs of this one.
  TermList calculated(Term atom, const Builtin& builtin);
  bool hides_information() const { return !relations[keyword::Sees].rules.empty(); }
  void add(Rule rule);
  TermList variables_of(Term term) const;
  // For a Distinct or Same literal whose variables are bound.
  bool passes(const Literal& comparison, const Bindings& bindings);
  Place place(std::size_t offset) const { return {source, offset}; }

  SourcePtr source;
  Terms terms;
  std::vector<Relation> relations;
  std::vector<Rule> rules;
  std::vector<Term> roles;
  bool calculates = false;  // it has literals that GDL lacks, and so may make numbers that it does not name

 private:
  std::unordered_map<Term, RelationId> relation_ids_;
};

}  // namespace gdlz::kif
