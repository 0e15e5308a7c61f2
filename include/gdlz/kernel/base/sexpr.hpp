#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "gdlz/kernel/base/source.hpp"

namespace gdlz {

// An atom or a bracketed list. Its text lies in the source.
struct SExpr {
  std::string_view text;
  std::size_t offset = 0;
  std::vector<SExpr> items;

  bool is_list() const { return text.starts_with('('); }
  const SExpr& operator[](std::size_t position) const { return items[position]; }
  // In lower case: an atom's text, or that of the atom with which a list starts. Otherwise empty.
  std::string word() const;
};

// Reads `part`, which lies in the source. ";" starts a comment. Throws Error for brackets that do not match.
std::vector<SExpr> read_sexprs(const SourcePtr& source, std::string_view part);
inline std::vector<SExpr> read_sexprs(const SourcePtr& source) { return read_sexprs(source, source->text); }

std::string lower_case(std::string_view text);

}  // namespace gdlz
