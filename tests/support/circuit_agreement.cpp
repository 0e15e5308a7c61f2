#include "circuit_agreement.hpp"

#include "gdlz/kernel/circuit/lane_engine.hpp"
#include "gdlz/kernel/circuit/source.hpp"

namespace gdlz::test {
namespace {

using circuit::Circuit;
using circuit::Signal;

class GateValues {
 public:
  GateValues(const Circuit& circuit, View facts, const circuit::Signals& chosen)
      : values_(circuit.network.size()) {
    for (std::size_t fact = 0; fact < circuit.next.size(); ++fact)
      values_[fact + 1] = Layout::prop(facts, fact) ? 1 : 0;
    for (const Signal choice : chosen) values_[circuit::node_of(choice)] = 1;
    for (std::size_t node = circuit.network.inputs() + 1; node < values_.size(); ++node) {
      bool all = true;
      for (const Signal operand : circuit.network.operands(node)) all = all && (*this)[operand];
      values_[node] = all ? 1 : 0;
    }
  }

  bool operator[](Signal signal) const { return values_[signal / 2] != signal % 2; }

 private:
  std::vector<std::uint8_t> values_;
};

void require(bool agrees, const Model& model, View state, const std::string& what) {
  if (!agrees) throw std::runtime_error("the circuit differs on " + what + " in " + model.state_text(state));
}

// Nothing where the question meets an error in the rules.
template <class Question>
auto answer_to(const Question& question) -> std::optional<decltype(question())> try {
  return question();
} catch (const Error&) {
  return {};
}

class CircuitComparison {
 public:
  CircuitComparison(const Circuit& circuit, const Model& exact) : circuit_(circuit), exact_(exact) {}

  CircuitCoverage run(std::size_t most_states) {
    seen_.insert(exact_.initial());
    for (std::size_t number = 0; number < std::min(seen_.size(), most_states); ++number)
      visit(seen_[number].copy());
    return coverage_;
  }

 private:
  bool counts_as_answer(bool has_fault) {
    ++(has_fault ? coverage_.faults : coverage_.answers);
    return !has_fault;
  }

  void visit(const State& state) {
    const std::optional<Row> facts = circuit_.coding.encode(state);
    if (!facts) return;
    require(circuit_.coding.decode(*facts) == state, exact_, state, "the coding");
    const GateValues values(circuit_, *facts, {});
    if (!counts_as_answer(values[circuit_.fault])) return;
    require(answer_to([&] { return exact_.terminal(state); }) == values[circuit_.terminal], exact_, state,
            "terminal");
    if (values[circuit_.terminal]) return compare_rewards(state, values);
    std::vector<ActionSet> legal(exact_.agents());
    for (Agent agent = 0; agent < exact_.agents(); ++agent) {
      std::set<Action> listed;
      for (const Circuit::Choice& choice : circuit_.choices[agent]) {
        if (values[choice.legal]) listed.insert(choice.whole());
      }
      const auto expected = answer_to([&] {
        exact_.legal(state, agent, legal[agent]);
        const std::vector<Action> members = legal[agent].members();
        return std::set(members.begin(), members.end());
      });
      require(expected == listed, exact_, state, "legal");
    }
    for_each_move(exact_.layout(), legal, [&](View move) { compare_move(state, *facts, move); });
  }

  void compare_rewards(const State& state, const GateValues& values) {
    for (Agent agent = 0; agent < exact_.agents(); ++agent) {
      std::vector<std::string> goals;
      for (const Circuit::Goal& goal : circuit_.goals[agent]) {
        if (values[goal.holds]) goals.push_back(goal.value);
      }
      require(goals.size() == 1 || !circuit_.has_sure_goals, exact_, state, "the number of goals");
      if (!counts_as_answer(goals.size() != 1)) continue;
      require(answer_to([&] { return exact_.reward(state, agent).str(); }) == goals[0], exact_, state,
              "a reward");
      require(answer_to([&] { return exact_.wins(state, agent); }) == values[circuit_.wins[agent]], exact_,
              state, "wins");
    }
  }

  void compare_move(const State& state, View facts, View move) {
    const std::optional<State> expected = answer_to([&] { return exact_.update(state, move); });
    if (expected) seen_.insert(*expected);
    circuit::Signals chosen;
    for (Agent agent = 0; agent < exact_.agents(); ++agent) {
      chosen.push_back(
          std::ranges::find(circuit_.choices[agent], exact_.action_of(move, agent), &Circuit::Choice::whole)
              ->chosen);
    }
    const GateValues values(circuit_, facts, chosen);
    if (!counts_as_answer(values[circuit_.move_fault])) return;
    Row next(facts.size(), 0);
    for (std::size_t fact = 0; fact < circuit_.next.size(); ++fact)
      Layout::set_prop(next, fact, values[circuit_.next[fact]]);
    require(expected && circuit_.coding.encode(*expected) == next, exact_, state,
            "the move " + exact_.move_text(move));
  }

  const Circuit& circuit_;
  const Model& exact_;
  RowSet seen_;
  CircuitCoverage coverage_;
};

std::vector<State> successors_by(Engine& engine, View state) {
  RowList source;
  source.push_back(state);
  Expansion expansion;
  engine.expand(source, expansion);
  std::vector<State> all;
  for (const Expansion::Run& run : expansion.runs) {
    for (std::uint64_t position = 0; position < run.count; ++position)
      all.push_back(expansion.state_in(run, position));
  }
  return all;
}

}  // namespace

CircuitCoverage compare_circuit(const Model& model, const Model& exact, std::size_t most_states) {
  const Circuit* circuit = circuit::circuit_of(model);
  return circuit != nullptr ? CircuitComparison(*circuit, exact).run(most_states) : CircuitCoverage();
}

void compare_lanes(const Model& model, const Model& exact, std::size_t most_states) {
  const std::unique_ptr<Engine> engine = model.engine();
  Engine one_by_one(model);
  RowSet seen;
  RowList starts;
  for (seen.insert(model.initial()); starts.size() < std::min(seen.size(), most_states);) {
    const State state = seen[starts.size()].copy();
    starts.push_back(state);
    const std::vector<State> successors = successors_by(one_by_one, state);
    require(successors_by(*engine, state) == successors, model, state, "the successors");
    for (const State& next : successors) seen.insert(next);
  }
  constexpr std::uint64_t longest = 40;
  Random random(1);
  const circuit::CircuitCode code(model, *circuit::circuit_of(model), native::best_processor());
  const std::vector<circuit::LaneRecord> matches = code.trace(starts, {2, longest}, random);
  require(matches.size() == 2 * starts.size(), model, starts[0], "the number of matches");
  for (const auto& [states, rewards] : matches) {
    for (std::size_t stage = 0; stage + 1 < states.size(); ++stage) {
      require(std::ranges::count(successors_by(one_by_one, states[stage]), states[stage + 1].copy()) > 0,
              model, states[stage], "a lane's move");
    }
    const View last = states[states.size() - 1];
    require(exact.terminal(last) ? rewards == exact.rewards(last)
                                 : rewards.empty() && states.size() == longest + 1,
            model, last, "a lane's end");
  }
}

}  // namespace gdlz::test
