#include "gdlz/kernel/circuit/phases.hpp"

namespace gdlz::circuit {
namespace {

constexpr Signal unknown = 2;
constexpr std::size_t longest_cycle = 6;

bool is_known(Signal signal) { return signal <= high; }

// Three-valued evaluation of a step, for all states of a phase and all their moves.
class Simulation {
 public:
  explicit Simulation(const Circuit& circuit)
      : circuit_(circuit),
        legal_cone_(circuit.network.cone(circuit.legal_signals())),
        next_cone_(circuit.network.cone(circuit.next)),
        values_(circuit.network.size()) {}

  Phase step(const Phase& phase) {
    for (std::size_t fact = 0; fact < phase.size(); ++fact)
      values_[fact + 1] = std::min(phase[fact], unknown);
    evaluate(legal_cone_);
    for (const auto& choices : circuit_.choices) {
      const auto possible = std::ranges::count_if(
          choices, [&](const Circuit::Choice& choice) { return value(choice.legal) != low; });
      const Signal if_possible = possible == 1 ? high : unknown;
      for (const Circuit::Choice& choice : choices)
        values_[node_of(choice.chosen)] = value(choice.legal) == low ? low : if_possible;
    }
    evaluate(next_cone_);
    Phase next;
    for (const Signal signal : circuit_.next)
      next.push_back(is_known(value(signal)) ? value(signal) : Network::input(next.size()));
    return next;
  }

 private:
  Signal value(Signal signal) const { return std::min(values_[node_of(signal)] ^ (signal & 1U), unknown); }

  void evaluate(const std::vector<std::uint32_t>& cone) {
    for (const std::uint32_t node : cone) {
      if (!circuit_.network.is_gate(node)) continue;
      Signal all = high;
      for (const Signal operand : circuit_.network.operands(node)) {
        if (value(operand) != high) all = value(operand);
        if (all == low) break;
      }
      values_[node] = all;
    }
  }

  const Circuit& circuit_;
  std::vector<std::uint32_t> legal_cone_;
  std::vector<std::uint32_t> next_cone_;
  Signals values_;
};

// Marks all facts as varying that do not tell the phases apart.
void forget_constants(std::vector<Phase>& phases) {
  for (std::size_t fact = 0; fact < phases[0].size(); ++fact) {
    if (std::ranges::any_of(phases, [&](const Phase& phase) { return phase[fact] != phases[0][fact]; }))
      continue;
    for (Phase& phase : phases) phase[fact] = Network::input(fact);
  }
}

// The facts that are constant in each phase of a cycle of this length. Simulates steps to a fixed point,
// marking a fact as varying when it returns to a phase with another value. The facts of a step counter are
// found to vary only one at a time, so after `patience` steps the constants are given up.
std::vector<Phase> cycle_of(Simulation& simulation, const Phase& initial, std::size_t length,
                            std::size_t patience) {
  std::vector<Phase> phases{initial};
  for (std::size_t step = 1; step < 2 * patience; ++step) {
    if (step == patience) forget_constants(phases);
    const Phase next = simulation.step(phases[(step - 1) % length]);
    if (phases.size() < length) {
      phases.push_back(next);
      continue;
    }
    bool forgot = false;
    for (std::size_t fact = 0; Signal & known : phases[step % length]) {
      forgot = forgot || (is_known(known) && known != next[fact]);
      if (known != next[fact]) known = Network::input(fact);
      ++fact;
    }
    const bool has_unchecked_phases = patience <= step && step < patience + length;
    if (!forgot && !has_unchecked_phases) return phases;
  }
  for (std::size_t fact = 0; fact < initial.size(); ++fact) phases[0][fact] = Network::input(fact);
  return {phases[0]};
}

// How many facts are known in every phase, and change.
std::size_t clock_facts(const std::vector<Phase>& phases) {
  std::size_t count = 0;
  for (std::size_t fact = 0; fact < phases[0].size(); ++fact) {
    const bool always_known =
        std::ranges::all_of(phases, [&](const Phase& phase) { return is_known(phase[fact]); });
    if (always_known &&
        std::ranges::any_of(phases, [&](const Phase& phase) { return phase[fact] != phases[0][fact]; }))
      ++count;
  }
  return count;
}

// Copies a circuit's gates into a new network, in which some inputs may have become constants.
class Copy {
 public:
  Copy(const Circuit& circuit, std::size_t inputs)
      : result{Network(inputs),
               circuit.initial,
               circuit.terminal,
               circuit.next,
               circuit.choices,
               circuit.goals,
               {},
               circuit.coding,
               circuit.fault,
               circuit.move_fault,
               circuit.keeps_order,
               circuit.wins,
               circuit.has_sure_goals},
        from_(circuit.network),
        now_(from_.size(), low) {}

  void give(Signal input, Signal value) { now_[node_of(input)] = value; }

  void copy_legal() {
    std::vector<Signal*> roots;
    for (auto& choices : result.choices) {
      for (Circuit::Choice& choice : choices) roots.push_back(&choice.legal);
    }
    copy(roots);
  }

  void copy_others() {
    std::vector<Signal*> roots{&result.terminal, &result.fault, &result.move_fault};
    for (Signal& next : result.next) roots.push_back(&next);
    for (Signal& wins : result.wins) roots.push_back(&wins);
    for (auto& goals : result.goals) {
      for (Circuit::Goal& goal : goals) roots.push_back(&goal.holds);
    }
    copy(roots);
  }

  Circuit result;

 private:
  void copy(const std::vector<Signal*>& roots) {
    const auto translated = [&](Signal signal) { return now_[node_of(signal)] ^ (signal & 1U); };
    Signals signals;
    for (const Signal* root : roots) signals.push_back(*root);
    for (const std::uint32_t node : from_.cone(signals)) {
      if (!from_.is_gate(node)) continue;
      Signals operands;
      std::ranges::transform(from_.operands(node), std::back_inserter(operands), translated);
      now_[node] = result.network.all_of(std::move(operands));
    }
    for (Signal* root : roots) *root = translated(*root);
  }

  const Network& from_;
  Signals now_;  // by node
};

}  // namespace

std::vector<Phase> find_phases(const Circuit& circuit) {
  constexpr std::size_t large = 1'000'000;
  constexpr std::size_t simulated_wires = 10'000'000;
  const std::size_t patience = std::clamp<std::size_t>(
      simulated_wires / (circuit.network.wires() + circuit.next.size() + 1), 64, 1000);
  Phase initial;
  for (std::size_t fact = 0; fact < circuit.next.size(); ++fact)
    initial.push_back(Layout::prop(circuit.initial, fact) ? high : low);
  Simulation simulation(circuit);
  std::vector<Phase> best;
  for (std::size_t length = 1; length <= (circuit.network.wires() > large ? 2 : longest_cycle); ++length) {
    std::vector<Phase> phases = cycle_of(simulation, initial, length, patience);
    if (best.empty() || clock_facts(phases) > clock_facts(best)) best = std::move(phases);
  }
  return best;
}

Circuit specialised(const Circuit& circuit, const Phase& phase) {
  Copy copy(circuit, circuit.network.inputs());
  for (std::size_t fact = 0; fact < phase.size(); ++fact) copy.give(Network::input(fact), phase[fact]);
  copy.copy_legal();
  for (auto& choices : copy.result.choices) {
    std::erase_if(choices, [](const Circuit::Choice& choice) { return choice.legal == low; });
    for (const Circuit::Choice& choice : choices)
      copy.give(choice.chosen, choices.size() == 1 ? high : choice.chosen);
  }
  copy.copy_others();
  return std::move(copy.result);
}

Circuit compacted(const Circuit& circuit, std::size_t inputs) {
  Copy copy(circuit, inputs);
  for (std::size_t input = 0; input < inputs; ++input)
    copy.give(Network::input(input), Network::input(input));
  copy.copy_legal();
  copy.copy_others();
  return std::move(copy.result);
}

}  // namespace gdlz::circuit
