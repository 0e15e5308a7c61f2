#include "gdlz/languages/trees/spec.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace gdlz::trees {
namespace {

std::vector<std::string> factors_of(const Product& atoms) {
  std::vector<std::string> factors;
  for (const Atom& atom : atoms)
    factors.push_back(atom.copies == 1 ? atom.str() : fmt::format("{}^{}", atom.str(), atom.copies));
  return factors.empty() ? std::vector<std::string>{"1"} : factors;
}

std::string nested(const std::vector<std::string>& parts, std::string_view sign) {
  std::string text;
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) text += fmt::format("({} {} ", parts[i], sign);
  return text + parts.back() + std::string(parts.size() - 1, ')');
}

}  // namespace

std::string Atom::str() const {
  return arguments.empty() ? name : fmt::format("{}({})", name, fmt::join(arguments, ", "));
}

std::string Node::label() const {
  switch (is) {
    case Is::Call: return atoms[0].str();
    case Is::Condition: return fmt::format("?{}", fmt::join(factors_of(atoms), " * "));
    case Is::Seq: return "Seq";
    case Is::Sel: return "Sel";
    case Is::Repeat: return "Repeat";
    default: return "Par";
  }
}

std::string Type::str() const {
  if (is == Is::Top) return "top";
  std::vector<std::string> sides;
  if (is != Is::With) sides.push_back(nested(factors_of(atoms), "*"));
  for (const TypePtr& part : parts) sides.push_back(part->str());
  if (is == Is::With) return nested(sides, "&");
  return nested(sides, is == Is::Implies ? "-o" : "*");
}

}  // namespace gdlz::trees
