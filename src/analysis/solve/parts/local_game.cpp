#include "local_game.hpp"

#include "gdlz/analysis/solve/alpha_beta.hpp"

namespace gdlz::parts {

namespace {

using circuit::Circuit;
using circuit::high;
using circuit::low;
using circuit::Network;
using circuit::Signal;
using circuit::Signals;
using duel::Copy;

// A disjunction of conjunctions.
using Terms = std::vector<Literals>;

bool is_implied(const Literals& term, const Terms& terms) {
  return std::ranges::any_of(terms,
                             [&](const Literals& other) { return std::ranges::includes(term, other); });
}

void add_term(Terms& terms, const Literals& term) {
  constexpr std::size_t most_terms = 4096;
  if (std::ranges::adjacent_find(term, {}, circuit::node_of) != term.end() || is_implied(term, terms)) return;
  std::erase_if(terms, [&](const Literals& other) { return std::ranges::includes(other, term); });
  terms.push_back(term);
  if (terms.size() > most_terms) throw Unsuited("a move asks for more than some facts");
}

// One agent's turn, with its gates flattened.
class TurnReader {
 public:
  TurnReader(const Circuit& circuit, const circuit::Phase& phase, const Budget& budget)
      : circuit_(circuit),
        phase_(phase),
        budget_(budget),
        network_(circuit.network.inputs()),
        copy_(circuit.network, network_, phase, Copy::Gates::Flat) {
    std::optional<Agent> waiter;
    for (const Agent agent : {0U, 1U}) {
      Signals legal;
      for (const Circuit::Choice& choice : circuit.choices[agent]) {
        if (copy_(choice.legal) != low) legal.push_back(copy_(choice.legal));
        if (copy_(choice.legal) == high && !waiter) waiting_ = choice.chosen;
      }
      if (legal == Signals{high} && !waiter) waiter = agent;
    }
    if (!waiter || copy_(circuit.fault) != low) throw Unsuited("the agents do not plainly alternate");
    mover = 1 - *waiter;
  }

  void add_moves(std::vector<LocalMove>& moves) {
    Terms all;
    for (const Circuit::Choice& choice : circuit_.choices[mover]) {
      for (const Literals& needs : terms_of(copy_(choice.legal), 0)) {
        moves.push_back({mover, needs, effects_of(choice, needs)});
        add_term(all, needs);
      }
    }
    const Terms going_on = terms_of(circuit::inverse(copy_(circuit_.terminal)), 0);
    if (!std::ranges::all_of(all, [&](const Literals& term) { return is_implied(term, going_on); }) ||
        !std::ranges::all_of(going_on, [&](const Literals& term) { return is_implied(term, all); }))
      throw Unsuited("the game does not end just when the mover has no move");
  }

  duel::Outcome outcome_when_stuck() {
    const Signal terminal = copy_(circuit_.terminal);
    const Signals ending = copy_(duel::ending_signals(circuit_));
    Network rest(network_.inputs());
    Copy at_the_end(network_, rest, duel::first_inputs(network_.inputs()));
    if (terminal > high) at_the_end.give(terminal, high);
    for (const Signal operand :
         network_.operands(circuit::is_negated(terminal) ? 0 : circuit::node_of(terminal)))
      at_the_end.give(operand, high);
    const Signals values = at_the_end(ending);
    duel::Outcome outcome;
    auto value = values.begin();
    bool is_plain = std::ranges::max(values) <= high;
    for (const Agent agent : {0U, 1U}) {
      for (const Circuit::Goal& goal : circuit_.goals[agent]) {
        if (*value++ != high) continue;
        is_plain = is_plain && Integer::parse(goal.value);
        outcome.rewards.push_back(Integer::parse(goal.value).value_or(0));
        if (circuit_.wins.empty() && goal.value == "100") outcome.winners.push_back(agent);
      }
      is_plain = is_plain && outcome.rewards.size() == agent + 1;
    }
    for (Agent agent = 0; agent < circuit_.wins.size(); ++agent) {
      if (*value++ == high) outcome.winners.push_back(agent);
    }
    if (!is_plain || outcome.winners.size() != 1) throw Unsuited("who has no move does not decide who wins");
    return outcome;
  }

  Agent mover = 0;

 private:
  const Terms& terms_of(Signal signal, std::size_t depth) {
    constexpr std::size_t deepest = 200;
    if (const auto known = terms_.find(signal); known != terms_.end()) return known->second;
    if (depth == deepest) throw Unsuited("a move asks for more than some facts");
    const std::uint32_t node = circuit::node_of(signal);
    Terms terms;
    if (!network_.is_gate(node)) {
      if (signal != low) terms.push_back(signal == high ? Literals() : Literals{signal - Network::input(0)});
    } else if (circuit::is_negated(signal)) {
      for (const Signal operand : network_.operands(node)) {
        budget_.check_time();
        for (const Literals& term : terms_of(circuit::inverse(operand), depth + 1)) add_term(terms, term);
      }
    } else {
      terms.emplace_back();
      for (const Signal operand : network_.operands(node))
        terms = product(terms, terms_of(operand, depth + 1));
    }
    return terms_[signal] = std::move(terms);
  }

  Terms product(const Terms& some, const Terms& others) {
    constexpr std::size_t most_pairs = 200'000;
    if ((pairs_ += some.size() * others.size()) > most_pairs)
      throw Unsuited("a move asks for more than some facts");
    Terms terms;
    for (const Literals& a : some) {
      for (const Literals& b : others) {
        Literals both;
        std::ranges::set_union(a, b, std::back_inserter(both));
        add_term(terms, both);
      }
    }
    return terms;
  }

  Literals effects_of(const Circuit::Choice& choice, const Literals& needs) const {
    budget_.check_time();
    Signals facts = phase_;
    for (const Literal need : needs) facts[need / 2] = need % 2 == 0 ? high : low;
    Network network(circuit_.network.inputs());
    Copy step(circuit_.network, network, facts);
    step.give(choice.chosen, high);
    step.give(waiting_, high);
    Literals gives;
    bool is_plain = step(circuit_.move_fault) == low;
    for (std::uint32_t fact = 0; fact < facts.size() && is_plain; ++fact) {
      if (phase_[fact] <= high || step(circuit_.next[fact]) == facts[fact]) continue;
      is_plain = step(circuit_.next[fact]) <= high;
      gives.push_back(2 * fact + (step(circuit_.next[fact]) == high ? 0 : 1));
    }
    if (!is_plain) throw Unsuited("what a move changes depends on more than it asks for");
    return gives;
  }

  const Circuit& circuit_;
  const circuit::Phase& phase_;
  const Budget& budget_;
  Network network_;
  Copy copy_;
  Signal waiting_ = low;
  std::map<Signal, Terms> terms_;
  std::size_t pairs_ = 0;
};

}  // namespace

LocalGame::LocalGame(const Circuit& rules, const Budget& budget) : circuit(rules) {
  std::vector<circuit::Phase> cycle = circuit::find_phases(circuit);
  if (circuit.choices.size() != 2 || cycle.size() != 2) throw Unsuited("the agents do not plainly alternate");
  // Only what both phases fix is kept out of the parts.
  for (std::size_t fact = 0; fact < circuit.next.size(); ++fact) {
    if (std::max(cycle[0][fact], cycle[1][fact]) > high)
      cycle[0][fact] = cycle[1][fact] = Network::input(fact);
  }
  std::set<Agent> winners;
  for (const circuit::Phase& phase : cycle) {
    TurnReader reader(circuit, phase, budget);
    const duel::Outcome outcome = reader.outcome_when_stuck();
    reader.add_moves(moves);
    phases.at(reader.mover) = phase;
    outcomes.at(outcome.winners[0]) = outcome;
    winners.insert(outcome.winners[0]);
    last_mover_wins = outcome.winners[0] != reader.mover;
  }
  if (phases[0].empty() || phases[1].empty()) throw Unsuited("the agents do not plainly alternate");
  if (winners.size() != 2 || outcomes[0].rewards[0] <= outcomes[1].rewards[0] ||
      outcomes[1].rewards[1] <= outcomes[0].rewards[1])
    throw Unsuited("who has no move does not decide who wins");
}

Row LocalGame::facts_of(View state) const {
  if (std::optional<Row> facts = circuit.coding.encode(state)) return std::move(*facts);
  throw Unsuited("a variable has left its range");
}

Agent LocalGame::mover_in(View facts) const {
  for (const Agent agent : {0U, 1U}) {
    if (duel::fits(phases.at(agent), facts)) return agent;
  }
  throw Unsuited("the agents do not plainly alternate");
}

}  // namespace gdlz::parts
