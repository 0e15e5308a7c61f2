#pragma once

#include <map>
#include <string>
#include <unordered_map>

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
  std::optional<std::size_t> recursive;  // its place in Scope::recursive
};

// A define that uses itself, perhaps through others.
struct RecursiveDefine {
  Meaning* meaning;
  std::size_t cycle;               // the same for all that use each other
  std::vector<bool> is_passed_on;  // by parameter: every use within the cycle gives it unchanged
};

struct Scope {
  SourcePtr source;
  std::vector<Syntax> statements;
  std::map<std::string, SourcePtr> settings;
  std::map<std::string, Meaning, std::less<>> names;
  TermLookup* terms = nullptr;
  std::vector<std::string> unknown_params;
  std::vector<RecursiveDefine> recursive;
  std::unordered_map<Expr, Expr> domains;  // of the indices so far
};

bool is_builtin(std::string_view name);

// Fills the signature and the scope's names from its statements.
void declare(Scope& scope, Formulas& formulas, Diagnostics& warnings);
// Fills Scope::recursive from the text of the defines.
void find_recursion(Scope& scope);
// Parses a formula or a term, in which the scope's names hide the operators that are spelt alike.
Syntax parse_within(const Scope& scope, const Signature& signature, const SourcePtr& source);
// Enters the propositions and variables that the text did not declare.
void add_families(Scope& scope, const Signature& signature);
Scope scope_of(const Model& model);

}  // namespace gdlz
