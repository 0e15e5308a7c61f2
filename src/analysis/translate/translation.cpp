#include "gdlz/analysis/translate/translation.hpp"

#include <fmt/format.h>

#include "along_path.hpp"
#include "bounded.hpp"
#include "bounded_model.hpp"
#include "circuit_rules.hpp"
#include "counting.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "subformulas.hpp"

namespace gdlz {
namespace {

const circuit::CircuitModel* as_circuit(const Model& model) {
  return dynamic_cast<const circuit::CircuitModel*>(&model);
}

const RuleSet& rules_of(const Model& model) {
  if (model.rules() != nullptr) return *model.rules();
  throw Error({}, "this game does not offer its rules as formulas",
              "a path of it can be translated: give --path or --moves");
}

bool reads_rewards(const Model& model, const TranslationJob& job, bool in_rules) {
  Exprs read;
  if (job.formula != nullptr) read.push_back(job.formula);
  for (std::size_t i = 0; in_rules && model.rules() != nullptr && i < model.rules()->rules.size(); ++i)
    read.push_back(model.rules()->rules[i].formula);
  return std::ranges::any_of(read, [](Expr formula) {
    return !collect(formula, [](Expr node) { return node->is(Kind::Reward); }).empty();
  });
}

Extent extent_for(const Model& model, const TranslationJob& job, bool with_rules) {
  if (job.is_bounded() && model.terms() != nullptr && !reads_rewards(model, job, false))
    return Extent::within(model, job.bounds.value_or(Interval{0, 0}));
  if (job.is_bounded())
    return extent_of(model, job.bounds, job.search, reads_rewards(model, job, with_rules));
  if (job.path->complete()) return extent_of(*job.path);
  throw Error({},
              fmt::format("the path is not complete: the game has not ended after its {}",
                          counted(job.path->length(), "move")),
              "the path-restricted translation is defined for complete paths");
}

// Either translation of formulas, with all that it needs.
class Translator {
 public:
  Translator(const Model& model, const TranslationJob& job, Extent known)
      : gdl(model),
        size_guard(model.formulas(), job.search.budget),
        extent(std::move(known)),
        model_(model),
        job_(job),
        bounded_(model, extent, gdl, size_guard) {
    if (job.is_bounded()) {
      size_guard.require_room(extent.bounds.size() * model.layout().vars);
      gdl.declare_values(extent.bounds);
    } else {
      along_path_ = std::make_unique<PathTranslator>(*job.path, gdl, size_guard, job.literal);
    }
  }

  Grounding grounding(Grounding::Mode mode) { return {model_.formulas(), extent, mode, size_guard}; }

  Exprs ground_rules() {
    if (const auto* circuit = as_circuit(model_)) return circuit_rules(*circuit);
    Grounding literal = grounding(Grounding::Mode::Literal);
    Exprs all;
    for (const Rule& rule : rules_of(model_).rules)
      std::ranges::copy(literal.rule(rule.formula), std::back_inserter(all));
    return all;
  }

  Expr to_gdl(Expr ground) {
    return along_path_ ? along_path_->formula(ground, job_.stage) : bounded_.formula(ground);
  }

  std::optional<GdlCounts> count(const Exprs& ground) {
    if (along_path_ || job_.builds_to_count) return {};
    return count_translation(model_.formulas(), ground, bounded_, extent.bounds, size_guard);
  }

  std::string model_text() {
    if (along_path_) return along_path_->model();
    if (const auto* circuit = as_circuit(model_)) return circuit_text(*circuit, gdl, size_guard);
    rules_of(model_);
    return bounded_model(model_, extent, gdl, size_guard);
  }

  GdlSignature gdl;
  SizeGuard size_guard;
  Extent extent;

 private:
  const Model& model_;
  const TranslationJob& job_;
  BoundedTranslator bounded_;
  std::unique_ptr<PathTranslator> along_path_;
};

std::string heading(const TranslationJob& job, const Interval& bounds) {
  const std::string_view what = job.rule_set ? "The rules, formula by formula, under" : "The model of";
  if (job.is_bounded())
    return fmt::format("# {} the bounded translation to GDL, for the integers {}.\n", what, bounds.str());
  return fmt::format("# {} the path-restricted translation to GDL, along {}{}.\n", what,
                     counted(job.path->length(), "move"),
                     job.rule_set ? fmt::format(" at stage {}", job.stage) : "");
}

// A count needs no search, so a game that is too large to search keeps its given bounds unchecked.
Extent extent_for_counting(const Model& model, const TranslationJob& job, Diagnostics& warnings) {
  if (!job.is_bounded() || reads_rewards(model, job, job.formula == nullptr))
    return extent_for(model, job, job.formula == nullptr);
  if (const auto bounds =
          model.rules() != nullptr ? bounds_by_induction(model, job.bounds, job.search.budget) : std::nullopt)
    return Extent::within(model, *bounds);
  if (!job.bounds) return extent_for(model, job, job.formula == nullptr);
  constexpr std::uint64_t few_states = 500'000;
  TranslationJob quick = job;
  quick.search.budget.max_states = std::min(few_states, job.search.budget.max_states);
  try {
    return extent_for(model, quick, false);
  } catch (const LimitReached&) {
    job.search.budget.check_time();
    warnings.push_back(
        {Severity::Warning,
         {},
         fmt::format("the game is too large to check that it stays within {}", job.bounds->str()),
         {}});
  } catch (const Error& error) {
    if (job.formula == nullptr) throw;
    warnings.push_back({Severity::Warning, {}, error.what(), {}});
  }
  return Extent::within(model, *job.bounds);
}

}  // namespace

Translation translate_to_gdl(const Model& model, const TranslationJob& job) {
  if (job.bounds)
    SizeGuard(model.formulas(), job.search.budget).require_room(job.bounds->size() * model.layout().vars);
  Translator translator(model, job, extent_for(model, job, job.is_bounded()));
  const RuleText writer(model, translator.size_guard);
  RecursiveDefines& recursive = translator.gdl.recursive_defines();
  Translation translation;
  if (job.formula != nullptr) {
    Grounding exact = translator.grounding(Grounding::Mode::Exact);
    if (!job.is_bounded()) exact.keep_primes();
    Expr formula = recursive.without_fixpoints(translator.to_gdl(exact.formula(job.formula)));
    translator.size_guard.require_readable(formula);
    translation.formula = print(model.signature(), formula);
  }
  if (job.path != nullptr) {
    std::string moves;
    for (std::size_t stage = 0; stage < job.path->length(); ++stage)
      moves += (stage > 0 ? "; " : "") + translator.gdl.move_text(job.path->move(stage));
    translation.moves = moves;
  }
  std::string rules = job.rule_set ? "" : translator.model_text();
  for (Expr ground : job.rule_set ? translator.ground_rules() : Exprs())
    rules += writer.line(recursive.without_fixpoints(translator.to_gdl(ground)));
  if (!recursive.all().empty()) rules += "\n";
  for (const auto& [head, body] : recursive.all()) rules += writer.define(head, body);
  translation.text =
      heading(job, translator.extent.bounds) + translator.gdl.declarations("gdl") + "\n" + rules;
  if (!job.rule_set) SizeGuard::require_loadable(translation.text);
  return translation;
}

Sizes measure(const Model& model, const TranslationJob& job, Diagnostics& warnings) {
  Translator translator(model, job, extent_for_counting(model, job, warnings));
  Exprs ground = job.formula != nullptr
                     ? Exprs{translator.grounding(Grounding::Mode::Literal).formula(job.formula)}
                     : translator.ground_rules();
  Sizes sizes{.gdlz = count_subformulas(model.formulas(), ground), .bounds = translator.extent.bounds};
  if (job.formula == nullptr && model.rules() == nullptr)
    return {sizes.gdlz, sizes.gdlz, sizes.gdlz, count_written(ground), 0, sizes.bounds};
  sizes.written =
      job.formula != nullptr ? count_written({job.formula}).to_size() : model.rules()->written_size;
  std::optional<GdlCounts> counts = translator.count(ground);
  if (!counts) {
    for (Expr& formula : ground) formula = translator.to_gdl(formula);
    counts = {count_subformulas(model.formulas(), ground), count_written(ground)};
  }
  sizes.gdl = counts->subformulas;
  sizes.gdl_written = counts->written;
  // π_z: succ and prec between neighbours, equal for each value, and smaller or bigger for each other pair.
  const Integer values = sizes.bounds.size();
  sizes.background = 2 * (values - 1) + values * values;
  return sizes;
}

}  // namespace gdlz
