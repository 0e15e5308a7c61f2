#include "counters.hpp"

#include "gdlz/kernel/compiler/compiler.hpp"
#include "gdlz/kernel/logic/analysis.hpp"

namespace gdlz::patterns {

namespace {

bool is_step_from(Expr term, Expr variable) {
  return term == variable || (term->is(Kind::Add) && term->operands.size() == 2 &&
                              std::ranges::count(term->operands, variable) == 1 &&
                              std::ranges::any_of(term->operands, &Node::is_constant));
}

bool is_parity_of(Expr term, Expr variable) {
  return term->is(Kind::Remainder) && term->last()->is_constant() && term->last()->value == 2 &&
         is_step_from((*term)[0], variable);
}

bool is_counter(Expr variable, const Analysis& analysis, const Signature& signature) {
  bool has_parity = false;
  bool has_other_use = !signature.vars.owner_of(variable->symbol).domains.empty();
  const auto look_at = [&](Expr expression) {
    for_each_node(expression, [&](Expr node) {
      has_parity = has_parity || is_parity_of(node, variable);
      has_other_use = has_other_use || node == variable || node->is(Kind::Initial);
      return !is_parity_of(node, variable);
    });
  };
  look_at(analysis.terminal);
  for (const Exprs* some : {&analysis.wins, &analysis.rewards}) std::ranges::for_each(*some, look_at);
  for (const std::vector<Legality>& own : analysis.legal) {
    for (const Legality& legality : own) look_at(legality.formula);
  }
  for (const Effect& effect : analysis.effects) {
    look_at(effect.guard);
    std::ranges::for_each(effect.target->operands, look_at);
    if (effect.target != variable) look_at(effect.value);
    has_other_use = has_other_use || (effect.target == variable && !is_step_from(effect.value, variable));
  }
  return has_parity && !has_other_use;
}

class ReducedTheory final : public Theory {
 public:
  ReducedTheory(const Model& model, Exprs counters) : counters_(std::move(counters)) {
    Formulas& formulas = model.formulas();
    RuleSet rules = *model.rules();
    for (Clause& effect : rules.effects) {
      if (std::ranges::count(counters_, effect.target) > 0)
        effect.value = formulas.make(Kind::Remainder, {effect.value, formulas.number(2)});
    }
    // The store is borrowed from the real game, which outlives its theory.
    model_ = compile_rules({std::shared_ptr<void>(), &formulas}, std::move(rules), native::Backend::Bytecode);
  }

  void learn(View start, const std::function<std::unique_ptr<Theory>(const Model&, View)>& find) {
    inner_ = find(*model_, reduced(start));
    static_cast<Theory&>(*this) = *inner_;
  }

  bool covers(View state) override { return inner_->covers(reduced(state)); }
  Agent mover(View state) override { return inner_->mover(reduced(state)); }
  Agent winner(View state) override { return inner_->winner(reduced(state)); }
  std::optional<Integer> grundy(View state) override { return inner_->grundy(reduced(state)); }
  std::vector<Action> winning_moves(View state, std::size_t most) override {
    return inner_->winning_moves(reduced(state), most);
  }
  std::string dot() const override { return inner_->dot(); }

 private:
  State reduced(View state) const {
    State result = state.copy();
    for (Expr counter : counters_)
      model_->layout().set_var(result, counter->symbol, model_->layout().var(state, counter->symbol) % 2);
    return result;
  }

  Exprs counters_;
  std::shared_ptr<const Model> model_;
  std::unique_ptr<Theory> inner_;
};

}  // namespace

std::unique_ptr<Theory> theory_without_counters(
    const Model& model, View start, const std::function<std::unique_ptr<Theory>(const Model&, View)>& find) {
  constexpr std::size_t most_variables = 200;
  if (model.layout().vars == 0 || model.layout().vars > most_variables) return {};
  const Analysis analysis(model.formulas(), *model.rules());
  Exprs counters;
  for (std::size_t slot = 0; slot < model.layout().vars; ++slot) {
    Expr variable = model.formulas().make(Kind::Variable, {}, slot);
    if (is_counter(variable, analysis, model.signature())) counters.push_back(variable);
  }
  if (counters.empty()) return {};
  auto theory = std::make_unique<ReducedTheory>(model, counters);
  theory->learn(start, find);
  return theory;
}

}  // namespace gdlz::patterns
