#include "refereed.hpp"

#include "../game_world.hpp"
#include "../judging/referee.hpp"
#include "goal_rules.hpp"

namespace gdlz::goals {
namespace {

std::shared_ptr<Formulas> with_signature_of(const Model& game) {
  auto formulas = std::make_shared<Formulas>();
  formulas->signature() = game.signature();
  return formulas;
}

// A game whose states have more propositions and variables, after its own.
class Extended : public Model {
 public:
  const State& initial() const override { return initial_; }
  bool wins(View state, Agent agent) const override { return game_->wins(game_part(state), agent); }
  void legal(View state, Agent agent, ActionSet& actions) const override {
    game_->legal(game_part(state), agent, actions);
  }
  std::vector<std::string> percepts(View state, View move, Agent agent) const override {
    return game_->percepts(game_part(state), move, agent);
  }
  TermLookup* terms() const override { return game_->terms(); }
  WrittenAction read_action(std::string_view text, const Place& place) const override {
    return game_->read_action(text, place);
  }

 protected:
  Extended(std::shared_ptr<Formulas> formulas, std::shared_ptr<const Model> game)
      : Model(std::move(formulas)), game_(std::move(game)), game_props_(game_->signature().props.slots()) {}

  const Model& game() const { return *game_; }
  void start_at(State state) { initial_ = std::move(state); }
  State game_part(View state) const { return copied(state, layout(), game_->layout()); }
  State extended(View game_state) const { return copied(game_state, game_->layout(), layout()); }

 private:
  State copied(View state, const Layout& from, const Layout& to) const {
    State copy(to.state_width(), 0);
    std::copy_n(state.begin(), std::min(state.size(), game_->layout().prop_words), copy.begin());
    if (game_props_ % word_bits != 0)
      copy[game_props_ / word_bits] &= static_cast<Word>(static_cast<std::uint64_t>(bit_of(game_props_)) - 1);
    for (std::size_t slot = 0; slot < game_->layout().vars; ++slot)
      to.set_var(copy, slot, from.var(state, slot));
    return copy;
  }

  std::shared_ptr<const Model> game_;
  std::size_t game_props_;
  State initial_;
};

class BesideGoal final : public Extended {
 public:
  BesideGoal(std::shared_ptr<Formulas> store, std::shared_ptr<const Model> inner, const GoalRules& rules,
             std::size_t game_ends)
      : Extended(std::move(store), std::move(inner)), game_ends_(game_ends) {
    Simplifier simplifier(formulas());
    terminal_ = simplifier.simplify(rules.terminal);
    reward_ = simplifier.simplify(rules.reward);
    for (const Update& update : rules.updates) add_instances(simplifier, update, {});
    start_at(entered(game().initial()));
  }

  bool is_concurrent() const override { return game().is_concurrent(); }
  bool terminal(View state) const override { return Evaluator(*this, {state}).truth(terminal_); }
  Integer reward(View state, Agent agent) const override {
    return signature().chance.contains(agent) ? 0 : Evaluator(*this, {state}).value(reward_);
  }

  State update(View state, View move) const override {
    State next = entered(game().update(game_part(state), move));
    Evaluator evaluator(*this, {state});
    for (const auto& [target, value] : updates_)
      target->is(Kind::Prop) ? Layout::set_prop(next, target->symbol, evaluator.truth(value))
                             : layout().set_var(next, target->symbol, evaluator.value(value));
    return next;
  }

 private:
  void add_instances(Simplifier& simplifier, const Update& update, Substitution values) {
    if (values.size() == update.binders.size())
      return updates_.push_back(
          {simplifier.substitute(update.target, values), simplifier.substitute(update.next, values)});
    const auto [index, domain] = update.binders[values.size()];
    for (Expr member : domain->operands) {
      values[index] = member;
      add_instances(simplifier, update, values);
    }
  }

  State entered(View game_state) const {
    State state = extended(game_state);
    Layout::set_prop(state, game_ends_, game().terminal(game_state));
    return state;
  }

  std::size_t game_ends_;  // the slot of a proposition
  Expr terminal_;
  Expr reward_;
  std::vector<std::pair<Expr, Expr>> updates_;
};

// Its variables are the score, each preference's matches, and the number of the path.
class WithHistory final : public Extended {
 public:
  WithHistory(const std::shared_ptr<const Model>& inner, Goal goal)
      : Extended(signature_for(*inner, goal), inner),
        goal_(std::move(goal)),
        path_(game()),
        world_(world_of_path(path_)),
        lowered_(goal_, *world_) {
    start_at(judged(0, game().layout().blank_move(), game().initial()));
  }

  bool is_concurrent() const override { return false; }
  bool terminal(View state) const override { return stops_[stop_of(state)].is_over; }
  Integer reward(View state, Agent /*agent*/) const override {
    return layout().var(state, game().layout().vars) * (goal_.minimizes ? -1 : 1);
  }

  State update(View state, View move) const override {
    const std::size_t parent = stop_of(state);
    const State reached = game().update(game_part(state), move);
    if (const auto known = children_.find({parent, reached}); known != children_.end())
      return stops_[known->second].state;
    std::vector<std::size_t> way;
    for (std::size_t stop = parent; stop != 0; stop = stops_[stop].parent) way.push_back(stop);
    path_.truncate(0);
    for (auto stop = way.rbegin(); stop != way.rend(); ++stop)
      path_.append(stops_[*stop].move, game_part(stops_[*stop].state));
    path_.append(move, reached);
    State next = judged(parent, move, reached);
    children_[{parent, reached}] = stops_.size() - 1;
    return next;
  }

 private:
  struct Stop {
    std::size_t parent;
    Move move;
    State state;
    bool is_over;
  };

  static std::shared_ptr<Formulas> signature_for(const Model& game, const Goal& goal) {
    const std::shared_ptr<Formulas> formulas = with_signature_of(game);
    Signature& signature = formulas->signature();
    signature.vars.add(unused_name(signature, "score"), {});
    for (const Preference& preference : goal.preferences)
      signature.vars.add(unused_name(signature, preference.name), {});
    signature.vars.add(unused_name(signature, "progress"), {});
    return formulas;
  }

  std::size_t stop_of(View state) const { return layout().var(state, layout().vars - 1).to_size(); }

  State judged(std::size_t parent, View move, View reached) const {
    const bool game_ends = game().terminal(reached);
    const Report report = judge(lowered_, game_ends, {});
    State state = extended(reached);
    std::size_t slot = game().layout().vars;
    layout().set_var(state, slot++, (report.score * score_scale(goal_)).floor());
    for (const auto& matches : report.satisfactions) layout().set_var(state, slot++, matches.size());
    layout().set_var(state, slot, stops_.size());
    stops_.push_back({parent, move.copy(), state, game_ends || report.ended_by_terminal});
    return state;
  }

  Goal goal_;
  mutable Path path_;
  std::unique_ptr<World> world_;
  mutable Lowered lowered_;
  mutable std::vector<Stop> stops_;
  mutable std::map<std::pair<std::size_t, State>, std::size_t> children_;
};

}  // namespace

std::shared_ptr<const Model> beside_goal(std::shared_ptr<const Model> game, const Goal& goal) {
  const std::shared_ptr<Formulas> formulas = with_signature_of(*game);
  Signature& signature = formulas->signature();
  const std::size_t game_ends = signature.props.slots();
  signature.props.add(unused_name(signature, "game_ends"), {});
  GameWorld world(*formulas, game->terms());
  Abbreviations unused;
  const GoalRules rules = goal_rules(goal, world, formulas->make(Kind::Prop, {}, game_ends), unused);
  return std::make_shared<BesideGoal>(formulas, std::move(game), rules, game_ends);
}

std::shared_ptr<const Model> with_history(const std::shared_ptr<const Model>& game, const Goal& goal) {
  return std::make_shared<WithHistory>(game, goal);
}

}  // namespace gdlz::goals
