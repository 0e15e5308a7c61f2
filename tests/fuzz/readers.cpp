#include "readers.hpp"

#include "gdlz/kernel/temporal/path_check.hpp"
#include "gdlz/languages/goals/playing.hpp"
#include "gdlz/languages/goals/scoring.hpp"
#include "gdlz/languages/kif/kif.hpp"
#include "gdlz/languages/registry/registry.hpp"
#include "gdlz/languages/robot/run.hpp"
#include "gdlz/languages/trees/run.hpp"

namespace gdlz::test {
namespace {

SourcePtr own(const std::string& name) { return read_file(GDLZ_ROOT "/games/" + name); }
Budget brief() { return {.max_states = 20'000, .timeout = 1}; }

void look_at(const Model& model) {
  for (Agent agent = 0; agent < model.agents(); ++agent)
    model.legal_actions(model.initial(), agent).str(model.signature());
  if (model.terminal(model.initial())) model.rewards(model.initial());
}

// The text may be in any language, so the registry's guess is fuzzed too.
void read_any(const SourcePtr& source, const std::string& ending) {
  const SourcePtr named = make_source("input" + ending, source->text);
  look_at(load_game(named, {.budget = brief()}).model());
}

void read_infix(const SourcePtr& source, const std::string& ending) {
  read_any(source, ending);
  kif::rewritten_in(kif::Notation::Kif, source, {.budget = brief()});
}

void read_formula(const SourcePtr& source) {
  Game nim = load_game(own("nim.gdlz"));
  Expr formula = nim.read_formula(source);
  if (!formula->has(uses::strategy))
    check_path(read_path(nim.model(), make_source("", "reduce(1, 2); reduce(2, 1)")), formula);
}

void read_goals(const SourcePtr& source) {
  static const Game room = load_game(own("playroom.gdlz"));
  static const Path path =
      read_path(room.model(), make_source("", "walk(1); take(1); throw; wait; take(4); stack"));
  const std::unique_ptr<goals::World> world = goals::world_of_path(path);
  for (const goals::Goal& goal : goals::read_goals(source)) {
    preference_formulas(goal, room.model());
    plot_timeline(goal, score(goal, *world, brief()));
    look_at(load_game(own("playroom.gdlz"), {.budget = brief(), .amend = amendment_for(goal)}).model());
  }
}

void read_play(const SourcePtr& source) {
  static const goals::Goal goal = goals::read_goals(own("throwing.pddl")).at(0);
  static const SourcePtr rooms = own("rooms.layout");
  score(goal, *goals::read_trace(source, rooms, "few"), brief());
}

void read_trees(const SourcePtr& source) {
  const trees::Spec spec = trees::read_spec(source);
  const trees::NodePtr call = read_call(spec, nullptr);
  to_dot(spec, call, brief());
  look_at(*model_of(spec));
  Diagnostics mismatches;
  type_of(spec, call, mismatches)->str();
}

void read_program(const SourcePtr& source) {
  static const robot::World world = robot::read_world(own("workshop.map"));
  Diagnostics warnings;
  run(source, world, world.start, warnings, brief());
}

void read_moves(const SourcePtr& source) {
  static const Game nim = load_game(own("nim.gdlz"));
  read_path(nim.model(), source);
}

std::function<void(const std::string&)> guarded(void (*read)(const SourcePtr&)) {
  return [read](const std::string& bytes) {
    try {
      read(make_source("input", bytes));
    } catch (const Error& error) {
      for (const Diagnostic& diagnostic : error.diagnostics()) render(diagnostic);
    } catch (const LimitReached&) {
      return;
    }
  };
}

}  // namespace

const std::map<std::string, std::function<void(const std::string&)>>& readers() {
  static const std::map<std::string, std::function<void(const std::string&)>> all{
      {"gdlz", guarded([](const SourcePtr& source) { read_any(source, ".gdlz"); })},
      {"formula", guarded(read_formula)},
      {"csv", guarded([](const SourcePtr& source) { read_any(source, ".csv"); })},
      {"path", guarded(read_moves)},
      {"kif", guarded([](const SourcePtr& source) { read_any(source, ".kif"); })},
      {"gdl", guarded([](const SourcePtr& source) { read_infix(source, ".gdl"); })},
      {"hrf", guarded([](const SourcePtr& source) { read_infix(source, ".hrf"); })},
      {"pddl", guarded(read_goals)},
      {"trace", guarded(read_play)},
      {"layout", guarded(goals::check_rooms)},
      {"btl", guarded(read_trees)},
      {"robot", guarded(read_program)},
      {"map", guarded([](const SourcePtr& source) { read_any(source, ".map"); })}};
  return all;
}

}  // namespace gdlz::test
