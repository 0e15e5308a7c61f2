#include "table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <utility>

#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/base/sexpr.hpp"
#include "records.hpp"

namespace gdlz::trace {

namespace {

// 1.2E+03. From 10^11 on, spreadsheets round to this form, so the digits cannot be trusted.
std::optional<Integer> scientific(std::string cell) {
  constexpr double least_rounded = 1e11;
  constexpr std::size_t longest = 18;
  std::ranges::replace(cell, ',', '.');
  double number = 0;
  const auto [end, fault] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  if (fault != std::errc() || end != cell.data() + cell.size() || cell.size() > longest) return {};
  return std::abs(number) < least_rounded && number == std::trunc(number)
             ? std::optional<Integer>(static_cast<Word>(number))
             : std::nullopt;
}

// Spreadsheets also write 5 as 5.0 or 5,00. But 5.000 is five thousand in some countries.
std::optional<Integer> value_of(std::string_view cell) {
  Word word = 0;
  const auto [end, fault] = std::from_chars(cell.data(), cell.data() + cell.size(), word);
  if (fault == std::errc() && end == cell.data() + cell.size()) return word;
  if (cell.empty() || cell.size() > limits::integer_bits / 4) return {};
  if (std::isalpha(static_cast<unsigned char>(cell[0])) != 0) {
    const std::string truth = cell.size() <= std::strlen("false") ? lower_case(cell) : "";
    if (truth == "true" || truth == "yes") return 1;
    return truth == "false" || truth == "no" ? std::optional<Integer>(0) : std::nullopt;
  }
  if (cell.find_first_of("eE") != std::string_view::npos) return scientific(std::string(cell));
  const std::size_t point = std::min(cell.find_first_of(".,"), cell.size());
  const bool is_whole =
      cell.find_first_not_of('0', point + 1) == std::string_view::npos && cell.size() != point + 4;
  return is_whole ? Integer::parse(cell.substr(0, point)) : std::nullopt;
}

// Integers, and also 2.5: a row with such a cell is no header.
bool is_data(const Cell& cell) {
  return value_of(cell.text) || (cell.text.find_first_not_of("0123456789+-.,") == std::string_view::npos &&
                                 cell.text.find_first_of("0123456789") != std::string_view::npos);
}

struct Header {
  char separator = ',';
  std::size_t row = 0;  // 0 if there is none
  std::size_t width = 0;
};

// The header is a row of text, as wide as the first row of data beneath it. Titles are narrower, or are set
// off by an empty row.
Header header_with(const SourcePtr& source, char separator) {
  constexpr std::size_t furthest = 1000;
  std::vector<Header> texts;  // since the last row of data
  std::size_t last_block = 0;
  bool follows_a_gap = false;
  Header best;
  for (Records records(source, separator); records.row() < furthest && records.next();) {
    const std::vector<Cell>& cells = records.cells();
    if (cells.empty()) {
      follows_a_gap = true;
    } else if (std::ranges::none_of(cells, is_data)) {
      if (std::exchange(follows_a_gap, false)) last_block = texts.size();
      texts.push_back({separator, records.row(), cells.size()});
    } else if (!texts.empty()) {
      const auto widest =
          std::max_element(texts.begin() + static_cast<std::ptrdiff_t>(last_block), texts.end(),
                           [](const Header& a, const Header& b) { return a.width < b.width; });
      const Header found = widest->width == 1 ? texts.back() : *widest;
      if (found.width >= cells.size()) return found;
      if (found.width > best.width) best = found;
      texts.clear();
      last_block = 0;
    }
  }
  return best;
}

Header header_of(const SourcePtr& source) {
  Header best;
  std::exception_ptr fault;
  for (const char separator : {'\t', ';', ',', '|'}) {
    try {
      if (const Header found = header_with(source, separator);
          found.width > best.width || (found.width == 1 && best.width == 1 && separator == ','))
        best = found;
    } catch (const Error&) {
      fault = std::current_exception();  // with another separator, the quote may be mere text
    }
  }
  if (best.width < 2 && fault) std::rethrow_exception(fault);
  return best;
}

std::string name_in(const Cell& cell) {
  std::string name;
  for (std::size_t i = 0; i < cell.text.size(); i += cell.text.substr(i).starts_with("\"\"") ? 2 : 1)
    name += cell.text[i] == '\n' ? ' ' : cell.text[i];
  return name;
}

class TableReader {
 public:
  TableReader(SourcePtr source, const Header& header)
      : source_(std::move(source)), records_(source_, header.separator) {
    while (records_.row() < header.row) records_.next();
    if (header.width > limits::variables)
      throw Error({source_, 0}, fmt::format("this is past the limit of {} columns", limits::variables));
    std::map<std::string, std::size_t> numbers;
    for (const Cell& cell : records_.cells()) {
      const std::string name = name_in(cell);
      table_.columns.push_back({name});
      if (const auto [first, is_new] = numbers.try_emplace(name, table_.columns.size() - 1); !is_new) {
        table_.columns.back().fault = table_.columns[first->second].fault = Diagnostic{
            Severity::Error, {source_, cell.offset}, fmt::format("two columns are called '{}'", name), ""};
      }
    }
  }

  Table run() {
    while (records_.next()) {
      const std::vector<Cell>& cells = records_.cells();
      if (cells.empty()) continue;
      if (cells.size() > table_.columns.size()) {
        throw Error({source_, cells[table_.columns.size()].offset},
                    fmt::format("row {} has {}, but the header has {}", records_.row(),
                                counted(cells.size(), "cell"), table_.columns.size()),
                    "a cell that holds the separator needs quotation marks");
      }
      for (std::size_t i = 0; i < table_.columns.size(); ++i)
        add(i, i < cells.size() ? cells[i] : Cell{{}, records_.end_of_row()});
      table_.rows.push_back(static_cast<Word>(records_.row()));
    }
    std::erase_if(table_.columns, [](const Column& column) { return column.name.empty(); });
    return std::move(table_);
  }

 private:
  void add(std::size_t number, const Cell& cell) {
    Column& column = table_.columns[number];
    if (column.fault) return;
    if (const std::optional<Integer> value = value_of(cell.text)) {
      if (!value->is_word()) column.large[column.values.size()] = *value;
      column.values.push_back(value->is_word() ? value->word() : spilled);
      column.is_truth = column.is_truth && (*value == 0 || *value == 1);
      return;
    }
    const std::string what =
        cell.text.empty() ? "is empty" : fmt::format("holds '{:.40}', which is no integer", cell.text);
    column.values = {};
    column.fault = Diagnostic{
        Severity::Error,
        {source_, cell.offset},
        fmt::format("row {}, column {} ('{}') {}", records_.row(), number + 1, column.name, what),
        "a column that a formula reads has integers without separators of thousands, or true and false"};
  }

  SourcePtr source_;
  Records records_;
  Table table_;
};

}  // namespace

Table read_table(const SourcePtr& source) {
  const Header header = header_of(source);
  if (header.row == 0)
    throw Error({source, 0}, "a log needs a header, and rows of values beneath it",
                "the header names the columns, and no name is a number");
  return TableReader(source, header).run();
}

bool looks_like_a_table(std::string_view text) {
  const std::string_view header = text.substr(0, text.find('\n'));
  if (header.find_first_of("(){}=#") != std::string_view::npos || header.ends_with(';') ||
      header.size() == text.size())
    return false;
  const std::string_view row =
      text.substr(header.size() + 1, text.find('\n', header.size() + 1) - header.size() - 1);
  return std::ranges::any_of(std::string_view(",;\t"), [&](char separator) {
    const std::vector<std::string> cells = split(row, separator);
    return cells.size() > 1 && cells.size() == split(header, separator).size() &&
           std::ranges::any_of(cells, [](const std::string& cell) { return is_data({cell}); });
  });
}

}  // namespace gdlz::trace
