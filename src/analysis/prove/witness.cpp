#include "witness.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/analysis/search/search.hpp"
#include "gdlz/kernel/temporal/path_check.hpp"

namespace gdlz::smt {
namespace {

constexpr std::size_t most_unconfirmed = 8;

// Replays the solver's moves, encoded in `numbers`, on the real model. Stops at the first illegal one.
Path replayed(const Model& model, std::span<const Integer> numbers, std::size_t moves) {
  Path path(model);
  try {
    for (; !path.complete(); numbers = numbers.subspan(model.layout().move_width())) {
      Move move = model.layout().blank_move();
      for (Agent agent = 0; agent < model.agents(); ++agent) {
        if (model.legal_actions(path.last_state(), agent).empty()) return path;
      }
      if (path.length() == moves) break;
      for (Agent agent = 0; agent < model.agents(); ++agent) {
        const std::span<const Integer> own = numbers.subspan(agent * model.layout().action_width);
        if (own[0] < 0 || own[0] >= model.signature().actions.size()) return path;
        Action action{own[0].to_size(), {}};
        for (std::size_t i = 0; i < model.signature().actions[action.symbol].parameters.size(); ++i)
          action.arguments.push_back(own[i + 1]);
        if (!model.legal_actions(path.last_state(), agent).contains(action)) return path;
        model.layout().set_action(move, agent, action);
      }
      path.play(move);
    }
  } catch (const Error& error) {
    throw path.locate(error);
  }
  return path;
}

}  // namespace

std::optional<Refutation> Unrolling::search(const Hazard& hazard, std::size_t deepest, double seconds) {
  for (const Stopwatch clock;
       steps_.size() <= deepest && unconfirmed < most_unconfirmed && clock.seconds() < seconds;) {
    const std::size_t depth = steps_.size();
    system_.declare_up_to(depth + hazard.depth + 1);
    Texts asked = system_.encoding.state(0);
    for (std::size_t stage = 0; stage < depth + hazard.depth; ++stage)
      std::ranges::copy(system_.encoding.move(stage), std::back_inserter(asked));
    const std::string query = call("and", {system_.start(), call("and", steps_), hazard.from(depth)});
    std::vector<Integer> values;
    if (system_.solver.check(query, seconds - clock.seconds(), asked, &values) == Answer::Sat) {
      // Small params make a counterexample that people can follow.
      Texts small{query};
      for (const SymbolicRules::Param& param : rules_.params) {
        for (Expr unknown : param.unknowns)
          small.push_back(fmt::format("(<= (- 9) {} 9)", system_.encoding.of(unknown, 0)));
      }
      if (std::vector<Integer> smaller;
          small.size() > 1 && system_.solver.check(call("and", small), 1, asked, &smaller) == Answer::Sat)
        values = smaller;
      if (std::optional<Refutation> found = confirmed(values, depth + hazard.depth)) return found;
      ++unconfirmed;
    }
    steps_.push_back(system_.step(depth));
  }
  return {};
}

std::optional<std::size_t> Unrolling::first_meeting(const Hazard& hazard, std::size_t deepest) {
  constexpr double seconds = 0.5;
  Texts play{system_.start()};
  for (const Stopwatch clock; play.size() <= deepest && clock.seconds() < seconds;) {
    const std::size_t stage = play.size() - 1;
    system_.declare_up_to(stage + hazard.depth + 1);
    if (system_.solver.check(call("and", {call("and", play), hazard.from(stage)}), seconds) == Answer::Sat)
      return stage;
    play.push_back(system_.step(stage));
  }
  return {};
}

std::optional<Refutation> Unrolling::confirmed(const std::vector<Integer>& values, std::size_t moves) const {
  Refutation refutation;
  Settings settings;
  std::string flags;
  for (auto value = values.begin(); const SymbolicRules::Param& param : rules_.params) {
    const auto end = value + std::ssize(param.unknowns);
    refutation.params[param.name] = {param.is_list, {std::exchange(value, end), end}};
    settings[param.name] = refutation.params[param.name].str();
    flags += fmt::format(" --set '{}={}'", param.name, settings[param.name]);
  }
  try {
    Game game = job_.game.member(settings);
    const Model& model = game.model();
    const Path prefix = replayed(model, std::span(values).subspan(system_.encoding.leaves().size()), moves);
    if (job_.claim == nullptr) {
      for (Agent agent = 0; agent < model.agents() && !prefix.complete(); ++agent) {
        if (model.legal_actions(prefix.last_state(), agent).empty())
          throw prefix.locate(no_legal_action(model, prefix.last_state(), agent));
      }
      while (refutation.stage < prefix.length() && prefix.state(refutation.stage) != prefix.last_state())
        ++refutation.stage;
      refutation.moves = prefix.text();
      return refutation.stage < prefix.length() ? std::optional(refutation) : std::nullopt;
    }
    SearchOptions searching{1, job_.budget};
    searching.budget.max_bytes = std::uint64_t{1} << 30U;
    const std::optional<Path> path = complete(prefix, searching);
    Expr claim = game.read_formula(job_.claim);
    const std::optional<std::size_t> stage = path ? first_false(check_path(*path, claim)) : std::nullopt;
    if (!stage) return {};
    return Refutation{refutation.params, path->text(), *stage};
  } catch (const Error& error) {
    throw settings.empty() ? error : error.with_note({}, "this is with" + flags);
  }
}

}  // namespace gdlz::smt
