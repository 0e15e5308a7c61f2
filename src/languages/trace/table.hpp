#pragma once

#include <map>
#include <optional>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/integer.hpp"

namespace gdlz::trace {

struct Column {
  std::string name;
  std::vector<Word> values;  // `spilled` for those in `large`
  std::map<std::size_t, Integer> large;
  bool is_truth = true;
  std::optional<Diagnostic> fault;  // its first cell that is no integer; then it has no values
};

struct Table {
  std::vector<Column> columns;
  std::vector<Word> rows;  // the number of each stage's row in the file
};

// Finds the separator and the header. Throws Error if there is no header with rows beneath it.
Table read_table(const SourcePtr& source);
// Whether the text starts with a header and a row of values, with a separator in them.
bool looks_like_a_table(std::string_view text);

}  // namespace gdlz::trace
