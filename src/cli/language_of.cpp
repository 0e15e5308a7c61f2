#include "language_of.hpp"

namespace gdlz::cli {

Language language_of(const Source& source) {
  const std::size_t first = source.text.find_first_not_of(" \t\n\f");
  return first != std::string::npos && (source.text[first] == '(' || source.text[first] == ';') ? Language::Kif : Language::Gdlz;
}

}  // namespace gdlz::cli
