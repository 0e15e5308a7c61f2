#include "gdlz/analysis/search/search.hpp"
#include "gdlz/analysis/solve/strategies.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "gdlz/kernel/temporal/path_check.hpp"
#include "gdlz/languages/gdlz/gdlz.hpp"
#include "gdlz/languages/trees/run.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

trees::Spec spec_of(const Arguments& arguments) {
  return trees::load_spec(read_named(arguments.text("FILE").value_or("")), load_options(arguments));
}

trees::NodePtr call_of(const trees::Spec& spec) {
  return spec.call ? spec.call : trees::read_call(spec, nullptr);
}

Json result_of(const trees::Run& run) {
  if (run.outcome != trees::Run::Outcome::Success) return "FAIL";
  std::vector<std::string> atoms;
  for (const auto& [atom, copies] : run.state) {
    if (std::cmp_greater(copies, limits::tokens - atoms.size()))
      throw Error(fmt::format("the result is past the limit of {} atoms for JSON", limits::tokens));
    atoms.insert(atoms.end(), static_cast<std::size_t>(copies), atom);
  }
  return atoms;
}

void show(const trees::Run& run) {
  static const std::map<trees::Run::Outcome, std::string> words{{trees::Run::Outcome::Success, "ok"},
                                                                {trees::Run::Outcome::Failure, "fails"},
                                                                {trees::Run::Outcome::Endless, "never ends"}};
  std::vector<std::vector<std::string>> rows;
  for (const trees::Run::Visit& visit : run.trace)
    rows.push_back({std::string(2 * visit.depth, ' ') + visit.label,
                    words.at(visit.outcome) + (visit.reason.empty() ? "" : ": " + visit.reason)});
  write_output(table(rows));
  constexpr std::size_t longest = 2000;
  if (run.outcome == trees::Run::Outcome::Success)
    say("moves: {:.{}}{}", run.moves, longest, run.moves.size() > longest ? " ..." : "");
  std::vector<std::string> atoms;
  for (const auto& [atom, copies] : run.state)
    atoms.push_back(copies == 1 ? atom : fmt::format("{}^{}", atom, copies));
  say("result: {}", run.outcome == trees::Run::Outcome::Success
                        ? fmt::format("{{{}}}", fmt::join(atoms, ", "))
                        : verdict(false, "FAIL"));
  flush_output();
}

Exit run_tree(const Arguments& arguments) {
  const trees::Spec spec = spec_of(arguments);
  const trees::NodePtr call = call_of(spec);
  const trees::Run run = trees::run(spec, call, search_options(arguments).budget);
  if (const auto file = arguments.text("--dot"))
    write_file(*file, trees::to_dot(spec, call, search_options(arguments).budget));
  if (const auto file = arguments.text("--save")) write_file(*file, run.moves + "\n");
  if (arguments.has("--json")) {
    Json::object({{"result", result_of(run)},
                  {"moves", run.moves},
                  {"endless", run.outcome == trees::Run::Outcome::Endless},
                  {"diagnostics", run.cause}})
        .print();
  } else {
    show(run);
  }
  report(run.cause);
  return exit_for(run.outcome == trees::Run::Outcome::Success);
}

Exit type_tree(const Arguments& arguments) {
  const trees::Spec spec = spec_of(arguments);
  Diagnostics mismatches;
  const std::string type = trees::type_of(spec, call_of(spec), mismatches)->str();
  arguments.has("--json") ? Json::object({{"type", type}, {"diagnostics", mismatches}}).print()
                          : say("{}", type);
  report(mismatches);
  return exit_for(mismatches.empty());
}

// A brief search settles most worlds. The others may be infinite, where only covering can rule a goal out.
std::optional<Path> shortest_plan(const Model& world, Expr goal, const SearchOptions& options) {
  constexpr std::uint64_t few_states = 20'000;
  const Predicate holds = world.predicate(goal);
  const auto is_reached = [&](View state) { return !world.terminal(state) && holds({state}); };
  SearchOptions brief = options;
  brief.budget.max_states = std::min(few_states, options.budget.max_states);
  try {
    return search(Path(world), is_reached, brief);
  } catch (const LimitReached&) {
    if (!trees::may_reach(world, goal, options.budget)) return {};
  }
  return search(Path(world), is_reached, options);
}

Exit plan_tree(const Arguments& arguments) {
  const std::optional<std::string> text = arguments.text("--reach");
  if (!text) throw Error({}, "a goal is needed", "give --reach FORMULA");
  Game game = with_formulas(trees::model_of(spec_of(arguments)));
  const Model& model = game.model();
  Expr goal = Simplifier(model.formulas()).simplify(read_formula(game, *text));
  if (goal->has(uses::path | uses::strategy)) throw Error("--reach takes a formula about one state");
  const std::optional<Path> path = shortest_plan(model, goal, search_options(arguments));
  const std::optional<std::string> tree = path ? std::optional("Seq{" + path->text() + "}") : std::nullopt;
  if (arguments.has("--json")) {
    Json::object({{"tree", tree}, {"moves", path ? Json(path->text()) : Json()}}).print();
  } else {
    say("{}", tree ? "tree plan = " + *tree + "." : "No sequence of actions reaches the goal.");
  }
  return exit_for(path.has_value());
}

}  // namespace

std::vector<Command> tree_commands() {
  const Options file{{"FILE", "A BTL file, or the name of a bundled one"},
                     {"--state ATOMS", "Start from these, such as 'a, at(hall)'"},
                     json_option()};
  const Option tree{"--tree NAME", "Which tree, with any arguments (default: main)"};
  return {{"tree run",
           "Run a behavior tree",
           "gdlz tree run guard --state 'has_target, heard_noise'",
           file +
               Options{tree,
                       {"--dot FILE", "Draw the tree for Graphviz"},
                       {"--save FILE", "Write the run's path here"}} +
               limit_options(),
           run_tree,
           {"result"}},
          {"tree type", "Show a behavior tree's interface type", "gdlz tree type doors", file + Options{tree},
           type_tree},
          {"tree plan",
           "Find a shortest sequence of actions that reaches a goal",
           "gdlz tree plan doors --reach through_door",
           file +
               Options{{"--reach FORMULA", "The goal"},
                       {"--tree TREE", "Give the world the constants of this tree too"},
                       threads_option()} +
               limit_options(),
           plan_tree,
           {"tree", "moves"}}};
}

}  // namespace gdlz::cli
