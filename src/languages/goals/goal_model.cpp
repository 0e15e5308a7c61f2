#include "referee.hpp"

namespace gdlz::goals {
namespace {

constexpr int thousandths = 1000;

bool any_part(const Goal& goal, const std::function<bool(const Form&)>& is_wanted) {
  return goal.score.has(is_wanted) || (goal.terminal && goal.terminal->has(is_wanted));
}

std::shared_ptr<Formulas> extended_signature(const Model& game, const Goal& goal) {
  auto formulas = std::make_shared<Formulas>();
  Signature& signature = formulas->signature() = game.signature();
  std::vector<std::string> names{"score"};
  for (const Preference& preference : goal.preferences) names.push_back(preference.name);
  names.emplace_back("progress");
  for (std::string& name : names) {
    const auto has_it = [&](const Families& families) {
      return std::ranges::count(families.all(), name, &Family::name) > 0;
    };
    while (has_it(signature.vars) || has_it(signature.props)) name += '_';
    signature.vars.add(name, {});
  }
  return formulas;
}

// A state is the game's, then the score, each preference's matches, and the number of a Standing.
class GoalModel final : public Model {
 public:
  GoalModel(std::shared_ptr<const Model> game, Goal goal, Integer scale)
      : Model(extended_signature(*game, goal)),
        game_(std::move(game)),
        goal_(std::move(goal)),
        scale_(std::move(scale)),
        present_(*game_),
        world_(world_of_path(present_)),
        referee_(goal_, *world_, unlimited_) {
    const std::set<std::string> timed{
        "total-time",     "count-overlapping", "count-maximal-overlapping", "count-longest",
        "count-shortest", "count-total",       "count-increasing-measure"};
    is_timed_ = any_part(goal_, [&](const Form& form) { return timed.contains(form.name); });
    for (std::size_t number = 0; number < goal_.preferences.size(); ++number) {
      counts_repeats_.push_back(any_part(goal_, [&](const Form& form) {
        return form.is == Form::Is::Count &&
               ((form.reference == number && !form.name.starts_with("count-once")) ||
                form.name.starts_with("count-maximal"));
      }));
    }
    initial_ = entered(game_->initial(), {Progress(goal_)});
  }

  const State& initial() const override { return initial_; }
  bool terminal(View state) const override { return standing_of(state).is_over; }
  bool wins(View state, Agent agent) const override { return game_->wins(game_part(state), agent); }
  Integer reward(View state, Agent /*agent*/) const override {
    return layout().var(state, game_->layout().vars) * (goal_.minimizes ? -1 : 1);
  }
  void legal(View state, Agent agent, ActionSet& actions) const override {
    game_->legal(game_part(state), agent, actions);
  }
  State update(View state, View move) const override {
    return entered(game_->update(game_part(state), move), standing_of(state));
  }

  bool is_concurrent() const override { return false; }
  TermLookup* terms() const override { return game_->terms(); }
  WrittenAction read_action(std::string_view text, const Place& place) const override {
    return game_->read_action(text, place);
  }

 private:
  struct Standing {
    Progress progress;
    std::size_t states = 0;
    bool is_over = false;

    bool operator<(const Standing& other) const {
      return std::tie(states, is_over, progress) < std::tie(other.states, other.is_over, other.progress);
    }
  };

  const Standing& standing_of(View state) const {
    return *standings_[layout().var(state, layout().vars - 1).to_size()];
  }

  State copied(View state, const Layout& from, const Layout& to) const {
    State copy(state.begin(), state.begin() + static_cast<std::ptrdiff_t>(from.prop_words));
    copy.resize(to.state_width(), 0);
    for (std::size_t slot = 0; slot < game_->layout().vars; ++slot)
      to.set_var(copy, slot, from.var(state, slot));
    return copy;
  }
  State game_part(View state) const { return copied(state, layout(), game_->layout()); }

  State entered(View game_state, Standing standing) const {
    present_ = Path(*game_, game_state);
    Progress& progress = standing.progress;
    Referee::Stretch stretch{{0, 1}, standing.states++, false, game_->terminal(game_state)};
    const Column kept = referee_.admit(stretch, progress);
    std::vector<Matches> matches = referee_.counted(progress.matches);
    Counting counting(referee_.meanings, matches, kept);
    counting.seconds = stretch.number - progress.began.value_or(stretch.number);
    standing.is_over = stretch.is_over =
        stretch.is_over || (kept[0] && goal_.terminal && counting.holds(*goal_.terminal));
    referee_.match(stretch, kept, progress);
    forget(standing);
    matches = referee_.counted(progress.matches);

    State state = copied(game_state, game_->layout(), layout());
    std::size_t slot = game_->layout().vars;
    layout().set_var(state, slot++, (counting.value(goal_.score) * scale_).floor());
    for (const Matches& own : matches) {
      std::size_t total = 0;
      for (const auto& entry : own) total += entry.second.size();
      layout().set_var(state, slot++, total);
    }
    const auto [entry, added] = numbers_.try_emplace(std::move(standing), standings_.size());
    if (added) standings_.push_back(&entry->first);
    layout().set_var(state, slot, entry->second);
    return state;
  }

  // Drops what no score reads, so that more plays meet in one state.
  void forget(Standing& standing) const {
    Progress& progress = standing.progress;
    for (std::size_t number = 0; number < progress.matches.size(); ++number) {
      for (auto& entry : progress.matches[number])
        entry.second.resize(counts_repeats_[number] ? entry.second.size() : 1);
    }
    if (is_timed_) return;
    standing.states = 1;
    if (progress.began) progress.began = 0;
    for (std::size_t number = 0; number < progress.matches.size(); ++number) {
      for (auto& entry : progress.matches[number]) {
        for (Occurrence& match : entry.second) match.start = match.end = 0;
        std::sort(entry.second.begin(), entry.second.end());
      }
      for (auto& entry : progress.attempts[number]) {
        for (Attempt& attempt : entry.second) attempt.second.start = 0;
      }
    }
  }

  std::shared_ptr<const Model> game_;
  Goal goal_;
  Integer scale_;
  Budget unlimited_;
  mutable Path present_;
  std::unique_ptr<World> world_;
  mutable Referee referee_;
  bool is_timed_ = false;
  std::vector<bool> counts_repeats_;
  mutable std::map<Standing, std::size_t> numbers_;
  mutable std::vector<const Standing*> standings_;
  State initial_;
};

}  // namespace

std::shared_ptr<const Model> with_goal(std::shared_ptr<const Model> game, Goal goal, Diagnostics& warnings) {
  if (game->terms() != nullptr && !game->is_concurrent())
    throw Error("a goal needs a game whose propositions are known, and this one is not ground");
  const bool has_fractions =
      goal.score.has([](const Form& form) { return form.name == "/" || !form.number.is_whole(); });
  if (has_fractions)
    warnings.push_back({Severity::Warning, goal.place_of(goal.score),
                        "this score has fractions, so rewards are its thousandths, rounded down", ""});
  return std::make_shared<GoalModel>(std::move(game), std::move(goal), has_fractions ? thousandths : 1);
}

}  // namespace gdlz::goals
