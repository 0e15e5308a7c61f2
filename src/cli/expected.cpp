#include "expected.hpp"

#include "display.hpp"
#include "files.hpp"
#include "gdlz/analysis/expectation/answer.hpp"
#include "gdlz/analysis/solve/sweep_plot.hpp"
#include "gdlz/kernel/logic/chance.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

ExpectedAnswer expected_answer(const Arguments& arguments, const Path& path) {
  const Sharing sharing = sharing_for("solve", arguments, path.model());
  return arguments.has("--mixed") ? solve_mixed(path, search_options(arguments), sharing)
                                  : solve_with_chance(path, search_options(arguments), sharing);
}

// From a list by agent. The role `random` of a KIF game gets an empty item.
template <class Item>
std::vector<Item> in_their_places(const Signature& signature, const std::vector<Item>& items) {
  std::vector<Item> placed(signature.agents);
  for (std::size_t i = 0; const Agent agent : agents_but_chance(signature)) placed[agent] = items[i++];
  return as_listed(signature, placed);
}

void add_values(Json& json, const Model& model, const ExpectedAnswer& answer) {
  Json values = Json::array();
  Json exact = Json::array();
  for (const Worth& worth : in_their_places(model.signature(), answer.values)) {
    values.push(worth.value);
    exact.push(worth.value.fraction());
  }
  json.add("winner", answer.winners.empty() ? Json() : Json(names_of(model, answer.winners)[0]));
  json.add("values", values);
  json.add("exact_values", answer.error() == 0 ? exact : Json());
  json.add("error_bound", answer.error());
  json.add("grundy", {});
}

Json strategy_json(const Signature& signature, const ExpectedAnswer& answer) {
  Json strategy = Json::array();
  for (const MixedAction& mix : in_their_places(signature, answer.strategies)) {
    Json own = Json::object();
    for (const auto& [action, chance] : mix) own.add(action.str(signature), chance.fraction());
    strategy.push(own);
  }
  return strategy;
}

void print_json(const Model& model, const ExpectedAnswer& answer) {
  const Signature& signature = model.signature();
  Json json = Json::object();
  add_values(json, model, answer);
  Json best = Json::array();
  for (const std::vector<Action>& actions : in_their_places(signature, answer.best)) {
    Json own = Json::array();
    for (const Action& action : actions) own.push(action.str(signature));
    best.push(own);
  }
  json.add("best", best);
  if (!answer.strategies.empty()) json.add("strategy", strategy_json(signature, answer));
  json.add("winners", names_of(model, answer.winners));
  json.add("agents", as_listed(signature, signature.names));
  json.add("states", answer.states);
  json.add("method", answer.method);
  json.print();
}

std::string moves_text(const Signature& signature, const ExpectedAnswer& answer, std::size_t position) {
  constexpr std::size_t longest_fraction = 15;
  if (answer.best[position].empty()) return "(the game is over)";
  if (answer.strategies.empty()) {
    ActionSet best;
    for (const Action& action : answer.best[position]) best.insert(action);
    return best.str(signature);
  }
  std::vector<std::string> parts;
  for (const auto& [action, chance] : answer.strategies[position]) {
    if (chance == 0) continue;
    const bool is_short = chance.fraction().size() <= longest_fraction;
    const std::string share = is_short ? chance.fraction() : fmt::format("{:#.6g}", chance.to_double());
    parts.push_back(action.str(signature) + (chance == 1 ? "" : " " + share));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

void say_error(const Rational& error) {
  if (error > 0) say("The values are found to within {:g}.", error.to_double());
}

void show_expected(const Model& model, const ExpectedAnswer& answer) {
  const std::vector<std::string> winners = names_of(model, answer.winners);
  say("{} can force a win ({}).", winners.empty() ? "Nobody" : fmt::format("{}", fmt::join(winners, " and ")),
      counted_states(answer.states));
  std::vector<std::vector<std::string>> rows{{"agent", "can expect", "by"}};
  for (const Agent agent : agents_but_chance(model.signature())) {
    const std::size_t position = rows.size() - 1;
    rows.push_back({model.signature().names[agent], answer.values[position].str(),
                    moves_text(model.signature(), answer, position)});
  }
  write_output(table(rows));
  say_error(answer.error());
}

}  // namespace

bool wants_expectations(const Arguments& arguments, const Model& model) {
  const bool is_mixed = arguments.has("--mixed");
  if (!is_mixed && model.signature().chance.empty()) return false;
  const std::string method = arguments.text("--method").value_or("auto");
  const auto refuse = [&](const std::string& option, const std::string& hint) {
    throw Error({}, option + (is_mixed ? " does not go with --mixed" : " is for games without chance"), hint);
  };
  if (arguments.has("--line"))
    refuse("--line", "no one match is the best where luck decides; 'play --players solver' plays one");
  if (arguments.has("--dot")) refuse("--dot", "'explore --dot' draws the state graph");
  if (method != "auto" && method != "search") refuse("--method " + method, "leave it out");
  return true;
}

void solve_expected(const Arguments& arguments, const Path& path) {
  const ExpectedAnswer answer = expected_answer(arguments, path);
  arguments.has("--json") ? print_json(path.model(), answer) : show_expected(path.model(), answer);
}

void sweep_expected(const Arguments& arguments, const SourcePtr& source, const Model& model,
                    const Grid& grid) {
  const std::vector<std::string> agents = without_chance(model.signature(), model.signature().names);
  std::vector<std::vector<std::string>> lines{grid.names};
  lines[0].insert(lines[0].end(), agents.begin(), agents.end());
  Json rows = Json::array();
  std::vector<SweptValue> drawn;
  Rational error;
  const auto add_row = [&](const Grid::Point& point, const Path& start) {
    const ExpectedAnswer answer = expected_answer(arguments, start);
    Json row = grid.json_of(point);
    add_values(row, model, answer);
    rows.push(row);
    lines.push_back(Grid::texts_of(point));
    for (const Worth& worth : answer.values) lines.back().push_back(worth.value.str());
    drawn.push_back({point, answer.values.at(0).value.to_double()});
    error = std::max(error, answer.error());
  };
  const auto show_table = [&] {
    write_output(table(lines));
    say_error(error);
  };
  grid.for_each_start(source, arguments, add_row, show_table);
  if (const auto file = arguments.text("--plot"))
    write_file(*file, plot_values("Expected reward in " + source->name, grid.names, agents[0], drawn));
  arguments.has("--json") ? Json::object({{"rows", rows}}).print() : show_table();
}

}  // namespace gdlz::cli
