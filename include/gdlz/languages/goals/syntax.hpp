#pragma once

// The Game Creation DSL (Guy Davidson, 2021 and 2022), with the differences between its dialects removed.

#include <algorithm>
#include <functional>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/rational.hpp"
#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz::goals {

struct Variable {
  std::string name;
  std::vector<std::string> types;  // any of these
  std::size_t offset = 0;
};
// Places in Goal::variables.
using Variables = std::vector<std::size_t>;

// How a preference's matches are counted.
enum class Way : std::uint8_t {
  Matches,
  Once,
  OncePerObjects,
  OncePerOuterObjects,
  Measure,
  IncreasingMeasure,
  Overlapping,
  Longest,
  Shortest,
  Total,
  UniquePositions,
  SamePositions,
};

// A condition, a term, a stage of a sequence, a part of the setup or a score.
struct Form {
  enum class Is : std::uint8_t {
    // Terms
    Name,
    Variable,  // `variables` holds it
    Number,
    Function,
    TypeOf,
    Side,
    // Conditions
    Predicate,
    GameStart,
    GameOver,
    SetupObject,
    SameObject,
    SameType,
    Comparison,  // of two parts, by `operation`
    And,
    Or,
    Not,
    Exists,
    Forall,
    // The setup
    Conserved,
    Optional,
    // Bodies of preferences, and stages
    AtEnd,
    Always,
    Then,
    Once,
    OnceMeasure,
    Hold,
    HoldWhile,
    HoldFor,
    HoldToEnd,
    Any,
    InAnyOrder,  // forall-sequence
    // Scores
    Arithmetic,  // by `operation`
    TotalTime,
    TotalScore,
    Count,         // of the preference `reference`, in one `way`, with a Name for each type
    CountMaximal,  // the same, for the outer binding with the most matches
    Extreme,       // over the outer bindings; `operation` is Min or Max
  };

  Is is = Is::Name;
  std::string name;  // as written
  std::size_t offset = 0;
  std::vector<Form> parts;
  Variables variables;  // that it binds
  Variables free;
  Rational number;
  std::size_t reference = 0;
  Kind operation = Kind::Equal;
  Way way = Way::Matches;

  bool counts() const { return is == Is::Count || is == Is::CountMaximal; }
  bool has(Is wanted) const;
  const Form& operator[](std::size_t position) const { return parts[position]; }
  bool has(const std::function<bool(const Form&)>& is_wanted) const;
};

struct Preference {
  std::string name;
  Variables external;
  Variables internal;
  bool is_universal = false;  // its own quantifier is `forall`
  std::size_t block = 0;      // the same for the preferences of one outer `forall`
  Form body;                  // Then, AtEnd or Always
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
  // Whether the score or the terminal condition has such a part.
  bool reckons_with(const std::function<bool(const Form&)>& is_wanted) const;
  // Its conditions, stages, quantified variables and parts of scores, as `size` counts the nodes of a
  // formula.
  std::size_t written_size() const;
};

// Each game of a file, the broken ones too.
std::vector<Goal> read_goals(const SourcePtr& source);

}  // namespace gdlz::goals
