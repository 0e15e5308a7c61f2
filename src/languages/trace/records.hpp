#pragma once

#include <vector>

#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz::trace {

// Without its quotes and the blanks around it. A doubled quote is still doubled.
struct Cell {
  std::string_view text;
  std::size_t offset = 0;
};

// The records of a CSV file, by RFC 4180 with any separator. Empty cells at a record's end are left off.
class Records {
 public:
  Records(SourcePtr source, char separator) : source_(std::move(source)), separator_(separator) {}

  // Reads the next record, and is false at the end. Throws Error for a quote that is never closed.
  bool next();
  const std::vector<Cell>& cells() const { return cells_; }
  std::size_t row() const { return row_; }  // from 1, as a spreadsheet counts
  std::size_t end_of_row() const { return at_ - 1; }

 private:
  Cell read_cell();

  SourcePtr source_;
  char separator_;
  std::size_t at_ = 0;
  std::size_t row_ = 0;
  std::vector<Cell> cells_;
};

}  // namespace gdlz::trace
