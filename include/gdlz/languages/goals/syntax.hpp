#pragma once

// The Game Creation DSL (Guy Davidson, 2021 and 2022), with the differences between its dialects removed.

#include <algorithm>
#include <functional>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/rational.hpp"

namespace gdlz::goals {

struct Variable {
  std::string name;
  std::vector<std::string> types;  // any of these
  std::size_t offset = 0;
};
// Places in Goal::variables.
using Variables = std::vector<std::size_t>;

// A condition, a term, a stage of a sequence, a part of the setup or a score.
struct Form {
  enum class Is : std::uint8_t {
    Name,
    Variable,  // `variables` holds it
    Number,
    Function,
    Predicate,
    Comparison,  // of two parts
    And,
    Or,
    Not,
    Exists,
    Forall,
    Conserved,
    Optional,
    Stage,  // `name` says which, and is "then" for a sequence
    Arithmetic,
    Total,
    Count,    // of the preference `reference`, with a Name for each type
    Extreme,  // external-forall-maximize or -minimize
  };

  Is is = Is::Name;
  std::string name;
  std::size_t offset = 0;
  std::vector<Form> parts;
  Variables variables;  // that it binds
  Variables free;
  Rational number;
  std::size_t reference = 0;

  const Form& operator[](std::size_t position) const { return parts[position]; }
  bool has(const std::function<bool(const Form&)>& is_wanted) const;
};

struct Preference {
  std::string name;
  Variables external;
  Variables internal;
  bool is_universal = false;  // its own quantifier is `forall`
  std::size_t block = 0;      // the same for the preferences of one outer `forall`
  Form body;                  // a Stage: then, at-end or always
};

struct Goal {
  std::string name;
  std::string domain;
  Place place;
  std::vector<Variable> variables;
  std::optional<Form> setup;
  std::vector<Preference> preferences;
  std::optional<Form> terminal;
  Form score;
  bool minimizes = false;
  // What keeps it from being scored: errors of syntax, and as warnings its author's slips.
  Diagnostics faults;
  Diagnostics remarks;

  Place place_of(const Form& form) const { return {place.source, form.offset}; }
  void require_sound() const;
};

// Each game of a file, the broken ones too.
std::vector<Goal> read_goals(const SourcePtr& source);

}  // namespace gdlz::goals
