#include "plan.hpp"

#include <bit>

#include "chooser.hpp"
#include "schedule.hpp"

namespace gdlz::circuit {
namespace {

Signals joined(Signals some, const Signals& more) {
  some.insert(some.end(), more.begin(), more.end());
  return some;
}

Outputs in_order(const Signals& signals) {
  Outputs outputs;
  for (const Signal signal : signals)
    outputs.push_back({signal, {Slot::Out, static_cast<std::uint32_t>(outputs.size())}});
  return outputs;
}

std::unique_ptr<PlaneCode> compile(const Logic& logic, const std::vector<Outputs>& stages,
                                   std::uint32_t first_free, Processor processor) {
  return make_runnable(schedule(logic, stages, most_leaves_for(processor), first_free), processor);
}

Signal any_of(Logic& logic, const Signals& signals) {
  Signal any = low;
  for (const Signal signal : signals) any = logic.either(any, signal);
  return any;
}

Signals written_goals(const Circuit& circuit, Logic& logic) {
  const Signals goals = circuit.goal_signals();
  return Chaining(circuit.network, logic, goals).write(goals);
}

// Holds unless each agent has exactly one goal, which is an integer.
Signal goal_fault(const Circuit& circuit, Logic& logic, const Signals& goals) {
  if (circuit.has_sure_goals) return low;
  Signal fault = low;
  auto holds = goals.begin();
  for (const std::vector<Circuit::Goal>& own : circuit.goals) {
    Signal any = low;
    for (const Circuit::Goal& goal : own) {
      fault = logic.either(fault, logic.both(*holds, Integer::parse(goal.value) ? any : high));
      any = logic.either(any, *holds++);
    }
    fault = logic.either(fault, inverse(any));
  }
  return fault;
}

}  // namespace

MatchPlan::MatchPlan(const Circuit& circuit, Processor processor)
    : facts(circuit.next.size()), constant_facts(circuit.initial.size(), 0) {
  const std::vector<Phase> phases = find_phases(circuit);
  Phase common = phases[0];
  for (std::uint32_t fact = 0; fact < facts; ++fact) {
    if (std::ranges::any_of(phases, [&](const Phase& phase) { return phase[fact] != common[fact]; }))
      common[fact] = Network::input(fact);
    if (common[fact] > high) changing_facts.push_back(fact);
    Layout::set_prop(constant_facts, fact, common[fact] == high);
  }
  for (const Phase& phase : phases) add_turn(specialised(circuit, phase), phase, processor);
  add_scoring(specialised(circuit, common), processor);
  work_slots = scoring->work_slots;
  for (const Turn& turn : turns) work_slots = std::max(work_slots, turn.code->work_slots);
}

void MatchPlan::add_turn(const Circuit& circuit, const Phase& phase, Processor processor) {
  Turn& turn =
      turns.emplace_back(Turn{State(constant_facts.size(), 0), State(constant_facts.size(), 0), {}, {}});
  for (std::size_t fact = 0; fact < facts; ++fact) {
    Layout::set_prop(turn.known, fact, phase[fact] <= high);
    Layout::set_prop(turn.values, fact, phase[fact] == high);
  }
  Logic logic;
  Chaining chaining(circuit.network, logic,
                    joined(joined(circuit.legal_signals(), circuit.next),
                           {circuit.terminal, circuit.fault, circuit.move_fault}));
  const Signal terminal = chaining.write({circuit.terminal})[0];
  Signal stuck = chaining.write({circuit.fault})[0];
  Outputs looks{{logic.both(terminal, inverse(stuck)), {Slot::Work, terminal_slot}}};
  std::uint32_t free = move_fault_slot + 1;
  for (Agent agent = 0; agent < circuit.choices.size(); ++agent) {
    const std::vector<Circuit::Choice>& choices = circuit.choices[agent];
    Signals legal;
    std::ranges::transform(choices, std::back_inserter(legal), &Circuit::Choice::legal);
    const Chooser chooser(logic, chaining.write(legal));
    stuck = logic.either(stuck, inverse(any_of(logic, chooser.total())));
    if (choices.size() < 2) continue;
    const std::uint32_t first = free;
    const auto width = static_cast<std::uint32_t>(std::bit_width(choices.size() - 1));
    turn.draws.push_back({first, width, agent});
    free += 3 * width;
    const Number greatest = subtract(logic, chooser.total(), {high}, width);
    Number rank(width);
    Signal is_used = low;
    for (std::uint32_t digit = width; digit-- > 0;) {
      is_used = logic.either(is_used, greatest[digit]);
      looks.push_back({greatest[digit], {Slot::Work, first + digit}});
      looks.push_back({is_used, {Slot::Work, first + width + digit}});
      rank[digit] = logic.input({Slot::Work, first + 2 * width + digit});
    }
    const Signals picked = chooser.pick(rank);
    for (std::size_t i = 0; i < choices.size(); ++i) chaining.give(choices[i].chosen, picked[i]);
  }
  looks.push_back({stuck, {Slot::Work, stuck_slot}});
  const Signals next = chaining.write(circuit.next);
  Outputs changes{{chaining.write({circuit.move_fault})[0], {Slot::Work, move_fault_slot}}};
  for (const std::uint32_t fact : changing_facts) changes.push_back({next[fact], {Slot::Out, fact}});
  turn.code = compile(logic, {looks, changes}, free, processor);
}

void MatchPlan::add_scoring(const Circuit& circuit, Processor processor) {
  Logic logic;
  const Signals goals = written_goals(circuit, logic);
  Signals outputs{goal_fault(circuit, logic, goals)};
  auto holds = goals.begin();
  for (Agent agent = 0; agent < circuit.goals.size(); ++agent) {
    for (const Circuit::Goal& goal : circuit.goals[agent]) {
      if (const std::optional<Integer> value = Integer::parse(goal.value); value && *value != 0) {
        rewards.push_back({agent, *value});
        outputs.push_back(*holds);
      }
      ++holds;
    }
  }
  scored_facts = changing_facts;
  if (circuit.has_sure_goals) {
    std::vector<bool> is_read(circuit.network.size());
    for (const std::uint32_t node : circuit.network.cone(circuit.goal_signals())) is_read[node] = true;
    std::erase_if(scored_facts, [&](std::uint32_t fact) { return !is_read[node_of(Network::input(fact))]; });
  }
  scoring = compile(logic, {in_order(outputs)}, 0, processor);
}

std::optional<std::size_t> MatchPlan::turn_of(View state) const {
  for (std::size_t number = 0; number < turns.size(); ++number) {
    Word misfit = 0;
    for (std::size_t i = 0; i < state.size(); ++i)
      misfit |= (state[i] & turns[number].known[i]) ^ turns[number].values[i];
    if (misfit == 0) return number;
  }
  return {};
}

ExpansionPlan::ExpansionPlan(const Circuit& circuit, Processor processor) : facts(circuit.next.size()) {
  const Signals surveyed = joined({circuit.terminal, circuit.fault}, circuit.legal_signals());
  Logic looking;
  survey = compile(looking, {in_order(Chaining(circuit.network, looking, surveyed).write(surveyed))}, 0,
                   processor);
  Logic moving;
  const Signals advanced = joined(circuit.next, {circuit.move_fault});
  Chaining chaining(circuit.network, moving, advanced);
  for (const auto& choices : circuit.choices) {
    for (const Circuit::Choice& choice : choices)
      chaining.give(choice.chosen,
                    moving.input({Slot::In, static_cast<std::uint32_t>(padded(facts) + moves++)}));
  }
  advance = compile(moving, {in_order(chaining.write(advanced))}, 0, processor);
  Logic checking;
  const Signal fault = goal_fault(circuit, checking, written_goals(circuit, checking));
  goal_check = compile(checking, {in_order({fault})}, 0, processor);
  work_slots = std::max({survey->work_slots, advance->work_slots, goal_check->work_slots});
}

}  // namespace gdlz::circuit
