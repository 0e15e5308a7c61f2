#include "referee.hpp"

namespace gdlz::goals {
namespace {

Rational seconds_until(std::size_t state, const Progress& progress, const World& world) {
  return progress.began ? world.seconds_at(state) + -world.seconds_at(*progress.began) : 0;
}

// The first kept state in which the terminal condition holds of the matches that ended before it.
std::optional<std::size_t> find_end(Referee& referee, const Progress& progress, const Column& kept,
                                    const Budget& budget) {
  const Goal& goal = referee.meanings.goal;
  if (!goal.terminal) return {};
  const auto is_time = [](const Form& form) { return form.name == "total-time"; };
  const bool reads_time = goal.terminal->has(is_time) || goal.score.has(is_time);
  std::multimap<std::size_t, std::tuple<std::size_t, Objects, Occurrence>> by_end;
  for (std::size_t number = 0; const Matches& own : referee.counted(progress.matches)) {
    for (const auto& [objects, matches] : own) {
      for (const Occurrence& match : matches) by_end.emplace(match.end, std::tuple(number, objects, match));
    }
    ++number;
  }
  std::vector<Matches> so_far(goal.preferences.size());
  Counting counting(referee.meanings, so_far, kept);
  auto next = by_end.begin();
  for (std::size_t state = kept.find_first(); state != Column::npos;) {
    for (; next != by_end.end() && next->first < state; ++next) {
      const auto& [number, objects, match] = next->second;
      so_far[number][objects].push_back(match);
    }
    budget.check_time();
    counting.seconds = reads_time ? seconds_until(state, progress, referee.meanings.world) : 0;
    if (counting.holds(*goal.terminal)) return state;
    if (!reads_time && next == by_end.end()) break;
    state = kept.find_next(reads_time ? state : next->first);
  }
  return {};
}

std::vector<Satisfaction> described(const Meanings& meanings, const Preference& preference,
                                    const Matches& matches) {
  Variables variables = preference.external;
  variables.insert(variables.end(), preference.internal.begin(), preference.internal.end());
  std::vector<Satisfaction> all;
  for (const auto& [objects, own] : matches) {
    std::vector<std::pair<std::string, std::string>> names;
    for (std::size_t i = 0; i < objects.size(); ++i) {
      if (objects[i] != nothing)
        names.emplace_back(meanings.goal.variables[variables[i]].name, meanings.world.name_of(objects[i]));
    }
    for (const Occurrence& match : own) all.push_back({names, match.start, match.end, match.measure});
  }
  std::ranges::stable_sort(all, {}, &Satisfaction::end);
  return all;
}

}  // namespace

Report score(const Goal& goal, World& world, const Budget& budget) {
  Referee referee(goal, world, budget);
  Report report{.states = world.states(), .last = world.states() - 1};
  Progress progress(goal);
  Referee::Stretch play{{0, report.states}, 0, true, true};
  Column kept = referee.admit(play, progress);
  referee.match(play, kept, progress);
  if (const std::optional<std::size_t> end = find_end(referee, progress, kept, budget)) {
    // The terminal condition cut play short. That moves `game_over` and at-end, so matching is done again.
    report.ended_by_terminal = true;
    report.last = *end;
    kept.resize(play.window.size = *end + 1);
    progress.matches.assign(goal.preferences.size(), {});
    referee.match(play, kept, progress);
  }
  const std::vector<Matches> matches = referee.counted(progress.matches);
  Counting counting(referee.meanings, matches, kept);
  const auto is_time = [](const Form& form) { return form.name == "total-time"; };
  if (goal.score.has(is_time)) counting.seconds = seconds_until(report.last, progress, world);
  counting.explain(goal.score, 0, report.parts);
  report.score = report.parts[0].value;
  for (std::size_t number = 0; number < matches.size(); ++number)
    report.satisfactions.push_back(described(referee.meanings, goal.preferences[number], matches[number]));
  report.setup_was_met = kept.any();
  const Column skipped = ~kept;
  for (std::size_t from = skipped.find_first(); from != Column::npos;
       from = skipped.find_next(report.setup_failures.back().second)) {
    report.setup_failures.emplace_back(from, std::min(kept.find_next(from), kept.size()) - 1);
  }
  return report;
}

}  // namespace gdlz::goals
