#pragma once

#include <map>

#include "gdlz/model/model.hpp"

namespace gdlz {

struct Scope;

// A model, and the names that formulas about it may use.
class Game {
 public:
  // For a model of any language: the names are those of its signature.
  explicit Game(std::shared_ptr<const Model> model, Diagnostics warnings = {});
  Game(std::shared_ptr<const Model> model, std::shared_ptr<Scope> scope, Diagnostics warnings);

  const Model& model() const { return *model_; }
  const std::shared_ptr<const Model>& shared_model() const { return model_; }
  // Those met since the last call, in loading the game and in reading formulas.
  Diagnostics take_warnings() { return std::exchange(warnings_, {}); }

  // Each param's value: a constant, or Members for a list.
  std::map<std::string, Expr> params() const;

  // As written: Simplifier prepares it for evaluation.
  Expr read_formula(const SourcePtr& source);
  Expr read_term(const SourcePtr& source);

 private:
  Expr read(const SourcePtr& source, Sort sort);

  std::shared_ptr<const Model> model_;
  std::shared_ptr<Scope> scope_;
  Diagnostics warnings_;
};

// How compiled rules run. Each gives the same answers.
enum class Backend : std::uint8_t { Native, Bytecode, Exact };

struct RulesOptions {
  std::map<std::string, std::string> settings;  // values for params, as GDLZ text
  Backend backend = Backend::Native;            // Bytecode serves where native code cannot be made
};

// Throws Error with the faults of all statements.
Game load_rules(const SourcePtr& source, const RulesOptions& options = {});

}  // namespace gdlz
