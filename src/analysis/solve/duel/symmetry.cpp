#include "symmetry.hpp"

#include <numeric>

#include "wiring.hpp"

namespace gdlz::duel {

namespace {

// By node. Nodes of different colours cannot be exchanged.
using Colours = std::vector<std::uint64_t>;

std::uint64_t blend(std::uint64_t colour, std::uint64_t role) {
  return Random::mix(colour + role * 0x9E3779B97F4A7C15U);
}

// For each input a fact's next value or whether a choice is legal, and then what no renaming may change.
Signals rules_of(const Circuit& circuit) {
  Signals signals = circuit.next;
  signals.resize(circuit.network.inputs(), low);
  for (const Circuit::Choice* choice : all_choices(circuit))
    signals[node_of(choice->chosen) - 1] = choice->legal;
  std::ranges::copy(ending_signals(circuit), std::back_inserter(signals));
  signals.insert(signals.end(), {circuit.terminal, circuit.fault, circuit.move_fault});
  return signals;
}

class SymmetrySearch {
 public:
  SymmetrySearch(const Circuit& circuit, const Wiring& rules, std::size_t most, const Budget& budget)
      : facts_(circuit.next.size()),
        most_(most),
        budget_(budget),
        network_(rules.network),
        kinds_(network_.inputs()) {
    links_.assign(rules.signals.begin(), rules.signals.begin() + std::ssize(kinds_));
    fixed_.assign(rules.signals.begin() + std::ssize(kinds_), rules.signals.end());
    for (std::size_t fact = 0; fact < facts_; ++fact)
      kinds_[fact] = Layout::prop(circuit.initial, fact) ? 1 : 2;
    for (Agent agent = 0; agent < circuit.choices.size(); ++agent) {
      for (const Circuit::Choice& choice : circuit.choices[agent])
        kinds_[node_of(choice.chosen) - 1] = 3 + agent;
    }
    gates_ = network_.cone(rules.signals);
    std::erase_if(gates_, [&](std::uint32_t node) { return !network_.is_gate(node); });
    size_ = network_.size();
  }

  std::vector<Symmetry> run() {
    Colours colours(size_);
    colours[0] = 1;
    for (std::size_t input = 0; input < kinds_.size(); ++input) {
      // What never changes, or is never legal, would only give symmetries that move nothing.
      const bool is_idle = links_[input] == low || links_[input] == Network::input(input);
      colours[input + 1] =
          blend(kinds_[input], is_idle && (input >= facts_ || kinds_[input] == 2) ? input + 1 : 0);
    }
    for (std::size_t i = 0; i < fixed_.size(); ++i)
      colours[node_of(fixed_[i])] = blend(colours[node_of(fixed_[i])], 2 * i + (fixed_[i] & 1U) + 1);
    Symmetry& identity = found_.emplace_back(facts_);
    std::iota(identity.begin(), identity.end(), 0U);
    refine(colours);
    match(colours, colours);
    return std::move(found_);
  }

 private:
  static constexpr std::size_t most_steps = 20'000'000;

  Colours sorted_inputs(const Colours& colours) const {
    Colours inputs(colours.begin() + 1, colours.begin() + 1 + std::ssize(kinds_));
    std::ranges::sort(inputs);
    return inputs;
  }

  // Each node takes in its neighbours' colours, until that tells no more inputs apart.
  void refine(Colours& colours) {
    for (std::size_t before = 0, now = 1; now > before;) {
      budget_.check_time();
      steps_ += network_.wires() + size_;
      for (const std::uint32_t gate : gates_) {
        for (const Signal operand : network_.operands(gate))
          colours[gate] += blend(colours[node_of(operand)], 1 + (operand & 1U));
      }
      Colours gains(size_);
      for (std::size_t input = 0; input < links_.size(); ++input) {
        gains[input + 1] += blend(colours[node_of(links_[input])], 3 + (links_[input] & 1U));
        gains[node_of(links_[input])] += blend(colours[input + 1], 5 + (links_[input] & 1U));
      }
      for (auto gate = gates_.rbegin(); gate != gates_.rend(); ++gate) {
        colours[*gate] = blend(colours[*gate], gains[*gate]);
        for (const Signal operand : network_.operands(*gate))
          gains[node_of(operand)] += blend(colours[*gate], 7 + (operand & 1U));
      }
      for (std::size_t node = 1; node <= kinds_.size(); ++node)
        colours[node] = blend(colours[node], gains[node]);
      Colours inputs = sorted_inputs(colours);
      before = std::exchange(now, inputs.size() - std::ranges::unique(inputs).size() + 1);
    }
  }

  Colours with_marked(Colours colours, std::size_t node) {
    colours[node] = blend(colours[node], 9);
    refine(colours);
    return colours;
  }

  // Tries the renamings that take each input to one whose colour in `to` is its own in `from`.
  void match(const Colours& from, const Colours& to) {
    const Colours inputs = sorted_inputs(from);
    if (inputs != sorted_inputs(to)) return;
    std::size_t chosen = 1;
    while (chosen <= inputs.size() && std::ranges::equal_range(inputs, from[chosen]).size() == 1) ++chosen;
    if (chosen > inputs.size()) return verify(from, to);
    const Colours marked = with_marked(from, chosen);
    // Where only choices are left to tell apart, one way serves as well as another.
    const std::size_t enough = chosen <= facts_ ? most_ : std::min(most_, found_.size() + 1);
    for (std::size_t node = 1; node <= inputs.size() && found_.size() < enough && steps_ < most_steps;
         ++node) {
      if (to[node] != from[chosen]) continue;
      match(marked, with_marked(to, node));
      if (chosen > facts_) break;
    }
  }

  void verify(const Colours& from, const Colours& to) {
    std::map<std::uint64_t, std::uint32_t> by_colour;
    for (std::uint32_t input = 0; input < kinds_.size(); ++input) by_colour[to[input + 1]] = input;
    Symmetry renaming;
    Signals renamed;
    for (std::size_t input = 0; input < kinds_.size(); ++input) {
      renaming.push_back(by_colour.at(from[input + 1]));
      renamed.push_back(Network::input(renaming.back()));
    }
    // Equal gates are made once, so a gate that the renaming keeps comes out as the same signal.
    Network scratch = network_;
    Copy copy(network_, scratch, renamed);
    steps_ += network_.wires() + size_;
    for (std::size_t input = 0; input < kinds_.size(); ++input) {
      if (kinds_[renaming[input]] != kinds_[input] || copy(links_[input]) != links_[renaming[input]]) return;
    }
    renaming.resize(facts_);
    if (copy(fixed_) == fixed_ && std::ranges::count(found_, renaming) == 0)
      found_.push_back(std::move(renaming));
  }

  std::size_t facts_;
  std::size_t most_;
  const Budget& budget_;
  const Network& network_;
  std::size_t size_ = 0;
  std::vector<std::uint32_t> gates_;
  Signals links_;                     // by input: a fact's next value, or whether a choice is legal
  std::vector<std::uint64_t> kinds_;  // by input: a fact's first value, or a choice's agent
  Signals fixed_;
  std::vector<Symmetry> found_;
  std::size_t steps_ = 0;
};

}  // namespace

std::vector<Symmetry> find_symmetries(const Circuit& circuit, std::size_t most, const Budget& budget) {
  const Wiring flat = flattened(circuit.network, rules_of(circuit));
  std::vector<Symmetry> found = SymmetrySearch(circuit, flat, most, budget).run();
  if (found.size() == most) return found;
  const std::vector<Symmetry> others = SymmetrySearch(circuit, multiplied_out(flat), most, budget).run();
  return others.size() > found.size() ? others : found;
}

}  // namespace gdlz::duel
