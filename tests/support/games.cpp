#include "games.hpp"

#include "gdlz/analysis/check/verification.hpp"
#include "gdlz/analysis/solve/strategies.hpp"
#include "gdlz/kernel/temporal/path_check.hpp"

namespace gdlz::test {

SourcePtr text(const std::string& content) { return make_source("text", content); }

std::string project_file(const std::string& name) { return std::string(GDLZ_ROOT) + "/" + name; }

Game bundled(const std::string& name, const Settings& settings, Backend backend) {
  return load_rules(read_file(project_file("games/" + name + ".gdlz")), {settings, backend});
}

Game game_of(const std::string& rules, Backend backend) {
  return load_rules(text(rules), {.backend = backend});
}

Path path_of(const Game& game, const std::string& moves) { return read_path(game.model(), text(moves)); }

Path random_path(const Model& model, Random& random, std::size_t longest) {
  Path path(model);
  while (!path.complete() && path.length() < longest) {
    Move move = model.layout().blank_move();
    for (Agent agent = 0; agent < model.agents(); ++agent) {
      const ActionSet legal = model.legal_actions(path.last_state(), agent);
      if (legal.empty()) return path;
      model.layout().set_action(move, agent, legal.sample(random));
    }
    path.play(move);
  }
  return path;
}

std::string truth(Game& game, const std::string& formula, const Path& path) {
  const Stages stages = check_path(path, game.read_formula(text(formula)), strategy_oracle(game.model(), {}));
  std::string letters;
  for (std::size_t stage = 0; stage < stages.size(); ++stage) letters += stages[stage] ? 'T' : 'F';
  return letters;
}

bool holds_everywhere(Game& game, const std::string& formula) {
  return !verify(game.model(), {{game.read_formula(text(formula)), {}}}, {}).counterexample;
}

std::string counts_of(const Model& model, std::size_t threads) {
  const StateGraph graph(Path(model), {.threads = threads});
  const Exploration found = explore(graph);
  return fmt::format("{} {} {} {}", graph.size(), graph.transitions(), found.terminal,
                     found.paths ? found.paths->str() : "endless");
}

std::string error_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    std::string all;
    for (const Diagnostic& diagnostic : error.diagnostics()) all += render(diagnostic);
    return all;
  }
  return "no error";
}

}  // namespace gdlz::test
