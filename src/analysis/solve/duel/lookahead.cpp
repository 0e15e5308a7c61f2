#include "lookahead.hpp"

#include "gdlz/kernel/circuit/runnable.hpp"

namespace gdlz::duel {

namespace {

// Looking further is worth its time up to these sizes.
constexpr std::size_t most_reply_wires = 30'000;
constexpr std::size_t most_threat_wires = 8'000;

// For each fact, the literals that hold for good once they do, and keep it false.
std::vector<Signals> excluders_of(const Circuit& circuit) {
  const std::size_t facts = circuit.next.size();
  std::vector<Signals> excluders(facts);
  for (const Signal input : first_inputs(facts)) {
    for (const Signal literal : {input, inverse(input)}) {
      Network network(circuit.network.inputs());
      Copy step(circuit.network, network, first_inputs(facts));
      step.give(literal, high);
      for (const Circuit::Choice* choice : all_choices(circuit))
        step.give(choice->chosen, step(choice->legal) == low ? low : choice->chosen);
      if ((step(circuit.next[node_of(literal) - 1]) ^ (literal & 1U)) != high) continue;
      for (std::size_t fact = 0; fact < facts; ++fact) {
        const Signal next = step(circuit.next[fact]);
        if (next == Network::input(fact) || next == low) excluders[fact].push_back(literal);
      }
    }
  }
  return excluders;
}

class LookaheadWriter {
 public:
  LookaheadWriter(const Circuit& circuit, const Turn& now, const Turn& then)
      : circuit_(circuit),
        then_(then),
        first_mask_(circuit.next.size() + now.choices.size()),
        network(first_mask_ + word_bits) {
    Copy step(circuit.network, network, now.phase);
    for (std::size_t i = 0; i < now.choices.size(); ++i) {
      step.give(now.choices[i]->chosen,
                now.count_of(now.owner_of(i)) == 1 ? high : Network::input(circuit.next.size() + i));
    }
    child = step(circuit.next);
    for (std::size_t fact = 0; fact < child.size(); ++fact) {
      if (then.phase[fact] <= high) child[fact] = then.phase[fact];
    }
    Copy look(circuit.network, network, child);
    fault = network.any_of({step(circuit.move_fault), look(circuit.fault)});
    terminal = look(circuit.terminal);
    for (const Circuit::Choice* choice : then.choices) legal.push_back(look(choice->legal));
    ending = look(ending_signals(circuit));
  }

  Signal lane(std::size_t number) const { return Network::input(first_mask_ + number % word_bits); }

  void pack(const Signals& signals, Signals& outputs) {
    for (std::size_t first = 0; first < signals.size(); first += word_bits) {
      Signals masked;
      for (std::size_t i = first; i < std::min(signals.size(), first + word_bits); ++i)
        masked.push_back(network.all_of({signals[i], lane(i)}));
      outputs.push_back(network.any_of(std::move(masked)));
    }
  }

  // Lane i tries choice `first + i`, while the other agent makes its only one.
  Signal triumphant_replies(Agent agent, const Triumph& triumph, std::size_t first) {
    Copy step(circuit_.network, network, child);
    Signals tried;
    for (std::size_t i = 0; i < legal.size(); ++i) {
      const bool is_own = then_.owner_of(i) == agent;
      const bool is_tried = is_own && i >= first && i < first + word_bits;
      if (is_tried) tried.push_back(network.all_of({legal[i], lane(i)}));
      const Signal chosen = is_own ? (is_tried ? lane(i) : low) : legal[i];
      step.give(then_.choices[i]->chosen, then_.count_of(then_.owner_of(i)) == 1 ? high : chosen);
    }
    Copy look(circuit_.network, network, step(circuit_.next));
    Signals conditions = look(ending_signals(circuit_));
    for (std::size_t i = 0; i < conditions.size(); ++i) conditions[i] ^= triumph[i] ? 0U : 1U;
    conditions.insert(conditions.end(), {network.any_of(tried), look(circuit_.terminal),
                                         inverse(step(circuit_.move_fault)), inverse(look(circuit_.fault))});
    return network.all_of(std::move(conditions));
  }

  // Lane i adds fact `first + i`, if play can still make it true.
  Signal threats(Signal goal, const std::vector<Signals>& excluders, std::size_t first) {
    const std::vector<std::uint32_t> read = circuit_.network.cone({goal});
    Copy now(circuit_.network, network, child);
    Signals facts = child;
    Signals added;
    for (std::size_t fact = first; fact < std::min(facts.size(), first + word_bits); ++fact) {
      if (child[fact] <= high || !std::ranges::binary_search(read, fact + 1)) continue;
      added.push_back(network.all_of({lane(fact), inverse(network.any_of(now(excluders[fact])))}));
      facts[fact] = network.any_of({child[fact], lane(fact)});
    }
    return network.all_of({network.any_of(added), Copy(circuit_.network, network, facts)(goal)});
  }

 private:
  const Circuit& circuit_;
  const Turn& then_;
  std::size_t first_mask_;

 public:
  Network network;
  Signals child;
  Signal fault = low;
  Signal terminal = low;
  Signals legal;
  Signals ending;
};

Signal best_goal(const Circuit& circuit, Agent agent, const Triumph& triumph) {
  const std::size_t first = agent == 0 ? 0 : circuit.goals[0].size();
  for (std::size_t i = 0; i < circuit.goals[agent].size() && !triumph.empty(); ++i) {
    if (triumph[first + i]) return circuit.goals[agent][i].holds;
  }
  return low;
}

}  // namespace

bool fits(const circuit::Phase& phase, View facts) {
  return std::ranges::equal(phase, constants_of(facts, phase.size()),
                            [](Signal known, Signal value) { return known > high || known == value; });
}

std::vector<Turn> turns_of(const Circuit& circuit) {
  std::vector<Turn> turns;
  for (const circuit::Phase& phase : circuit::find_phases(circuit)) {
    Turn& turn = turns.emplace_back(Turn{phase});
    Network network(circuit.network.inputs());
    Copy copy(circuit.network, network, phase);
    for (Agent agent = 0; agent < circuit.choices.size(); ++agent) {
      for (const Circuit::Choice& choice : circuit.choices[agent]) {
        if (copy(choice.legal) != low) turn.choices.push_back(&choice);
      }
      if (agent == 0) turn.first_agents = turn.choices.size();
    }
  }
  return turns;
}

Lookahead::Lookahead(const Circuit& circuit, const Turn& now, const Turn& then,
                     const std::vector<Symmetry>& symmetries, const std::array<Triumph, 2>& triumphs,
                     native::Processor processor) {
  LookaheadWriter writer(circuit, now, then);
  const std::size_t wires = circuit.network.wires();
  const std::size_t facts = circuit.next.size();
  Signals signals{writer.fault, writer.terminal};
  for (const Agent agent : {0U, 1U}) {
    Signals parts;
    if (!triumphs.at(agent).empty() && then.count_of(agent) > 1 &&
        wires * words_for(then.choices.size()) <= most_reply_wires) {
      for (std::size_t first = 0; first < then.choices.size(); first += word_bits)
        parts.push_back(writer.triumphant_replies(agent, triumphs.at(agent), first));
    }
    signals.push_back(writer.network.any_of(parts));
  }
  for (const Symmetry& symmetry : symmetries) {
    Signals image(facts);
    for (std::size_t fact = 0; fact < facts; ++fact) image[symmetry[fact]] = writer.child[fact];
    writer.pack(image, signals);
  }
  legal = signals.size();
  writer.pack(writer.legal, signals);
  ending = signals.size();
  writer.pack(writer.ending, signals);
  const bool counts_threats = wires * words_for(facts) <= most_threat_wires;
  const std::vector<Signals> excluders = counts_threats ? excluders_of(circuit) : std::vector<Signals>();
  threats.fill(signals.size());
  for (const Agent agent : {0U, 1U}) {
    for (std::size_t first = 0; first < facts && counts_threats && now.count_of(agent) > 1;
         first += word_bits) {
      const Signal found = writer.threats(best_goal(circuit, agent, triumphs.at(agent)), excluders, first);
      if (found != low) signals.push_back(found);
    }
    threats.at(agent + 1) = signals.size();
  }
  outputs = signals.size();
  code = circuit::runnable(writer.network, signals, processor);
}

}  // namespace gdlz::duel
