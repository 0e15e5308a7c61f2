#include "languages.hpp"

#include "output.hpp"

namespace gdlz::cli {
namespace {

// Faults that only evaluation shows, as far as the initial state shows them.
void try_initial_state(const Model& model) {
  if (model.terminal(model.initial())) return static_cast<void>(model.rewards(model.initial()));
  for (Agent agent = 0; agent < model.agents(); ++agent) model.legal_actions(model.initial(), agent);
}

}  // namespace

std::map<std::string, std::string> settings_of(const Arguments& arguments) {
  std::map<std::string, std::string> settings;
  for (const std::string& setting : arguments.all("--set")) {
    const std::size_t sign = setting.find('=');
    if (sign == std::string::npos || sign == 0)
      throw Error(fmt::format("--set takes NAME=VALUE, not '{}'", setting));
    settings[split(setting, '=').front()] =
        setting.substr(std::min(setting.size(), setting.find_first_not_of(' ', sign + 1)));
  }
  return settings;
}

Game load_game(const SourcePtr& source, const Arguments& arguments, Use /*use*/) {
  return load_rules(source, {.settings = settings_of(arguments)});
}

std::size_t lint_source(const SourcePtr& source, const Arguments& arguments, Diagnostics& diagnostics) {
  Game game = load_game(source, arguments, Use::FewStates);
  std::ranges::copy(game.take_warnings(), std::back_inserter(diagnostics));
  try_initial_state(game.model());
  return 1;
}

}  // namespace gdlz::cli
