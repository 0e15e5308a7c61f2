#include "gdlz/languages/kif/kif.hpp"

#include "direct_model.hpp"
#include "grounding/tabulation.hpp"
#include "lowering/lowering.hpp"
#include "reading/reader.hpp"

namespace gdlz::kif {
namespace {

class GroundModel final : public circuit::CircuitModel {
 public:
  GroundModel(std::unique_ptr<Vocabulary> vocabulary, circuit::Circuit circuit, circuit::Processor processor)
      : CircuitModel(vocabulary->formulas, std::move(circuit), processor),
        vocabulary_(std::move(vocabulary)) {}

  bool wins(View state, Agent agent) const override {
    return !vocabulary_->is_chance(agent) && CircuitModel::wins(state, agent);
  }
  void legal(View state, Agent agent, ActionSet& actions) const override {
    CircuitModel::legal(state, agent, actions);
    vocabulary_->check_inputs(agent, actions);
  }
  std::vector<std::string> percepts(View state, View move, Agent agent) const override {
    return vocabulary_->percepts(layout(), state, move, agent);
  }
  TermLookup* terms() const override { return vocabulary_.get(); }
  WrittenAction read_action(std::string_view text, const Place& place) const override {
    return vocabulary_->read_action(text, place);
  }

 private:
  std::unique_ptr<Vocabulary> vocabulary_;
};

// Whoever insists on a circuit is willing to wait for it.
std::size_t patience(const Options& options) { return options.evaluation == Evaluation::Ground ? 5 : 1; }

std::shared_ptr<const Model> lowered(const GroundRules& rules, std::unique_ptr<Vocabulary> vocabulary,
                                     Effort& effort, const Options& options) {
  circuit::Circuit circuit = lower(rules, *vocabulary, effort, patience(options) * options.grounding.wires);
  return std::make_shared<GroundModel>(std::move(vocabulary), std::move(circuit), options.processor);
}

// Grounding adds to its program, so it works on a copy.
std::shared_ptr<const Model> model_from_rules(const Program& program, Effort& effort,
                                              const Options& options) {
  auto vocabulary = std::make_unique<Vocabulary>(program, options.warn);
  const GroundRules rules = ground(vocabulary->program, effort, options.grounding.many_atoms);
  return lowered(rules, std::move(vocabulary), effort, options);
}

std::shared_ptr<const Model> model_from_table(Tabulation& table, const Options& options) {
  const GroundRules rules = table.rules();
  Effort unlimited(options.budget, UINT64_MAX);
  return lowered(rules, std::make_unique<Vocabulary>(table.program(), options.warn), unlimited, options);
}

// Stops the grounder.
struct TableIsDone : std::exception {};

// Grounding races against listing the states, with equal shares after a short head start.
std::shared_ptr<const Model> ground_model(const Program& program, const Options& options) {
  constexpr std::uint64_t head_start = 500'000;
  const std::uint64_t table_steps = options.grounding.steps_for_a_table;
  std::optional<Tabulation> table;
  const auto finishes_within = [&](std::uint64_t steps) {
    if (!table) table.emplace(program, options.budget);
    return table->advance(steps);
  };
  Effort effort(options.budget, patience(options) * options.grounding.steps);
  effort.on_progress = [&, next_turn = head_start](std::uint64_t steps) mutable {
    if (steps < next_turn) return;
    next_turn = steps < table_steps ? steps + steps / 2 : UINT64_MAX;
    if (finishes_within(std::min(steps, table_steps))) throw TableIsDone();
  };
  try {
    return model_from_rules(program, effort, options);
  } catch (const TableIsDone&) {
    return model_from_table(*table, options);
  } catch (const LimitReached&) {
    if (!finishes_within(table_steps)) throw;
    return model_from_table(*table, options);
  }
}

}  // namespace

std::shared_ptr<const Model> load(const SourcePtr& source, const Options& options) {
  Diagnostics warnings;
  Rulesheet rulesheet = read_rulesheet(source, warnings);
  if (options.initial_facts) replace_initial_facts(rulesheet, *options.initial_facts);
  Program program = read_program(rulesheet, warnings);
  if (options.warn) std::ranges::for_each(warnings, options.warn);
  try {
    if (options.evaluation != Evaluation::Direct) return ground_model(program, options);
  } catch (const LimitReached& limit) {
    options.budget.check_time();
    if (options.evaluation == Evaluation::Ground)
      throw Error(source->name + " cannot be grounded: " + limit.what());
  }
  return std::make_shared<DirectModel>(std::make_unique<Vocabulary>(std::move(program), options.warn));
}

}  // namespace gdlz::kif
