#include "referee.hpp"

namespace gdlz::goals {

Referee::Referee(const Goal& goal, World& world, const Budget& budget)
    : meanings(goal, world), budget_(budget) {
  for (const Preference& preference : goal.preferences) matchers_.emplace_back(meanings, preference.body);
}

Conditions Referee::conditions_for(const Stretch& stretch, Window window, const Progress& progress) const {
  Conditions conditions(meanings, window, budget_);
  const std::size_t first = stretch.number + window.first - stretch.window.first;
  if (const std::size_t began = progress.began.value_or(0); began >= first && began - first < window.size)
    conditions.starts.set(began - first);
  conditions.ends[window.size - 1] = stretch.is_over;
  conditions.setup_objects = progress.setup.objects.value_or(Objects());
  return conditions;
}

Column Referee::admit(const Stretch& stretch, Progress& progress) {
  Conditions conditions = conditions_for(stretch, stretch.window, progress);
  Column kept = meanings.goal.setup
                    ? check_setup(*meanings.goal.setup, conditions, progress.setup, stretch.is_whole)
                    : conditions.column(true);
  if (!progress.began && kept.any()) progress.began = stretch.number + kept.find_first();
  return kept;
}

Variables Referee::bound_by(const Preference& preference) {
  Variables bound;
  std::ranges::copy_if(preference.external, std::back_inserter(bound),
                       [&](std::size_t one) { return std::ranges::count(preference.body.free, one) > 0; });
  bound.insert(bound.end(), preference.internal.begin(), preference.internal.end());
  return bound;
}

void Referee::match(const Stretch& stretch, const Column& kept, Progress& progress) {
  if (kept.none()) return;
  const std::size_t last = stretch.window.size - 1;
  Conditions throughout = conditions_for(stretch, stretch.window, progress);
  Conditions at_end = conditions_for(stretch, {stretch.window.first + last, 1}, progress);
  const Column kept_at_end(1, kept[last] ? 1 : 0);
  for (std::size_t number = 0; number < matchers_.size(); ++number) {
    const Preference& preference = meanings.goal.preferences[number];
    const bool is_at_end = preference.body.name == "at-end";
    if (is_at_end && !stretch.is_over) continue;
    Conditions& conditions = is_at_end ? at_end : throughout;
    std::ranges::fill(conditions.binding, nothing);
    // Bindings are pruned by their needs only for a whole play or an at-end preference. Otherwise a need may
    // be met in another window.
    const std::vector<Conditions::Need> needs =
        stretch.is_whole || is_at_end ? matchers_[number].needs() : std::vector<Conditions::Need>();
    conditions.for_each_binding(bound_by(preference), meanings.named_in(preference.body), needs, [&] {
      Objects objects = conditions.values_of(preference.external);
      std::ranges::copy(conditions.values_of(preference.internal), std::back_inserter(objects));
      Attempts& attempts = progress.attempts[number][objects];
      matchers_[number].run(
          conditions, is_at_end ? kept_at_end : kept, stretch.number + (is_at_end ? last : 0), attempts,
          [&](const Occurrence& match) { progress.matches[number][objects].push_back(match); });
      if (attempts.empty() || stretch.is_over) progress.attempts[number].erase(objects);
      return true;
    });
  }
}

std::vector<Matches> Referee::counted(std::vector<Matches> matches) {
  for (std::size_t number = 0; number < matches.size(); ++number) {
    const Preference& preference = meanings.goal.preferences[number];
    if (!preference.is_universal) continue;
    Conditions conditions(meanings, {0, 1}, budget_);
    Matches rounds;
    conditions.for_each_binding(bound_by(preference), meanings.named_in(preference.body), {}, [&] {
      Objects objects = conditions.values_of(preference.external);
      const auto [entry, is_first] = rounds.try_emplace(objects);
      std::ranges::copy(conditions.values_of(preference.internal), std::back_inserter(objects));
      const std::vector<Occurrence>& own = matches[number][objects];
      if (is_first) entry->second = own;
      entry->second.resize(std::min(entry->second.size(), own.size()));
      for (std::size_t i = 0; i < entry->second.size() && !is_first; ++i) {
        Occurrence& round = entry->second[i];
        round = {std::min(round.start, own[i].start), std::max(round.end, own[i].end),
                 round.measure ? std::optional(*round.measure + own[i].measure.value_or(0)) : std::nullopt};
      }
      return true;
    });
    std::erase_if(rounds, [](const auto& entry) { return entry.second.empty(); });
    matches[number] = std::move(rounds);
  }
  return matches;
}

}  // namespace gdlz::goals
