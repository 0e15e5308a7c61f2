#include "languages.hpp"

#include "gdlz/goals/scoring.hpp"
#include "gdlz/kif/kif.hpp"
#include "gdlz/robot/world.hpp"
#include "language_of.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

std::string engine_of(const Arguments& arguments) {
  return arguments.choice("--engine", {"auto", "avx512", "avx2", "interpreter", "direct"});
}

Game load_gdlz(const SourcePtr& source, const Arguments& arguments) {
  const std::string engine = engine_of(arguments);
  if (engine.starts_with("avx")) throw Error(fmt::format("--engine {} is for KIF games", engine));
  const Backend compiled = engine == "auto" ? Backend::Native : Backend::Bytecode;
  return load_rules(source, {settings_of(arguments), engine == "direct" ? Backend::Exact : compiled});
}

std::shared_ptr<const Model> load_kif(const SourcePtr& source, const Arguments& arguments, Use use,
                                      std::function<void(const Diagnostic&)> warn) {
  using circuit::Processor;
  const std::string engine = engine_of(arguments);
  kif::Options options{.budget = {.timeout = arguments.seconds("--timeout")}, .warn = std::move(warn)};
  if (engine == "direct" || (engine == "auto" && use == Use::FewStates)) {
    options.evaluation = kif::Evaluation::Direct;
  } else if (engine != "auto") {
    options.evaluation = kif::Evaluation::Ground;
    options.processor =
        std::map<std::string, Processor>{
            {"avx512", Processor::Avx512}, {"avx2", Processor::Avx2}, {"interpreter", Processor::Interpreter}}
            .at(engine);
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
  if (language != Language::Trees && arguments.has("--state")) throw Error("only a BTL world takes --state");
  if (language == Language::Gdlz) return load_gdlz(source, arguments);
  if (arguments.has("--set")) throw Error("only a GDLZ game has params to set");
  if (language == Language::Kif)
    return Game(load_kif(source, arguments, use, [](const Diagnostic& warning) { report({warning}); }));
  if (language == Language::Trees) return Game(trees::model_of(load_spec(source, arguments)));
  if (language == Language::RobotWorld) return Game(robot::model_of(robot::read_world(source)));
  if (language == Language::RobotProgram)
    throw Error({}, source->name + " is a robot's program, not a game", "'gdlz robot run' runs it");
  if (language == Language::Trace)
    throw Error({}, source->name + " is JSON, but no robot's world",
                "a trace is given to 'score' with --trace");
  if (language == Language::Rooms)
    throw Error({}, source->name + " is the data of rooms, not a game",
                "it is given to 'score' with --rooms");
  throw Error({}, source->name + " is a Game DSL file, which needs a game to be played on",
              "give that game, and this file with --goal");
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

trees::Spec load_spec(const SourcePtr& source, const Arguments& arguments) {
  trees::Spec spec = trees::read_spec(source);
  if (const auto atoms = arguments.text("--state")) trees::set_start(spec, make_source("<state>", *atoms));
  return spec;
}

goals::Goal chosen_goal(const std::string& file, const Arguments& arguments) {
  const std::vector<goals::Goal> all = goals::read_goals(read_named(file));
  const std::optional<std::string> name = arguments.text("--game");
  std::vector<std::string> names;
  std::ranges::transform(all, std::back_inserter(names), &goals::Goal::name);
  if (!name && all.size() > 1)
    throw Error({}, fmt::format("{} holds {}", file, counted(all.size(), "game")),
                "choose one, as in --game " + names[0]);
  const auto found = name ? std::ranges::find(all, *name, &goals::Goal::name) : all.begin();
  if (found == all.end())
    throw Error({}, fmt::format("{} has no game '{}'", file, *name), did_you_mean(*name, names));
  if (std::ranges::count(names, found->name) > 1)
    report({{Severity::Warning, found->place, "several games have this name, and this is the first", ""}});
  found->require_sound();
  return *found;
}

}  // namespace gdlz::cli
