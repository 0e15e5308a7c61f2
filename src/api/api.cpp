#include "gdlz/analysis/check/verification.hpp"
#include "gdlz/analysis/solve/strategies.hpp"
#include "gdlz/gdlz.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/logic/chance.hpp"
#include "gdlz/kernel/model/game.hpp"
#include "gdlz/kernel/temporal/path_check.hpp"
#include "gdlz/languages/registry/registry.hpp"

namespace gdlz::api {
namespace {

template <class Work>
auto with_places(const Work& work) try {
  return work();
} catch (const Error& error) {
  std::string text;
  for (const Diagnostic& diagnostic : error.diagnostics()) text += render(diagnostic);
  throw std::runtime_error(text);
}

}  // namespace

struct Game::Loaded {
  gdlz::Game game;
};

Game Game::from_file(const std::string& file, const std::map<std::string, std::string>& params) {
  return with_places(
      [&] { return Game(std::make_shared<Loaded>(Loaded{load_game(read_file(file), {params})})); });
}

Game Game::from_text(const std::string& text, const std::map<std::string, std::string>& params) {
  return with_places([&] {
    return Game(std::make_shared<Loaded>(Loaded{load_game(make_source("<game>", text), {params})}));
  });
}

std::vector<std::string> Game::agents() const {
  const Signature& signature = loaded_->game.model().signature();
  return as_listed(signature, signature.names);
}

std::vector<std::string> Game::movers() const { return loaded_->game.model().signature().agent_names(); }

std::vector<bool> Game::check(const std::string& formula, const std::string& moves) {
  return with_places([&] {
    const Model& model = loaded_->game.model();
    const Stages stages =
        check_path(model.signature().log && moves.empty() ? recorded_path(model)
                                                          : read_path(model, make_source("<moves>", moves)),
                   loaded_->game.read_formula(make_source("<formula>", formula)),
                   strategy_oracle(model, {.budget = {.max_states = limits::default_states}}));
    std::vector<bool> truths(stages.size());
    for (std::size_t stage = 0; stage < stages.size(); ++stage) truths[stage] = stages[stage];
    return truths;
  });
}

Verdict Game::verify(const std::string& formula, std::size_t max_states) try {
  return with_places([&] {
    const std::vector<Rule> claim{{loaded_->game.read_formula(make_source("<formula>", formula)), {}}};
    const auto found =
        gdlz::verify(loaded_->game.model(), claim, {.budget = {.max_states = max_states}}).counterexample;
    return found ? Verdict{false, Counterexample{found->path.text(), found->stage}} : Verdict{true, {}};
  });
} catch (const LimitReached&) {
  return {};
}

}  // namespace gdlz::api
