#include "rule_circuit.hpp"

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/circuit/phases.hpp"
#include "next_state.hpp"

namespace gdlz::lowering {
namespace {

using circuit::Circuit;

constexpr std::size_t most_choices = 10'000;

// As the compiled program lists them: offer by offer, and in each the last parameter running fastest.
void sort_by_offer(std::vector<Circuit::Choice>& choices, const compiled::Programs::OfAgent& programs) {
  std::map<std::vector<std::size_t>, std::map<Row, std::size_t>> offers;  // by their open positions
  for (std::size_t number = 0; const compiled::Programs::Choice& offer : programs.choices)
    offers[{offer.open.begin(), offer.open.end()}].emplace(offer.action, number++);
  const auto offer_of = [&](const Circuit::Choice& choice) {
    for (const auto& [open, numbers] : offers) {
      Row action(numbers.begin()->first.size(), 0);
      action[0] = static_cast<Word>(choice.action);
      std::ranges::transform(choice.arguments, action.begin() + 1, &Integer::word);
      for (const std::size_t position : open) action[position] = 0;
      if (const auto found = numbers.find(action); found != numbers.end()) return found->second;
    }
    return programs.choices.size();
  };
  std::map<std::pair<std::size_t, Action>, Circuit::Choice> sorted;
  for (const Circuit::Choice& choice : choices)
    sorted.emplace(std::pair(offer_of(choice), choice.whole()), choice);
  std::ranges::transform(sorted, choices.begin(), [](const auto& entry) { return entry.second; });
}

class Assembly {
 public:
  Assembly(const Model& model, circuit::Coding coding, std::uint64_t work)
      : circuit_{.network = Network(),
                 .initial = coding.encode(model.initial()).value(),
                 .coding = std::move(coding),
                 .has_sure_goals = true},
        inputs_(circuit_.coding.facts()),
        gates_(inputs_ + most_choices, work),
        lowering_(model.signature(), circuit_.coding, circuit_.initial, gates_) {}

  Circuit run(const Analysis& analysis, const compiled::Programs& programs) {
    const Condition terminal = lowering_.condition(analysis.terminal);
    circuit_.terminal = terminal.holds;
    for (Agent agent = 0; agent < analysis.legal.size(); ++agent) {
      add_choices(analysis.legal[agent], programs.agents[agent]);
      add_goals(analysis.rewards[agent], analysis.wins[agent]);
    }
    circuit_.fault =
        gates_.either(terminal.fault, gates_.both(inverse(terminal.holds), gates_.any_of(legal_faults_)));
    gates_.assume(inverse(terminal.holds));
    add_next_state(circuit_, lowering_, analysis.effects);
    circuit_.network = std::move(gates_.network());
    return circuit::compacted(circuit_, inputs_);
  }

 private:
  void add_choices(const std::vector<Legality>& legalities, const compiled::Programs::OfAgent& programs) {
    std::vector<Circuit::Choice>& choices = circuit_.choices.emplace_back();
    for (const Legality& legality : legalities) {
      const auto add = [&](Signal legal) {
        if (inputs_ + choices.size() == gates_.network().inputs())
          throw LimitReached("it has too many actions");
        Circuit::Choice& choice = choices.emplace_back(Circuit::Choice{legality.symbol, legal, never, {}});
        for (Expr parameter : legality.parameters)
          choice.arguments.emplace_back(lowering_.value_of(parameter));
        return never;
      };
      legal_faults_.push_back(lowering_.for_each_solution(legality.parameters, legality.formula, add));
    }
    if (programs.has_fixed_order) sort_by_offer(choices, programs);
    circuit_.keeps_order = circuit_.keeps_order && programs.has_fixed_order;
    for (Circuit::Choice& choice : choices) choice.chosen = Network::input(inputs_++);
    lowering_.add_choices(choices);
  }

  void add_goals(Expr reward, Expr wins) {
    constexpr std::uint64_t most_goals = 4096;
    const Term given = lowering_.term(reward);
    const Condition has_won = lowering_.condition(wins);
    circuit_.wins.push_back(has_won.holds);
    const Signal is_sound = inverse(gates_.either(given.fault, has_won.fault));
    std::vector<Circuit::Goal>& goals = circuit_.goals.emplace_back();
    if (is_sound != always || given.value.size() > most_goals) circuit_.has_sure_goals = false;
    if (given.value.size() > most_goals) return;
    for (const auto& [value, holds] : lowering_.calculator().cases_of(given.value))
      goals.push_back({std::to_string(value), gates_.both(holds, is_sound)});
  }

  Circuit circuit_;
  std::size_t inputs_;  // those in use so far
  Gates gates_;
  Lowering lowering_;
  Signals legal_faults_;
};

}  // namespace

Circuit circuit_of_rules(const Model& model, const Analysis& analysis, const compiled::Programs& programs,
                         const circuit::Coding& coding, std::uint64_t work) {
  return Assembly(model, coding, work).run(analysis, programs);
}

}  // namespace gdlz::lowering
