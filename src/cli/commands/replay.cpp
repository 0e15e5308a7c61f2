#include "display.hpp"
#include "gdlz/kernel/logic/chance.hpp"
#include "gdlz/kernel/model/evaluator.hpp"
#include "gdlz/kernel/model/trial.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

Json legal_json(const Signature& signature, const ActionSet& legal) {
  constexpr int most_listed = 10'000;
  const ActionSet tidy = legal.tidied();
  Json list = Json::array();
  if (legal.size() <= most_listed) {
    for (const Action& action : tidy.members()) list.push(action.str(signature));
  } else {
    for (const ActionBox& box : tidy.boxes()) list.push(box.str(signature));
  }
  return list;
}

Json stage_json(const Path& path, std::size_t stage) {
  const Model& model = path.model();
  const View state = path.state(stage);
  Json props = Json::array();
  for (const std::size_t slot : model.layout().true_props(state))
    props.push(model.signature().prop_name(slot));
  Json vars = Json::object();
  for (std::size_t slot = 0; slot < model.layout().vars; ++slot)
    vars.add(model.signature().var_name(slot), model.layout().var(state, slot));
  for (const auto& [name, value] : named_terms_in(model, state)) vars.add(name, value);
  Json legal = Json::array();
  for (Agent agent = 0; agent < model.agents(); ++agent)
    legal.push(legal_json(model.signature(), model.legal_actions(state, agent)));
  const bool terminal = model.terminal(state);
  Json json = Json::object({{"props", props},
                            {"vars", vars},
                            {"terminal", terminal},
                            {"legal", legal},
                            {"wins", names_of(model, model.winners(state))}});
  if (terminal) json.add("rewards", as_listed(model.signature(), model.rewards(state)));
  if (stage < path.length()) json.add("move", model.move_text(path.move(stage)));
  if (stage < path.length() && model.signature().hides_information) {
    Json sees = Json::array();
    for (Agent agent = 0; agent < model.agents(); ++agent)
      sees.push(model.percepts(state, path.move(stage), agent));
    json.add("sees", sees);
  }
  return json;
}

std::string stage_text(const Path& path, std::size_t stage) {
  const Model& model = path.model();
  const View state = path.state(stage);
  std::string text = fmt::format("stage {}\n{}", stage, show_state(model, state));
  if (model.terminal(state)) return text + fmt::format("The game is over: {}.\n", show_outcome(model, state));
  text += show_legal(model, state);
  if (stage == path.length()) return text + "The game is not over.\n";
  text += "  move: " + model.move_text(path.move(stage)) + "\n";
  for (const Agent agent : agents_but_chance(model.signature())) {
    if (model.signature().hides_information) text += "  " + show_percepts(path, stage, agent) + "\n";
  }
  return text;
}

Exit replay(const Arguments& arguments) {
  const Game game = open_game(arguments, Use::FewStates);
  const Model& model = game.model();
  const Path path = required_path(arguments, model);
  const bool as_json = arguments.has("--json");

  std::string text;
  for (std::size_t stage = 0; stage <= path.length(); ++stage) {
    try {
      text += as_json ? (stage > 0 ? "," : "") + stage_json(path, stage).str() : stage_text(path, stage);
      if (stage == path.length()) require_playable(model, path.last_state());
    } catch (const Error& error) {
      if (!as_json) write_output(text);
      Path to_fault = path;
      to_fault.truncate(stage);
      throw to_fault.locate(error);
    }
  }
  if (as_json)
    write_output(fmt::format(R"({{"agents":{},"movers":{},"complete":{},"stages":[)",
                             Json(as_listed(model.signature(), model.signature().names)).str(),
                             Json(model.signature().agent_names()).str(), path.complete()));
  write_output(text);
  if (as_json) say("]}}");
  return Exit::Done;
}

}  // namespace

Command replay_command() {
  return {"replay", "Show each stage of a path",
          "gdlz replay nim --moves 'reduce(1,5); reduce(2,2); reduce(2,1)'",
          game_options() + path_options() + Options{json_option()}, replay};
}

}  // namespace gdlz::cli
