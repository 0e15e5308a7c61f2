#include "gdlz/analysis/solve/strategies.hpp"

#include "gdlz/analysis/patterns/theory.hpp"
#include "gdlz/kernel/model/engine.hpp"
#include "gdlz/kernel/temporal/path_check.hpp"
#include "guarantee.hpp"

namespace gdlz {
namespace {

class Strategies {
 public:
  Strategies(const Model& model, SearchOptions options) : model_(model), options_(std::move(options)) {}

  bool can_force(Expr formula, View state) {
    Expr goal = formula->last();
    if (!goal->is_temporal()) return holds(goal)({state});
    if (goal->is(Kind::Next) || goal->is(Kind::StrongNext)) return in_one_move(formula, state);
    std::optional<StateId> id = graph_ ? graph_->find(state) : std::nullopt;
    if (const std::optional<bool> wins = id ? std::nullopt : by_theory(formula, state)) return *wins;
    if (!id) {
      answers_.clear();
      graph_ = std::make_unique<StateGraph>(path_to(state), options_);
      id = graph_->root();
    }
    if (!answers_.contains(formula)) {
      std::vector<bool> answers = in_all_states(formula);
      answers_[formula] = std::move(answers);
    }
    return answers_[formula][*id];
  }

 private:
  // Whether one agent can force its win, in a game that is better solved than searched.
  std::optional<bool> by_theory(Expr formula, View state) {
    const std::span<const Expr> coalition = (*formula)[0]->operands;
    Expr goal = formula->last();
    if (coalition.size() != 1 || !goal->is(Kind::Eventually) ||
        goal->last() != model_.formulas().make(Kind::Wins, {coalition[0]}))
      return {};
    if (model_.rules() != nullptr && !std::exchange(has_looked_for_a_theory_, true) &&
        patterns::likely_transitions(model_, state) > patterns::few_transitions)
      theory_ = patterns::find_theory(model_, state, false,
                                      patterns::seconds_for_a_pattern(model_, state, options_.budget),
                                      options_.budget)
                    .theory;
    if (!theory_ || !theory_->wins_only_at_end || !theory_->covers(state)) return {};
    return theory_->winner(state) == coalition[0]->value;
  }

  Path path_to(View state) const {
    return state == View(model_.initial()) ? Path(model_) : Path(model_, state);
  }

  const Predicate& holds(Expr formula) {
    if (!predicates_.contains(formula)) {
      predicates_[formula] =
          predicate_of(model_, formula, [this](Expr inner, View state) { return can_force(inner, state); });
    }
    return predicates_[formula];
  }

  Coalition coalition_of(Expr formula) const {
    Coalition coalition(model_.agents());
    for (Expr member : (*formula)[0]->operands) coalition[member->value.to_size()] = true;
    return coalition;
  }

  // This needs no graph, so it works in a game of any size.
  bool in_one_move(Expr formula, View state) {
    if (!engine_) engine_ = model_.engine();
    RowList source;
    source.push_back(state);
    Expansion expansion;
    engine_->expand(source, expansion);
    if (expansion.runs.empty()) return formula->last()->is(Kind::Next);
    std::vector<bool> good;
    for (const Expansion::Run& run : expansion.runs) {
      options_.budget.check_states(good.size() + run.count);
      options_.budget.check_time();
      for (std::uint64_t i = 0; i < run.count; ++i)
        good.push_back(holds(formula->last()->last())({expansion.state_in(run, i)}));
    }
    std::vector<bool> spoilt(good.size());
    const std::size_t choices = for_each_joint_action<std::uint64_t>(
        expansion.choices, coalition_of(formula),
        [&](std::size_t choice, std::size_t number) { spoilt[choice] = spoilt[choice] || !good[number]; });
    spoilt.resize(choices);
    return std::count(spoilt.begin(), spoilt.end(), false) > 0;
  }

  std::vector<bool> in_all_states(Expr formula) {
    Expr goal = formula->last();
    // `until` and `eventually` must reach their goal; `release` and `always` must never lose theirs.
    const bool sought = goal->is(Kind::Until) || goal->is(Kind::Eventually);
    const Predicate& right = holds(goal->last());
    const Predicate* left = goal->operands.size() == 2 ? &holds((*goal)[0]) : nullptr;
    const auto settled = [&](StateId id) -> std::optional<Level> {
      const State state = graph_->state(id);
      if (right({state}) == sought) return sought ? 1 : 0;
      if (left != nullptr && (*left)({state}) != sought) return sought ? 0 : 1;
      return {};
    };
    const Guarantees guarantees(*graph_, {coalition_of(formula), settled, sought ? 0U : 1U});
    std::vector<bool> answers(graph_->size());
    for (StateId id = 0; id < graph_->size(); ++id) answers[id] = guarantees.level(id) == 1;
    return answers;
  }

  const Model& model_;
  SearchOptions options_;
  std::unique_ptr<Engine> engine_;
  std::unique_ptr<StateGraph> graph_;
  std::unique_ptr<patterns::Theory> theory_;
  bool has_looked_for_a_theory_ = false;
  std::unordered_map<Expr, Predicate> predicates_;
  std::unordered_map<Expr, std::vector<bool>> answers_;
};

}  // namespace

StrategyOracle strategy_oracle(const Model& model, const SearchOptions& options) {
  return [strategies = std::make_shared<Strategies>(model, options)](Expr formula, View state) {
    return strategies->can_force(formula, state);
  };
}

}  // namespace gdlz
