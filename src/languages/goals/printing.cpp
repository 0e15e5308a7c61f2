// Preferences in GDLZ's syntax.
#include "game_world.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "gdlz/languages/goals/scoring.hpp"
#include "lowering/lowered.hpp"
#include "recorded_world.hpp"

namespace gdlz::goals {
namespace {

// Takes every name on trust. A type has one member, which stands for all and which no name stands for.
class UnknownWorld final : public RecordedWorld {
 public:
  Objects members(const std::string& type) override { return {intern("any " + type)}; }
  Object named(const std::string& name) override { return intern(name); }
  std::string type_of(Object /*object*/) override { return ""; }
  void check(const std::string& /*name*/, std::size_t /*arity*/, bool /*is_function*/) override {}
  std::size_t states() const override { return 0; }

 private:
  Truths predicate(Object /*name*/, const Objects& /*arguments*/, Window /*window*/) override { return {}; }
  Series function(Object /*name*/, const Objects& /*arguments*/, Window /*window*/) override { return {}; }
};

Expr formula_of(Lowered& lowered, std::size_t number) {
  Conditions& conditions = lowered.conditions;
  Formulas& formulas = lowered.world.formulas();
  const Preference& written = lowered.goal.preferences[number];
  const LoweredPreference& preference = lowered.preferences[number];
  Expr formula = preference.pattern.formula;
  if (!preference.has_rounds) return conditions.quantified(Kind::Exists, preference.scope, formula);
  // Each binding has a match of its own, which may start later.
  if (written.body.is == Form::Is::Then) formula = formulas.make(Kind::Eventually, {formula});
  const Objects named = conditions.named_in(written.body);
  const auto first = preference.scope.variables.begin();
  const Variables outer(first, first + static_cast<std::ptrdiff_t>(preference.outer));
  return conditions.quantified(
      Kind::Exists, conditions.scope_of(outer, {}, named),
      conditions.quantified(Kind::Forall, conditions.scope_of(written.internal, outer, named), formula));
}

// A recorded world has no signature, so the names that a formula uses are put into one.
Signature names_for(Lowered& lowered, Expr formula) {
  Signature signature;
  for (Expr name : collect(formula, [](Expr node) { return node->is(Kind::Name); })) {
    const auto object = static_cast<Object>(name->value.word());
    const std::string& text =
        lowered.conditions.spellings.try_emplace(object, lowered.world.name_of(object)).first->second;
    signature.names.resize(std::max<std::size_t>(signature.names.size(), object + 1));
    signature.names[object] = Integer::parse(text) ? text : as_name(text);
  }
  return signature;
}

std::vector<std::string> texts_of(const Goal& goal, World& world, bool is_game) {
  Lowered lowered(goal, world, !is_game);
  Formulas& formulas = world.formulas();
  std::vector<std::string> texts;
  for (const Preference& preference : goal.preferences) {
    Expr formula = formulas.rewritten(formula_of(lowered, texts.size()), [&](Expr node) -> Expr {
      if (mark_of(node) == Mark::SetupObject && is_game)
        throw Error(goal.place_of(preference.body),
                    "'is_setup_object' reads the past, so no formula about the game says it",
                    "--rules prints a game that remembers it");
      if (mark_of(node) == Mark::GameOver) return formulas.make(Kind::Next, {formulas.truth(false)});
      return mark_of(node) == Mark::GameStart ? formulas.make(Kind::Initial) : nullptr;
    });
    if (formula->size > limits::tokens)
      throw Error(goal.place_of(preference.body),
                  "written out, this preference is past the limit of a formula's size");
    texts.push_back(print(is_game ? formulas.signature() : names_for(lowered, formula), formula));
  }
  return texts;
}

}  // namespace

std::vector<std::string> preference_formulas(const Goal& goal, const Model& game) {
  GameWorld world(game.formulas(), game.terms());
  return texts_of(goal, world, true);
}

std::vector<std::string> preference_formulas(const Goal& goal, const SourcePtr& rooms) {
  goal.require_sound();
  try {
    return texts_of(goal, *empty_room(rooms, goal.domain), false);
  } catch (const Error&) {
    // Only `forall-sequence` cannot do without the objects.
    if (std::ranges::any_of(goal.preferences,
                            [](const Preference& one) { return one.body.has(Form::Is::InAnyOrder); }))
      throw;
  }
  UnknownWorld world;
  return texts_of(goal, world, false);
}

}  // namespace gdlz::goals
