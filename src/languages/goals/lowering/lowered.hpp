#pragma once

#include "pattern.hpp"

// A goal in the kernel's terms. Scoring a trace (judging/), the rules of a game played for it (rules/) and
// the formulas that `lower` prints all start from this.
namespace gdlz::goals {

// The object of an outer variable that a preference does not mention.
inline constexpr Object nothing = ~Object{0};

struct LoweredPreference {
  Scope scope;        // the outer variables that it mentions, and then its own
  std::size_t outer;  // how many of those are outer
  // Under its own `forall`, it has one match for each round in which every binding has one.
  bool has_rounds;
  bool is_at_end;
  Pattern pattern;
};

// Connectives stop at the first part that decides, and that tells which statements get to remember.
struct SetupPart {
  Form::Is is;
  std::size_t offset;
  Expr condition = nullptr;  // of a statement
  Scope scope;               // that a quantifier binds, or on which a statement depends
  bool locks = false;        // a `game-conserved` that keeps to the objects that first satisfied it
  std::vector<SetupPart> parts;
};

class Lowered {
 public:
  Lowered(const Goal& of, World& in, bool names_types = false);

  const Goal& goal;
  World& world;
  Conditions conditions;
  std::optional<SetupPart> setup;
  std::vector<LoweredPreference> preferences;
  std::unordered_map<const Form*, Objects> types;  // that a count names

  Objects objects_of(const Variables& variables, const Bindings& bindings) const;
  // Those of all its outer variables, and then those of its own.
  Objects objects_of(std::size_t preference, const Bindings& bindings) const;
  // Whether the score or the terminal condition counts a preference in one of these ways.
  bool is_counted(std::size_t preference, std::initializer_list<Way> ways) const;

 private:
  SetupPart lowered_setup(const Form& form, bool under_forall);
  LoweredPreference lowered(const Preference& preference);
};

}  // namespace gdlz::goals
