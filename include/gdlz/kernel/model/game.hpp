#pragma once

#include <functional>
#include <map>

#include "gdlz/kernel/logic/rule_set.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz {

// Values for params, by name, as text in the game's language.
using Settings = std::map<std::string, std::string>;
// Each param's value: a constant, or Members for a list.
using Params = std::map<std::string, Expr>;
// Reads a formula or a term about one game, as written: Simplifier prepares it for evaluation.
using QueryReader = std::function<Expr(const SourcePtr& text, Sort sort, Diagnostics& warnings)>;

// A loaded game: its model, its params, and the means to read questions about it.
class Game {
 public:
  explicit Game(std::shared_ptr<const Model> model, QueryReader reader = {}, Params params = {},
                Diagnostics warnings = {})
      : model_(std::move(model)),
        reader_(std::move(reader)),
        params_(std::move(params)),
        warnings_(std::move(warnings)) {}

  const Model& model() const { return *model_; }
  const std::shared_ptr<const Model>& shared_model() const { return model_; }
  const Params& params() const { return params_; }
  // The warnings since the last call, from loading the game and from reading formulas.
  Diagnostics take_warnings() { return std::exchange(warnings_, {}); }

  bool reads_queries() const { return reader_ != nullptr; }
  Expr read_formula(const SourcePtr& source) { return reader_(source, Sort::Formula, warnings_); }
  Expr read_term(const SourcePtr& source) { return reader_(source, Sort::Number, warnings_); }

 private:
  std::shared_ptr<const Model> model_;
  QueryReader reader_;
  Params params_;
  Diagnostics warnings_;
};

// A rule set in which some params are unknowns, so that it stands for many games and is no model.
struct SymbolicRules {
  // A list keeps its length.
  struct Param {
    std::string name;
    bool is_list;
    Exprs unknowns;  // indices that nothing binds
  };

  std::shared_ptr<Formulas> formulas;
  RuleSet rules;
  std::vector<Param> params;
  QueryReader reader;
  Diagnostics warnings;

  Expr read(const SourcePtr& source, Sort sort) { return reader(source, sort, warnings); }
};

// The games that one text gives for all values of its params.
struct GameFamily {
  std::function<Game(const Settings& settings)> member;
  std::function<SymbolicRules(const std::vector<std::string>& unknown_params)> symbolic;
};

}  // namespace gdlz
