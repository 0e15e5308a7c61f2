#include "rulesheets.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/circuit/circuit_model.hpp"
#include "gdlz/kernel/model/engine.hpp"

namespace gdlz::test {
namespace {

using namespace circuit;

constexpr std::uint64_t longest_match = 300;

std::string follow(const LaneRecord& match, const Model& ground, Engine& engine, const Model& direct) {
  State state;
  for (const std::string& fact : facts_of(ground, match.states[0]))
    Layout::set_prop(state, direct.terms()->find_fact(fact, {}).value(), true);
  for (std::size_t stage = 0;; ++stage) {
    const View ours = match.states[stage];
    const bool is_last = stage + 1 == match.states.size();
    if (facts_of(direct, state) != facts_of(ground, ours))
      return "the facts differ in " + ground.state_text(ours);
    if (direct.terminal(state) != (is_last && !match.rewards.empty()))
      return "the end differs in " + ground.state_text(ours);
    if (is_last)
      return match.rewards.empty() || match.rewards == direct.rewards(state)
                 ? ""
                 : "the goals differ in " + ground.state_text(ours);
    RowList source;
    source.push_back(ours);
    Expansion expansion;
    engine.expand(source, expansion);
    for (Agent agent = 0; agent < ground.agents(); ++agent) {
      const std::set<std::string> legal = legal_of(direct, state, agent);
      if (legal != legal_of(ground, ours, agent) || legal.size() != expansion.choices[agent])
        return "the legal moves differ in " + ground.state_text(ours);
    }
    std::size_t number = 0;
    while (number < expansion.rows.size() && expansion.rows[number] != match.states[stage + 1]) ++number;
    if (number == expansion.rows.size()) return "no legal move leads on from " + ground.state_text(ours);
    const Move made = ground.move_number(ours, number);
    if (View(ground.update(ours, made)) != match.states[stage + 1])
      return "the scalar evaluator differs in " + ground.state_text(ours);
    Move move = direct.layout().blank_move();
    for (Agent agent = 0; agent < ground.agents(); ++agent)
      direct.layout().set_action(
          move, agent, direct.read_action(ground.action_of(made, agent).str(ground.signature()), {}).action);
    state = direct.update(state, move);
  }
}

}  // namespace

std::string numbers_up_to(int last) {
  std::string rules = "(number 0) (<= (number ?y) (succ ?x ?y))";
  for (int n = 0; n < last; ++n) rules += fmt::format("(succ {} {})", n, n + 1);
  return rules;
}

std::set<std::string> facts_of(const Model& model, View state) {
  std::set<std::string> facts;
  for (const std::size_t slot : model.layout().true_props(state))
    facts.insert(model.signature().prop_name(slot));
  return facts;
}

std::set<std::string> legal_of(const Model& model, View state, Agent agent) {
  std::set<std::string> actions;
  for (const Action& action : model.legal_actions(state, agent).members())
    actions.insert(action.str(model.signature()));
  return actions;
}

bool has_circuit(const Model& model) { return dynamic_cast<const CircuitModel*>(&model) != nullptr; }

std::string compare_engines(const SourcePtr& rules, std::uint64_t seed, std::size_t followed) {
  const auto direct = kif::load(rules, {.evaluation = kif::Evaluation::Direct});
  Random random(seed);
  for (const Processor processor : {Processor::Avx512, Processor::Avx2, Processor::Interpreter}) {
    if (!is_available(processor)) continue;
    const auto model = kif::load(rules, {kif::Evaluation::Ground, processor});
    const auto& ground = dynamic_cast<const CircuitModel&>(*model);
    const std::unique_ptr<Engine> engine = ground.engine();
    if (facts_of(*direct, direct->initial()) != facts_of(ground, ground.initial()))
      return "the initial states differ";
    RowList initial;
    initial.push_back(ground.initial());
    RowList starts = ground.trace(initial, 1, longest_match, random).at(0).states;
    starts.truncate(std::min<std::size_t>(starts.size(), 7));
    // More matches than lanes, so that some lanes are filled again.
    const std::uint64_t each = engine->lanes() / starts.size() + 9;
    const std::vector<LaneRecord> matches = ground.trace(starts, each, longest_match, random);
    if (matches.size() != each * starts.size()) return "matches were lost";
    for (std::size_t i = 0; i < std::min(followed, matches.size()); ++i) {
      const std::string difference = follow(
          matches[followed < matches.size() ? random.below(matches.size()) : i], ground, *engine, *direct);
      if (!difference.empty()) return fmt::format("{}: {}", engine->name(), difference);
    }
  }
  return "";
}

}  // namespace gdlz::test
