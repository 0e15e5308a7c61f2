#pragma once

#include <set>
#include <string>
#include <vector>

// GDL by its definition: each stratum's rules are applied, bottom-up, until they give nothing new.
namespace gdlz::test::gdl {

// A term or a sentence. A variable's name starts with '?'.
struct Tree {
  std::string name;
  std::vector<Tree> parts;

  bool is_variable() const { return name[0] == '?'; }
  std::string str() const;
  bool operator==(const Tree& other) const { return name == other.name && parts == other.parts; }
  bool operator<(const Tree& other) const {
    return name != other.name ? name < other.name : parts < other.parts;
  }
};

// Each test comes after the literals that bind its variables.
struct Rule {
  Tree head;
  std::vector<Tree> body;
};

// A rule negates only what earlier strata give.
using Strata = std::vector<std::vector<Rule>>;

std::set<Tree> least_model(const Strata& strata, std::set<Tree> atoms);

}  // namespace gdlz::test::gdl
