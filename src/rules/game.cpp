#include "gdlz/rules/game.hpp"

#include "classification.hpp"
#include "gdlz/logic/simplifier.hpp"
#include "gdlz/rules/symbolic.hpp"
#include "resolver.hpp"
#include "rule_model.hpp"

namespace gdlz {
namespace {

constexpr std::size_t most_errors = 20;

std::shared_ptr<Scope> parsed(const SourcePtr& source, const RulesOptions& options) {
  auto scope = std::make_shared<Scope>(Scope{source, parse_statements(source)});
  for (const auto& [name, text] : options.settings)
    scope->settings[name] = make_source("--set " + name, text);
  return scope;
}

RuleSet read_rules(Scope& scope, Formulas& formulas, Diagnostics& warnings) {
  declare(scope, formulas, warnings);
  RuleSet rules;
  Diagnostics errors;
  const auto for_each = [&](Form form, const auto& read) {
    for (const Syntax& statement : scope.statements) {
      if (statement.form != form || errors.size() >= most_errors) continue;
      try {
        Resolver resolver(scope, formulas, scope.source, warnings);
        read(resolver, statement, Place{scope.source, statement.offset});
      } catch (const Error& error) {
        const auto is_same = [&](const Diagnostic& known) {
          return known.place.offset == error.diagnostics()[0].place.offset;
        };
        if (std::ranges::none_of(errors, is_same))
          std::ranges::copy(error.diagnostics(), std::back_inserter(errors));
      }
    }
  };
  for_each(Form::Rule, [&](Resolver& resolver, const Syntax& statement, const Place& place) {
    add_rule(rules, formulas, resolver.resolve(statement[0], Sort::Formula), place, warnings);
    rules.written_size += resolver.written();
  });
  for_each(Form::Claim, [&](Resolver& resolver, const Syntax& statement, const Place& place) {
    rules.claims.push_back({resolver.resolve(statement[0], Sort::Formula), place});
    Simplifier(formulas).simplify(rules.claims.back().formula);
  });
  for_each(Form::Define, [&](Resolver& resolver, const Syntax& statement, const Place& /*place*/) {
    Meaning& define = scope.names.find(statement[0].head().text)->second;
    if (define.expansions.empty()) resolver.check_unused(define);
  });
  if (rules.initial.formula == nullptr) rules.initial = {formulas.truth(true), {scope.source, 0}};
  if (errors.empty()) return rules;
  errors.insert(errors.end(), warnings.begin(), warnings.end());
  throw Error(std::move(errors));
}

}  // namespace

Game::Game(std::shared_ptr<const Model> model, Diagnostics warnings)
    : model_(std::move(model)),
      scope_(std::make_shared<Scope>(scope_of(*model_))),
      warnings_(std::move(warnings)) {}

Game::Game(std::shared_ptr<const Model> model, std::shared_ptr<Scope> scope, Diagnostics warnings)
    : model_(std::move(model)), scope_(std::move(scope)), warnings_(std::move(warnings)) {}

std::map<std::string, Expr> Game::params() const {
  std::map<std::string, Expr> values;
  for (const auto& [name, meaning] : scope_->names) {
    if (meaning.is == Meaning::Is::Param) values[name] = meaning.value;
  }
  return values;
}

Expr Game::read_formula(const SourcePtr& source) { return read(source, Sort::Formula); }
Expr Game::read_term(const SourcePtr& source) { return read(source, Sort::Number); }

Expr Game::read(const SourcePtr& source, Sort sort) {
  return Resolver(*scope_, model_->formulas(), source, warnings_).resolve(parse_expression(source), sort);
}

Game load_rules(const SourcePtr& source, const RulesOptions& options) {
  const std::shared_ptr<Scope> scope = parsed(source, options);
  auto formulas = std::make_shared<Formulas>();
  Diagnostics warnings;
  RuleSet rules = read_rules(*scope, *formulas, warnings);
  return {std::make_shared<RuleModel>(formulas, std::move(rules), options.backend), scope,
          std::move(warnings)};
}

SymbolicRules::SymbolicRules(const SourcePtr& source, const RulesOptions& options,
                             const std::vector<std::string>& unknown)
    : scope_(parsed(source, options)) {
  scope_->unknown_params = unknown;
  rules = read_rules(*scope_, *formulas, warnings);
  std::vector<std::string> known;
  for (const auto& [name, meaning] : scope_->names) {
    if (meaning.is != Meaning::Is::Param) continue;
    known.push_back(name);
    const bool is_list = meaning.value->is(Kind::Members);
    if (std::ranges::count(unknown, name) > 0)
      params.push_back({name, is_list,
                        is_list ? Exprs(meaning.value->operands.begin(), meaning.value->operands.end())
                                : Exprs{meaning.value}});
  }
  for (const std::string& name : unknown) {
    if (std::ranges::count(known, name) == 0)
      throw Error({}, "the game has no param '" + name + "'", did_you_mean(name, known));
  }
}

Expr SymbolicRules::read(const SourcePtr& source, Sort sort) {
  Resolver resolver(*scope_, *formulas, source, warnings);
  resolver.counts_truths = sort == Sort::Number;
  return resolver.resolve(parse_expression(source), sort);
}

}  // namespace gdlz
