#pragma once

// Section 3 of the paper. GDL is written in our own format, without integer variables or parameters.
// Quantifiers are written out, and each atom becomes cases over the values of the variables that it reads.
// A translation that would be too large is refused with an Error.

#include "gdlz/analysis/search/search_options.hpp"
#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

struct TranslationJob {
  // With a path and no bounds, the path-restricted translation. Otherwise the bounded one, whose
  // bounds are inferred when they are left out.
  std::optional<Interval> bounds;
  const Path* path = nullptr;
  std::size_t stage = 0;
  Expr formula = nullptr;
  bool rule_set = false;  // Σ_GDL in place of the model
  bool literal = false;   // Definition 10's `legal` as printed
  SearchOptions search;
  bool builds_to_count = false;  // the plain way to measure, which the tests compare with the quick one

  bool is_bounded() const { return bounds || path == nullptr; }
};

struct Translation {
  std::string text;
  std::optional<std::string> moves;
  std::optional<std::string> formula;
};

Translation translate_to_gdl(const Model& model, const TranslationJob& job);

// Section 3.3: a game's rules as GDLZ. For a GDL game, X is empty.
std::string write_gdlz(const Model& model);

// A bounded game in KIF, with variables and tables. The bounds are inferred when they are left out.
std::string write_kif(const Model& model, const std::optional<Interval>& bounds, const SearchOptions& search,
                      Diagnostics* warnings = nullptr);

// Section 3.4, for the job's formula if it has one, and else for the rules.
struct Sizes {
  std::size_t written = 0;
  std::size_t gdlz = 0;
  std::size_t gdl = 0;
  Integer gdl_written;
  Integer background;
  Interval bounds;
};
Sizes measure(const Model& model, const TranslationJob& job, Diagnostics& warnings);

}  // namespace gdlz
