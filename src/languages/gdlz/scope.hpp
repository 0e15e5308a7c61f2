#pragma once

#include <map>
#include <string>

#include "gdlz/kernel/model/model.hpp"
#include "syntax.hpp"

namespace gdlz {

// What a declared name stands for.
struct Meaning {
  enum class Is : std::uint8_t { Name, Param, Set, Props, Vars, Define };

  Is is = Is::Name;
  Place place;                        // of its declaration
  const Syntax* statement = nullptr;  // of a param, set or define
  Expr value = nullptr;               // of a name, and of a param or set once it is known
  std::optional<std::size_t> family;
  bool busy = false;  // while its own text is being resolved
  std::map<Exprs, Expr> expansions;
};

struct Scope {
  SourcePtr source;
  std::vector<Syntax> statements;
  std::map<std::string, SourcePtr> settings;
  std::map<std::string, Meaning, std::less<>> names;
  TermLookup* terms = nullptr;
  std::vector<std::string> unknown_params;
};

bool is_builtin(std::string_view name);

// Fills the signature and the scope's names from its statements.
void declare(Scope& scope, Formulas& formulas, Diagnostics& warnings);
Scope scope_of(const Model& model);

}  // namespace gdlz
