#include "gdlz/goals/scoring.hpp"
#include "gdlz/kif/kif.hpp"
#include "gdlz/logic/rule_set.hpp"
#include "gdlz/model/engine.hpp"
#include "gdlz/robot/run.hpp"
#include "language_of.hpp"
#include "languages.hpp"

namespace gdlz::cli {
namespace {

// Faults that only evaluation shows, as far as the initial state shows them.
void try_initial_state(const Model& model) {
  if (model.terminal(model.initial())) return static_cast<void>(model.rewards(model.initial()));
  for (Agent agent = 0; agent < model.agents(); ++agent) model.legal_actions(model.initial(), agent);
}

// A rulesheet that breaks in play is still valid GDL, so these are warnings.
void try_short_match(const Model& model, Diagnostics& diagnostics) {
  constexpr std::uint64_t few_moves = 30;
  RowList start;
  start.push_back(model.initial());
  Random random(0);
  Tally tally(model.agents());
  const Budget brief{.timeout = 0.3};
  try {
    model.engine()->playouts(start, {1, few_moves, &brief}, random, {&tally, 1});
  } catch (const Error& error) {
    diagnostics.insert(diagnostics.end(), error.diagnostics().begin(), error.diagnostics().end())->severity =
        Severity::Warning;
  } catch (const LimitReached&) {
    return;
  }
}

std::size_t lint_goals(const SourcePtr& source, Diagnostics& diagnostics) {
  const std::vector<goals::Goal> all = goals::read_goals(source);
  for (const goals::Goal& goal : all) {
    for (const Diagnostics* found : {&goal.faults, &goal.remarks})
      diagnostics.insert(diagnostics.end(), found->begin(), found->end());
  }
  return all.size();
}

}  // namespace

std::size_t lint_source(const SourcePtr& source, const Arguments& arguments, Diagnostics& diagnostics) {
  const auto warn = [&](const Diagnostic& warning) { diagnostics.push_back(warning); };
  switch (language_of(*source)) {
    case Language::Goals: return lint_goals(source, diagnostics);
    case Language::Kif:
      try_short_match(*kif::load(source, {.evaluation = kif::Evaluation::Direct, .warn = warn}), diagnostics);
      return 1;
    case Language::Trees: trees::check_declared_types(trees::read_spec(source), diagnostics); return 1;
    case Language::RobotWorld: robot::read_world(source); return 1;
    case Language::RobotProgram: robot::check_program(source, {}, diagnostics); return 0;
    case Language::Rooms: goals::check_rooms(source); return 0;
    case Language::Trace: goals::read_trace(source, read_named("rooms.layout"), "many"); return 0;
    case Language::Gdlz: break;
  }
  Game game = load_plain_game(source, arguments, Use::FewStates);
  std::ranges::for_each(game.take_warnings(), warn);
  try_initial_state(game.model());
  if (!game.model().rules()->defines(Kind::Terminal))
    warn({Severity::Warning, {source, 0}, "no rule gives 'terminal', so the game never ends", ""});
  return 1;
}

}  // namespace gdlz::cli
