#include "gdlz/kernel/compiler/compiler.hpp"
#include "gdlz/kernel/logic/classification.hpp"
#include "gdlz/kernel/logic/restart.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "gdlz/kernel/model/game.hpp"
#include "gdlz/languages/gdlz/gdlz.hpp"
#include "resolver.hpp"

namespace gdlz {
namespace {

constexpr std::size_t most_errors = 20;

std::shared_ptr<Scope> parsed(const SourcePtr& source, const RulesOptions& options) {
  auto scope = std::make_shared<Scope>(Scope{source, parse_statements(source)});
  for (const auto& [name, text] : options.settings)
    scope->settings[name] = make_source("--set " + name, text);
  return scope;
}

RuleSet read_rules(Scope& scope, Formulas& formulas, const RulesOptions& options, Diagnostics& warnings) {
  const std::optional<Position>& position = options.position;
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
  if (errors.empty() && position) {
    const Syntax given = parse_within(scope, formulas.signature(), position->text);
    restart(rules, formulas,
            {Resolver(scope, formulas, position->text, warnings).resolve(given, Sort::Formula),
             {position->text, 0}},
            position->displaced);
  }
  if (errors.empty() && options.amend) {
    options.amend(formulas, rules, warnings);
    add_families(scope, formulas.signature());
  }
  if (errors.empty()) return rules;
  errors.insert(errors.end(), warnings.begin(), warnings.end());
  throw Error(std::move(errors));
}

QueryReader reader_in(const std::shared_ptr<Scope>& scope, Formulas& formulas) {
  return [scope, &formulas](const SourcePtr& source, Sort sort, Diagnostics& warnings) {
    Resolver resolver(*scope, formulas, source, warnings);
    resolver.know_named_terms();
    return resolver.resolve(parse_within(*scope, formulas.signature(), source), sort);
  };
}

Params params_of(const Scope& scope) {
  Params params;
  for (const auto& [name, meaning] : scope.names) {
    if (meaning.is == Meaning::Is::Param) params[name] = meaning.value;
  }
  return params;
}

SymbolicRules load_symbolic(const SourcePtr& source, const RulesOptions& options,
                            const std::vector<std::string>& unknown) {
  const std::shared_ptr<Scope> scope = parsed(source, options);
  scope->unknown_params = unknown;
  SymbolicRules symbolic{std::make_shared<Formulas>()};
  symbolic.rules = read_rules(*scope, *symbolic.formulas, options, symbolic.warnings);
  symbolic.reader = reader_in(scope, *symbolic.formulas);
  std::vector<std::string> known;
  for (const auto& [name, value] : params_of(*scope)) {
    known.push_back(name);
    const bool is_list = value->is(Kind::Members);
    if (std::ranges::count(unknown, name) > 0)
      symbolic.params.push_back(
          {name, is_list, is_list ? Exprs(value->operands.begin(), value->operands.end()) : Exprs{value}});
  }
  for (const std::string& name : unknown) {
    if (std::ranges::count(known, name) == 0)
      throw Error({}, "the game has no param '" + name + "'", did_you_mean(name, known));
  }
  return symbolic;
}

}  // namespace

Game load_rules(const SourcePtr& source, const RulesOptions& options) {
  const std::shared_ptr<Scope> scope = parsed(source, options);
  auto formulas = std::make_shared<Formulas>();
  Diagnostics warnings;
  RuleSet rules = read_rules(*scope, *formulas, options, warnings);
  auto model = compile_rules(formulas, std::move(rules), options.backend);
  return Game(std::move(model), reader_in(scope, *formulas), params_of(*scope), std::move(warnings));
}

GameFamily family_of_rules(const SourcePtr& source, const RulesOptions& options) {
  return {[=](Settings settings) {
            settings.insert(options.settings.begin(), options.settings.end());
            return load_rules(source, {settings, options.backend, options.position, options.amend});
          },
          [=](const std::vector<std::string>& unknown) { return load_symbolic(source, options, unknown); }};
}

Game with_formulas(std::shared_ptr<const Model> model, Diagnostics warnings) {
  QueryReader reader = reader_in(std::make_shared<Scope>(scope_of(*model)), model->formulas());
  return Game(std::move(model), std::move(reader), {}, std::move(warnings));
}

}  // namespace gdlz
