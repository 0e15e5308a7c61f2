#include "gdlz/kernel/circuit/circuit_model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mutex>

#include "gdlz/kernel/circuit/lane_engine.hpp"

namespace gdlz::circuit {
namespace {

// Evaluates some signals for one state, gate by gate.
class Cone {
 public:
  Cone(const Circuit& circuit, Signals roots)
      : circuit_(&circuit), roots_(std::move(roots)), nodes_(circuit.network.cone(roots_)) {}

  void for_each_true(View state, const Signals& chosen, const auto& visit) const {
    thread_local std::vector<std::uint8_t> storage;
    const Network& network = circuit_->network;
    if (storage.size() < network.size()) storage.resize(network.size());
    std::uint8_t* values = storage.data();
    const auto holds = [values](Signal signal) { return values[node_of(signal)] != (signal & 1U); };
    for (const std::uint32_t node : nodes_) {
      if (network.is_gate(node)) {
        values[node] = std::ranges::all_of(network.operands(node), holds) ? 1 : 0;
      } else {
        values[node] = (node <= circuit_->next.size() ? Layout::prop(state, node - 1)
                                                      : std::ranges::count(chosen, signal_of(node)) > 0)
                           ? 1
                           : 0;
      }
    }
    for (std::size_t i = 0; i < roots_.size(); ++i) {
      if (holds(roots_[i])) visit(i);
    }
  }

 private:
  const Circuit* circuit_;
  Signals roots_;
  std::vector<std::uint32_t> nodes_;
};

template <class Item>
Signals signals_of(std::span<const std::vector<Item>> lists, Signal Item::* member) {
  Signals all;
  for (const std::vector<Item>& items : lists) std::ranges::transform(items, std::back_inserter(all), member);
  return all;
}

}  // namespace

Signals Circuit::legal_signals() const { return signals_of(std::span(choices), &Choice::legal); }
Signals Circuit::goal_signals() const { return signals_of(std::span(goals), &Goal::holds); }

Integer sole_goal(const Model& model, View state, Agent agent, const std::vector<std::string>& values) {
  if (const auto number = values.size() == 1 ? Integer::parse(values[0]) : std::nullopt) return *number;
  std::string cause =
      values.empty() ? "no goal" : fmt::format("{} goals ({})", values.size(), fmt::join(values, ", "));
  if (values.size() == 1) cause = "a goal that is not an integer, " + values[0];
  throw Error(fmt::format("{} has {}", model.signature().names[agent], cause))
      .with_note({}, "the state is " + model.state_text(state));
}

struct CircuitModel::Compiled {
  Processor processor;
  Cone terminal;
  Cone next;
  std::vector<Cone> legal;
  std::vector<Cone> goals;
  std::once_flag planning;
  std::unique_ptr<CircuitCode> code;

  const CircuitCode& code_for(const CircuitModel& model) {
    std::call_once(planning,
                   [&] { code = std::make_unique<CircuitCode>(model, model.circuit(), processor); });
    return *code;
  }
};

CircuitModel::CircuitModel(std::shared_ptr<Formulas> formulas, Circuit circuit, Processor processor)
    : Model(std::move(formulas)),
      circuit_(std::move(circuit)),
      compiled_(new Compiled{processor, {circuit_, {circuit_.terminal}}, {circuit_, circuit_.next}}) {
  circuit_.coding = Coding(circuit_.next.size());
  for (Agent agent = 0; agent < agents(); ++agent) {
    compiled_->legal.emplace_back(
        circuit_, signals_of({&std::as_const(circuit_).choices[agent], 1}, &Circuit::Choice::legal));
    compiled_->goals.emplace_back(
        circuit_, signals_of({&std::as_const(circuit_).goals[agent], 1}, &Circuit::Goal::holds));
  }
}

CircuitModel::~CircuitModel() = default;

bool CircuitModel::terminal(View state) const {
  bool holds = false;
  compiled_->terminal.for_each_true(state, {}, [&](std::size_t /*root*/) { holds = true; });
  return holds;
}

std::vector<std::string> CircuitModel::goal_values(View state, Agent agent) const {
  std::vector<std::string> values;
  compiled_->goals[agent].for_each_true(
      state, {}, [&](std::size_t goal) { values.push_back(circuit_.goals[agent][goal].value); });
  return values;
}

bool CircuitModel::wins(View state, Agent agent) const {
  return std::ranges::count(goal_values(state, agent), "100") > 0;
}

Integer CircuitModel::reward(View state, Agent agent) const {
  return sole_goal(*this, state, agent, goal_values(state, agent));
}

void CircuitModel::legal(View state, Agent agent, ActionSet& actions) const {
  actions.clear();
  compiled_->legal[agent].for_each_true(
      state, {}, [&](std::size_t choice) { actions.add(circuit_.choices[agent][choice].action); });
}

State CircuitModel::update(View state, View move) const {
  Signals chosen;
  for (Agent agent = 0; agent < agents(); ++agent) {
    const auto found =
        std::ranges::find(circuit_.choices[agent], layout().symbol(move, agent), &Circuit::Choice::action);
    if (found != circuit_.choices[agent].end()) chosen.push_back(found->chosen);
  }
  State next(state.size(), 0);
  compiled_->next.for_each_true(state, chosen,
                                [&](std::size_t fact) { next[fact / word_bits] |= bit_of(fact); });
  return next;
}

std::unique_ptr<Engine> CircuitModel::engine() const {
  return compiled_->code_for(*this).engine(Model::engine());
}

std::vector<LaneRecord> CircuitModel::trace(const RowList& starts, std::uint64_t count,
                                            std::uint64_t max_steps, Random& random) const {
  return compiled_->code_for(*this).trace(starts, {count, max_steps}, random);
}

}  // namespace gdlz::circuit
