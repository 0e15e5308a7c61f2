#include "gdlz/languages/robot/run.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"
#include "prompt.hpp"

namespace gdlz::cli {
namespace {

constexpr const char* robot_help = R"(Type statements with ';' between them, such as:
  move up                               visit room3 while avoiding room2
  visit world containing item is red    pick every item; drop item is red
  if item at current pick item          repeat 3 times {move left; move up}
  while possible move up move up        foreach area in rooms visit area
)";

bool is_at_prompt(const Arguments& arguments) {
  return !arguments.has("FILE") && !arguments.has("--execute");
}

std::size_t held_in(const robot::Run& run) {
  return static_cast<std::size_t>(std::ranges::count(run.scene.items, true, &robot::Item::is_held));
}

robot::Run performed(const SourcePtr& program, const robot::World& world, const robot::Scene& scene,
                     const Arguments& arguments) {
  Diagnostics warnings;
  Budget budget = search_options(arguments).budget;
  if (is_at_prompt(arguments)) budget.clock = {};
  robot::Run run = robot::run(program, world, scene, warnings, budget);
  report(warnings);
  report(run.failures);
  return run;
}

void show(const robot::World& world, const robot::Run& run) {
  write_output(robot::draw_as_text(world, run.scene, run.route));
  say("{}: the robot is at {} after {}, and holds {}",
      verdict(run.is_realizable(), run.is_realizable() ? "realizable" : "unrealizable"),
      run.scene.robot.str(), counted(run.route.size() - 1, "step"), counted(held_in(run), "item"));
}

// Each line goes on from where the last one ended.
robot::Run converse(const robot::World& world, const Arguments& arguments) {
  const bool draws = !arguments.has("--json");
  robot::Run whole{world.start, {world.start.robot}, {}, {}};
  if (draws)
    say("{}Type a program, such as 'visit room2; pick every item', 'help' or 'quit'.",
        robot::draw_as_text(world, whole.scene, {}));
  interruption();
  Prompt prompt;
  for (std::optional<std::string> line; (line = prompt.ask(draws ? "robot> " : "")) && line != "quit";) {
    if (line == "help") write_error(robot_help);
    if (line->empty() || line == "help") continue;
    try {
      const robot::Run run = performed(make_source("<line>", *line), world, whole.scene, arguments);
      whole.scene = run.scene;
      whole.route.insert(whole.route.end(), run.route.begin() + 1, run.route.end());
      whole.moves += (whole.moves.empty() || run.moves.empty() ? "" : "; ") + run.moves;
      whole.failures.insert(whole.failures.end(), run.failures.begin(), run.failures.end());
      if (draws) show(world, run);
    } catch (const Error& error) {
      report(error.diagnostics());
    } catch (const LimitReached& limit) {
      report({{Severity::Error, {}, limit.what(), "this line has changed nothing"}});
    }
  }
  return whole;
}

Exit run_robot(const Arguments& arguments) {
  const robot::World world =
      robot::read_world(read_named(arguments.text("--world").value_or("workshop.map")));
  SourcePtr program;
  if (const auto text = arguments.text("--execute")) program = make_source("<program>", *text);
  if (const auto file = arguments.text("FILE")) {
    if (std::error_code fault; file->find(' ') != std::string::npos && !std::filesystem::exists(*file, fault))
      throw Error({}, "there is no file '" + *file + "'", "a program's text is given with -e");
    program = read_named(*file);
  }
  const robot::Run run =
      program ? performed(program, world, world.start, arguments) : converse(world, arguments);
  if (const auto file = arguments.text("--save")) write_file(*file, run.moves + "\n");
  if (const auto file = arguments.text("--plot"))
    write_file(*file, robot::draw_as_svg(world, run.scene, run.route));
  if (arguments.has("--json")) {
    Json::object({{"realizable", run.is_realizable()},
                  {"robot", std::vector{run.scene.robot.x, run.scene.robot.y}},
                  {"held", held_in(run)},
                  {"steps", run.route.size() - 1},
                  {"moves", run.moves},
                  {"diagnostics", run.failures}})
        .print();
  } else if (program) {
    show(world, run);
  }
  return exit_for(run.is_realizable());
}

}  // namespace

Command robot_command() {
  const Options own{{"[FILE]", "A program (default: a prompt)"},
                    {.form = "--execute TEXT", .help = "A program, given here", .excluded = {"FILE"}},
                    {"--world FILE", "JSON or a text map (default: 'gdlz games workshop')"},
                    {"--plot FILE.svg", "Draw the grid and the route"},
                    {"--save FILE", "Write the run's path here"}};
  return {"robot run",
          "Run a program of the robot language",
          "gdlz robot run -e 'visit world containing item is red; pick item'",
          own + limit_options() + Options{json_option()},
          run_robot,
          {"realizable"},
          is_at_prompt};
}

}  // namespace gdlz::cli
