#include "languages.hpp"

#include "gdlz/goals/scoring.hpp"
#include "gdlz/kif/kif.hpp"
#include "gdlz/model/engine.hpp"
#include "language_of.hpp"
#include "output.hpp"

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
    diagnostics.insert(diagnostics.end(), error.diagnostics().begin(), error.diagnostics().end())->severity = Severity::Warning;
  } catch (const LimitReached&) {
    return;
  }
}

std::string engine_of(const Arguments& arguments) {
  return arguments.choice("--engine", {"auto", "avx512", "avx2", "interpreter", "direct"});
}

Game load_gdlz(const SourcePtr& source, const Arguments& arguments) {
  const std::string engine = engine_of(arguments);
  if (engine.starts_with("avx")) throw Error(fmt::format("--engine {} is for KIF games", engine));
  const Backend compiled = engine == "auto" ? Backend::Native : Backend::Bytecode;
  return load_rules(source, {settings_of(arguments), engine == "direct" ? Backend::Exact : compiled});
}

std::shared_ptr<const Model> load_kif(const SourcePtr& source, const Arguments& arguments, Use use, std::function<void(const Diagnostic&)> warn) {
  using circuit::Processor;
  const std::string engine = engine_of(arguments);
  kif::Options options{.budget = {.timeout = arguments.seconds("--timeout")}, .warn = std::move(warn)};
  if (engine == "direct" || (engine == "auto" && use == Use::FewStates)) {
    options.evaluation = kif::Evaluation::Direct;
  } else if (engine != "auto") {
    options.evaluation = kif::Evaluation::Ground;
    options.processor = std::map<std::string, Processor>{{"avx512", Processor::Avx512}, {"avx2", Processor::Avx2}, {"interpreter", Processor::Interpreter}}.at(engine);
    if (!is_available(options.processor)) throw Error("this processor does not have " + engine);
  }
  return kif::load(source, options);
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

Game load_plain_game(const SourcePtr& source, const Arguments& arguments, Use use) {
  const Language language = language_of(*source);
  if (language == Language::Gdlz) return load_gdlz(source, arguments);
  if (arguments.has("--set")) throw Error("only a GDLZ game has params to set");
  if (language == Language::Kif) return Game(load_kif(source, arguments, use, [](const Diagnostic& warning) { report({warning}); }));
  if (language == Language::Rooms) throw Error({}, source->name + " is the data of rooms, not a game", "it is given to 'score' with --rooms");
  throw Error({}, source->name + " is a Game DSL file, which needs a game to be played on", "give that game, and this file with --goal");
}

Game load_game(const SourcePtr& source, const Arguments& arguments, Use use) {
  const std::optional<std::string> file = arguments.text("--goal");
  if (!file && arguments.has("--game")) throw Error("--game chooses among the games of a --goal file");
  Game game = load_plain_game(source, arguments, file ? Use::ManyStates : use);
  if (!file) return game;
  Diagnostics warnings = game.take_warnings();
  const auto model = goals::with_goal(game.shared_model(), chosen_goal(*file, arguments), warnings);
  return Game(model, warnings);
}

goals::Goal chosen_goal(const std::string& file, const Arguments& arguments) {
  const std::vector<goals::Goal> all = goals::read_goals(read_named(file));
  const std::optional<std::string> name = arguments.text("--game");
  std::vector<std::string> names;
  std::ranges::transform(all, std::back_inserter(names), &goals::Goal::name);
  if (!name && all.size() > 1) throw Error({}, fmt::format("{} holds {}", file, counted(all.size(), "game")), "choose one, as in --game " + names[0]);
  const auto found = name ? std::ranges::find(all, *name, &goals::Goal::name) : all.begin();
  if (found == all.end()) throw Error({}, fmt::format("{} has no game '{}'", file, *name), did_you_mean(*name, names));
  if (std::ranges::count(names, found->name) > 1) report({{Severity::Warning, found->place, "several games have this name, and this is the first", ""}});
  found->require_sound();
  return *found;
}

std::size_t lint_source(const SourcePtr& source, const Arguments& arguments, Diagnostics& diagnostics) {
  if (language_of(*source) == Language::Rooms) {
    goals::check_rooms(source);
    return 0;
  }
  if (language_of(*source) == Language::Goals) {
    const std::vector<goals::Goal> all = goals::read_goals(source);
    for (const goals::Goal& goal : all) {
      for (const Diagnostics* found : {&goal.faults, &goal.remarks}) diagnostics.insert(diagnostics.end(), found->begin(), found->end());
    }
    return all.size();
  }
  if (language_of(*source) == Language::Kif) {
    try_short_match(*load_kif(source, arguments, Use::FewStates, [&](const Diagnostic& warning) { diagnostics.push_back(warning); }), diagnostics);
    return 1;
  }
  Game game = load_game(source, arguments, Use::FewStates);
  std::ranges::copy(game.take_warnings(), std::back_inserter(diagnostics));
  try_initial_state(game.model());
  return 1;
}

}  // namespace gdlz::cli
