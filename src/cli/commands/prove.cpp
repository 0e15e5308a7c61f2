#include "gdlz/analysis/prove/proof.hpp"
#include "gdlz/languages/goals/playing.hpp"
#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

ProofJob job_of(const Arguments& arguments) {
  if (!arguments.has("FORMULA") && !arguments.has("--terminates"))
    throw Error({}, "there is nothing to prove", "give a formula, or --terminates");
  if (arguments.has("--rank") && !arguments.has("--terminates"))
    throw Error("--rank belongs to --terminates");
  LoadOptions options = load_options(arguments);
  if (const std::optional<goals::Goal> goal = optional_goal(arguments))
    options.amend = goals::amendment_for(*goal);
  ProofJob job{load_family(read_named(arguments.text("GAME").value_or("")), options)};
  for (const std::string& names : arguments.all("--for-all"))
    std::ranges::copy(split(names, ','), std::back_inserter(job.for_all));
  for (const std::string& text : arguments.all("--assume"))
    job.assumptions.push_back(formula_source("<assumption>", text));
  if (const auto text = arguments.text("FORMULA")) job.claim = formula_source("<formula>", *text);
  if (const auto text = arguments.text("--rank")) job.rank = formula_source("<rank>", *text);
  job.budget = {
      .timeout = arguments.seconds("--timeout"), .clock = run_clock(), .interrupted = &interruption()};
  return job;
}

Json json_of(const Proof& proof) {
  if (!proof.refutation)
    return Json::object({{"holds", true},
                         {"invariant", proof.invariant},
                         {"rank", proof.rank.empty() ? Json() : proof.rank},
                         {"counterexample", {}}});
  Json params = Json::object();
  for (const auto& [name, value] : proof.refutation->params)
    params.add(name, value.is_list ? Json(value.items) : Json(value.items.at(0)));
  return Json::object({{"holds", false},
                       {"invariant", {}},
                       {"rank", {}},
                       {"counterexample", Json::object({{"params", params},
                                                        {"moves", proof.refutation->moves},
                                                        {"stage", proof.refutation->stage}})}});
}

Exit prove_game(const Arguments& arguments) {
  const Proof proof = prove(job_of(arguments));
  report(proof.warnings);
  if (arguments.has("--json")) {
    json_of(proof).print();
  } else if (const auto& found = proof.refutation) {
    say("{}: {} stage {}{}", verdict(false, "does not hold"),
        arguments.has("FORMULA") ? "false at" : "these moves return to the state of", found->stage,
        arguments.has("FORMULA") ? " of this complete path" : "");
    for (const auto& [name, value] : found->params) say("  {} = {}", name, value.str());
    say("  moves: {}", found->moves.empty() ? "(no moves)" : found->moves);
  } else {
    say("{}\n  invariant: {}", verdict(true, "proved"), proof.invariant);
    if (!proof.rank.empty()) say("  rank: {}", proof.rank);
  }
  return exit_for(!proof.refutation);
}

}  // namespace

Command prove_command() {
  return {"prove",
          "Prove a claim over unbounded integers, for every size of a game",
          "gdlz prove nim 'forall m in 1..k: 0 <= heap[m] <= sizes[m]' --for-all sizes --assume 'forall m in "
          "1..k: sizes[m] >= 1'",
          {{"GAME", "A GDLZ file, or the name of a bundled game"},
           {"[FORMULA]", "What is to hold at every stage"},
           {.form = "--terminates", .help = "Prove that every play ends", .excluded = {"FORMULA"}},
           {"--rank TERM", "A term that falls with each move (default: a linear one is looked for)"},
           {"--for-all PARAM...", "For every value of this param; a list keeps its length"},
           {"--assume F...", "What the params satisfy"},
           {"--set NAME=VALUE...", "Override a param of the game"},
           from_option(),
           goal_options()[0],
           goal_options()[1],
           {.form = "--timeout SECONDS",
            .help = "Answer \"unknown\" after this time (default 30)",
            .takes = Takes::Seconds,
            .fallback = "30"},
           progress_option(),
           json_option()},
          prove_game,
          {"holds", "invariant", "counterexample"}};
}

}  // namespace gdlz::cli
