#include "matcher.hpp"

namespace gdlz::goals {

Matcher::Matcher(const Pattern& pattern, World& world, Columns& columns, const Column& kept)
    : pattern_(pattern), world_(world), columns_(columns), kept_(kept), changes_(kept ^ (kept << 1)) {
  for (const Pattern::Position& position : pattern.positions) {
    if (position.is_first) firsts_.push_back(guards_.size());
    const Column& guard = guards_.emplace_back(columns.of(position.guard).holds);
    changes_ |= guard ^ (guard << 1);
  }
}

// Of two attempts, the one that started later goes on, and of equals the one that came first.
void Matcher::merge(Attempt& kept, Attempt other) {
  const std::size_t earliest = std::min(kept.earliest_start, other.earliest_start);
  if (other.latest_start > kept.latest_start) kept = std::move(other);
  kept.earliest_start = earliest;
}

void Matcher::enter(std::size_t position, Attempt attempt, std::size_t state) {
  attempt.position = position;
  if (Expr measure = pattern_.positions[position].measure) attempt.measures.emplace_back(measure, state);
  const auto place = std::ranges::lower_bound(next_, position, {}, &Attempt::position);
  place != next_.end() && place->position == position ? merge(*place, std::move(attempt))
                                                      : void(next_.insert(place, std::move(attempt)));
}

void Matcher::step(std::size_t state) {
  next_.clear();
  for (const std::size_t first : firsts_) {
    if (guards_[first][state]) enter(first, {first, first, state, state, {}}, state);
  }
  for (const Attempt& attempt : attempts_) {
    for (const std::size_t position : pattern_.positions[attempt.position].next) {
      if (guards_[position][state]) enter(position, attempt, state);
    }
  }
}

void Matcher::run(bool restarts, const std::function<void(const Attempt&, std::size_t)>& on_end) {
  attempts_.clear();
  for (std::size_t state = kept_.find_first(); state != Column::npos;) {
    step(state);
    std::optional<Attempt> ended;
    for (const Attempt& attempt : next_) {
      if (pattern_.positions[attempt.position].is_last)
        ended ? merge(*ended, attempt) : void(ended = attempt);
    }
    if (ended) on_end(*ended, state);
    if (ended && restarts) next_.clear();
    // If this step left the same positions taken, they stay so until a guard changes. So skip ahead to the
    // last few states before that change, which suffice to update where each attempt starts.
    const bool is_steady =
        !ended && std::ranges::equal(next_, attempts_, {}, &Attempt::position, &Attempt::position);
    const std::size_t change = is_steady ? std::min(changes_.find_next(state), kept_.size()) : 0;
    state = kept_.find_next(std::max(state + next_.size() + 1, change) - next_.size() - 1);
    attempts_.swap(next_);
  }
}

std::vector<Match> Matcher::matches() {
  const std::size_t first = columns_.window().first;
  std::vector<Match> all;
  std::vector<std::pair<std::size_t, std::size_t>> positions;
  run(true, [&](const Attempt& attempt, std::size_t state) {
    Match& match = all.emplace_back(Match{attempt.latest_start, state, {}, attempt.latest_start, state});
    positions.emplace_back(attempt.first_position, attempt.position);
    for (const auto& [term, when] : attempt.measures) {
      if (const std::optional<Rational> value = world_.measure(term, columns_.bindings, first + when))
        match.measure = match.measure.value_or(0) + *value;
    }
  });
  widen(all, positions);
  for (Match& match : all) {
    for (std::size_t* state : {&match.start, &match.end, &match.widest_start, &match.widest_end})
      *state += first;
  }
  return all;
}

void Matcher::widen(std::vector<Match>& matches,
                    const std::vector<std::pair<std::size_t, std::size_t>>& positions) const {
  const auto is_held = [&](std::size_t position, std::size_t state) {
    const std::optional<std::size_t>& held = pattern_.positions[position].held;
    return held && kept_[state] && guards_[*held][state];
  };
  for (std::size_t i = 0, free = 0; i < matches.size(); free = matches[i++].widest_end + 1) {
    Match& match = matches[i];
    const std::size_t next = i + 1 < matches.size() ? matches[i + 1].start : kept_.size();
    while (match.widest_start > free && is_held(positions[i].first, match.widest_start - 1))
      --match.widest_start;
    while (match.widest_end + 1 < next && is_held(positions[i].second, match.widest_end + 1))
      ++match.widest_end;
  }
}

std::vector<Ending> Matcher::endings() {
  const std::size_t first = columns_.window().first;
  std::vector<Ending> all;
  run(false, [&](const Attempt& attempt, std::size_t state) {
    all.push_back({first + state, first + attempt.earliest_start, first + attempt.latest_start});
  });
  return all;
}

}  // namespace gdlz::goals
