#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "gdlz/kernel/logic/formula.hpp"

namespace gdlz {

// Each form's comment gives its parts.
enum class Form : std::uint8_t {
  Number,
  Name,
  Operator,    // what it joins; `kind` says which it is, and `text` how it was spelt
  Comparison,  // terms with a Sign between each two
  Sign,        // none; `kind` is the comparison, or Members for `in`
  Call,        // Name, arguments
  Subscript,   // Name, the subscripts of all its brackets
  Action,      // Name, agent, arguments
  List,        // terms
  Binder,      // Names, domain
  Quantifier,  // Binders, formula; `kind` is Forall or Exists
  Fold,        // Name, Binders, term
  // Statements
  Game,     // Name
  Param,    // Name, value
  Agents,   // Names
  Chance,   // Names
  Set,      // Name, domain
  Props,    // Names and Calls
  Vars,     // Names and Subscripts
  Actions,  // Names and Calls
  Define,   // Name or Call, body
  Claim,    // formula
  Rule,     // formula
};

// GDLZ text as a tree, before its names mean anything. `text` lies in the source.
struct Syntax {
  Form form = Form::Name;
  Kind kind = Kind::True;
  std::uint32_t depth = 1;
  std::size_t offset = 0;
  std::string_view text;
  std::vector<Syntax> parts;

  const Syntax& operator[](std::size_t position) const { return parts[position]; }
  std::span<const Syntax> from(std::size_t position) const { return std::span(parts).subspan(position); }
  // The Name of a declaration that may or may not have arguments.
  const Syntax& head() const { return form == Form::Name ? *this : parts.front(); }
};

std::vector<Syntax> parse_statements(const SourcePtr& source);
// A word that the game declares is read as a name, though it might be an operator, as `F` and `if` are.
using IsDeclared = std::function<bool(std::string_view)>;
Syntax parse_expression(const SourcePtr& source, const IsDeclared& is_declared);

}  // namespace gdlz
