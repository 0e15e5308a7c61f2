#include "records.hpp"

namespace gdlz::trace {

bool Records::next() {
  const std::string& text = source_->text;
  cells_.clear();
  if (at_ >= text.size()) return false;
  ++row_;
  do {
    cells_.push_back(read_cell());
  } while (at_++ < text.size() && text[at_ - 1] == separator_);
  while (!cells_.empty() && cells_.back().text.empty()) cells_.pop_back();
  return true;
}

// Leaves `at_` on the separator or line break after the cell.
Cell Records::read_cell() {
  const std::string_view text = source_->text;
  const auto is_blank = [&](char letter) { return letter == ' ' || (letter == '\t' && separator_ != '\t'); };
  while (at_ < text.size() && is_blank(text[at_])) ++at_;
  const std::size_t start = at_;
  while (text.substr(at_).starts_with('"')) {
    at_ = text.find('"', at_ + 1);
    if (at_++ == std::string_view::npos) throw Error({source_, start}, "this quotation mark is never closed");
  }
  const std::size_t quoted = at_ - start;
  while (at_ < text.size() && text[at_] != separator_ && text[at_] != '\n') ++at_;
  std::string_view cell = text.substr(start, at_ - start);
  const auto trim = [&] {
    while (!cell.empty() && is_blank(cell.back())) cell.remove_suffix(1);
    while (!cell.empty() && is_blank(cell.front())) cell.remove_prefix(1);
  };
  trim();
  if (quoted > 0 && quoted == cell.size()) cell = cell.substr(1, cell.size() - 2);
  trim();
  return {cell, start};
}

}  // namespace gdlz::trace
