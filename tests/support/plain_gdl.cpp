#include "plain_gdl.hpp"

#include <map>

namespace gdlz::test::gdl {
namespace {

using Values = std::map<std::string, Tree>;

Tree filled(const Tree& pattern, const Values& values) {
  if (pattern.is_variable()) return values.at(pattern.name);
  Tree tree{pattern.name};
  for (const Tree& part : pattern.parts) tree.parts.push_back(filled(part, values));
  return tree;
}

bool fits(const Tree& pattern, const Tree& tree, Values& values) {
  if (pattern.is_variable()) return values.try_emplace(pattern.name, tree).first->second == tree;
  bool is_alike = pattern.name == tree.name && pattern.parts.size() == tree.parts.size();
  for (std::size_t i = 0; is_alike && i < tree.parts.size(); ++i)
    is_alike = fits(pattern.parts[i], tree.parts[i], values);
  return is_alike;
}

// The ways to extend the values so that the literal holds.
std::vector<Values> ways_for(const Tree& literal, const Values& values, const std::set<Tree>& atoms) {
  std::vector<Values> ways;
  if (literal.name == "not") {
    if (ways_for(literal.parts[0], values, atoms).empty()) ways.push_back(values);
  } else if (literal.name == "distinct") {
    if (filled(literal.parts[0], values) != filled(literal.parts[1], values)) ways.push_back(values);
  } else if (literal.name == "or") {
    for (const Tree& part : literal.parts) {
      for (Values& way : ways_for(part, values, atoms)) ways.push_back(std::move(way));
    }
  } else {
    for (auto atom = atoms.lower_bound({literal.name}); atom != atoms.end() && atom->name == literal.name;
         ++atom) {
      if (Values way = values; fits(literal, *atom, way)) ways.push_back(std::move(way));
    }
  }
  return ways;
}

void apply(const Rule& rule, std::size_t done, const Values& values, std::set<Tree>& atoms) {
  if (done == rule.body.size()) {
    atoms.insert(filled(rule.head, values));
    return;
  }
  for (const Values& way : ways_for(rule.body[done], values, atoms)) apply(rule, done + 1, way, atoms);
}

}  // namespace

std::string Tree::str() const {
  std::string text = name;
  for (const Tree& part : parts) text += " " + part.str();
  return parts.empty() ? text : "(" + text + ")";
}

std::set<Tree> least_model(const Strata& strata, std::set<Tree> atoms) {
  for (const std::vector<Rule>& rules : strata) {
    std::size_t known = 0;
    do {
      known = atoms.size();
      for (const Rule& rule : rules) apply(rule, 0, {}, atoms);
    } while (atoms.size() != known);
  }
  return atoms;
}

}  // namespace gdlz::test::gdl
