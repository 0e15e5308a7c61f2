#include "gdlz/languages/kif/kif.hpp"

#include "direct_model.hpp"
#include "lowering.hpp"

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
  TermLookup* terms() const override { return vocabulary_.get(); }
  WrittenAction read_action(std::string_view text, const Place& place) const override {
    return vocabulary_->read_action(text, place);
  }

 private:
  std::unique_ptr<Vocabulary> vocabulary_;
};

}  // namespace

std::shared_ptr<const Model> load(const SourcePtr& source, const Options& options) {
  Diagnostics warnings;
  Program program = read_program(source, warnings);
  if (options.initial_facts) replace_initial_facts(program, *options.initial_facts);
  if (options.warn) std::ranges::for_each(warnings, options.warn);
  try {
    if (options.evaluation != Evaluation::Direct) {
      // Grounding adds to its program, so one that fails leaves nothing behind.
      auto vocabulary = std::make_unique<Vocabulary>(program, options.warn);
      circuit::Circuit circuit =
          lower(ground(vocabulary->program, options.budget), *vocabulary, options.budget);
      return std::make_shared<GroundModel>(std::move(vocabulary), std::move(circuit), options.processor);
    }
  } catch (const LimitReached& limit) {
    options.budget.check_time();
    if (options.evaluation == Evaluation::Ground)
      throw Error(source->name + " cannot be grounded: " + limit.what());
  }
  return std::make_shared<DirectModel>(std::make_unique<Vocabulary>(std::move(program), options.warn));
}

}  // namespace gdlz::kif
