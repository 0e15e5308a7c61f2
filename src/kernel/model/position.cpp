#include "gdlz/kernel/model/position.hpp"

#include "gdlz/kernel/logic/analysis.hpp"
#include "gdlz/kernel/model/evaluator.hpp"
#include "gdlz/kernel/model/trial.hpp"

namespace gdlz {

namespace {

// cell, 1, 1, x for both cell(1, 1, x) and KIF's (cell 1 1 x).
std::vector<std::string> parts_of(const Model& model, std::size_t slot) {
  return words_of(model.signature().prop_name(slot));
}

// Whether two propositions are mutually exclusive values of one thing, such as cell(1, 1, x) and cell(1, 1,
// o). This is a guess from `sample`: each state must have exactly one true proposition that fits their common
// pattern, here cell(1, 1, _), and `old` must be false in some state.
bool are_alternatives(const Model& model, const RowList& sample, std::size_t named, std::size_t old) {
  const std::vector<std::string> a = parts_of(model, named);
  const std::vector<std::string> b = parts_of(model, old);
  if (a.size() != b.size() || a.size() < 2 || a[0] != b[0]) return false;
  std::unordered_map<std::size_t, bool> known;
  const auto is_alike = [&](std::size_t slot) {
    if (const auto found = known.find(slot); found != known.end()) return found->second;
    const std::vector<std::string> own = parts_of(model, slot);
    bool alike = own.size() == a.size();
    for (std::size_t i = 0; alike && i < a.size(); ++i) alike = a[i] != b[i] || own[i] == a[i];
    return known[slot] = alike;
  };
  bool changes = false;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    if (std::ranges::count_if(model.layout().true_props(sample[i]), is_alike) != 1) return false;
    changes = changes || !Layout::prop(sample[i], old);
  }
  return changes;
}

class Restarted final : public Model {
 public:
  Restarted(std::shared_ptr<const Model> model, State start)
      : Model({model, &model->formulas()}), model_(std::move(model)), start_(std::move(start)) {}

  const State& initial() const override { return start_; }
  bool terminal(View state) const override { return model_->terminal(state); }
  bool wins(View state, Agent agent) const override { return model_->wins(state, agent); }
  Integer reward(View state, Agent agent) const override { return model_->reward(state, agent); }
  void legal(View state, Agent agent, ActionSet& actions) const override {
    model_->legal(state, agent, actions);
  }
  State update(View state, View move) const override { return model_->update(state, move); }
  bool is_concurrent() const override { return model_->is_concurrent(); }
  TermLookup* terms() const override { return model_->terms(); }
  WrittenAction read_action(std::string_view text, const Place& place) const override {
    return model_->read_action(text, place);
  }

 private:
  std::shared_ptr<const Model> model_;
  State start_;
};

}  // namespace

Position read_position(Game& game, const SourcePtr& text) {
  const Model& model = game.model();
  const auto assignments =
      assignments_of(model.formulas(), {game.read_formula(text), {text, 0}}, "the position");
  Position position{text, {}, model.initial()};
  std::vector<std::size_t> unnamed = model.layout().true_props(model.initial());
  std::vector<std::size_t> raised;
  for (const auto& [target, value] : assignments) {
    if (target->is(Kind::Variable)) {
      model.layout().set_var(position.state, target->symbol, Evaluator(model, Step()).value(value));
      continue;
    }
    if (std::erase(unnamed, target->symbol) == 0 && value->is(Kind::True)) raised.push_back(target->symbol);
    Layout::set_prop(position.state, target->symbol, value->is(Kind::True));
  }
  const RowList sample = raised.empty() || unnamed.empty() ? RowList() : sample_states(model);
  for (const std::size_t old : unnamed) {
    if (std::ranges::none_of(raised,
                             [&](std::size_t named) { return are_alternatives(model, sample, named, old); }))
      continue;
    position.displaced.push_back(old);
    Layout::set_prop(position.state, old, false);
  }
  for (const std::size_t slot : model.layout().true_props(position.state))
    position.facts.push_back(model.signature().prop_name(slot));
  return position;
}

std::shared_ptr<const Model> starting_at(std::shared_ptr<const Model> model, const Position& position) {
  State start = model->settled(position.state, {position.text, 0});
  return std::make_shared<Restarted>(std::move(model), std::move(start));
}

}  // namespace gdlz
