#include "trace_ledger.hpp"

#include <cmath>

namespace gdlz::goals {

TraceLedger::TraceLedger(Lowered& lowered, const std::vector<Findings>& findings, const Column& kept,
                         std::size_t before, std::size_t now)
    : lowered_(lowered), terms_(lowered.conditions.terms), kept_(kept), now_(now) {
  const auto ended = [before](const auto& all) {
    return std::span(all.begin(),
                     std::ranges::partition_point(all, [&](const auto& one) { return one.end < before; }));
  };
  for (const Findings& own : findings) {
    tallies_.emplace_back();
    entries_.emplace_back();
    for (const auto& [objects, finds] : own) {
      const Entry entry{ended(finds.matches), ended(finds.endings)};
      if (entry.matches.empty()) continue;
      tallies_.back().push_back({objects, terms_.number(entry.matches.size())});
      entries_.back().push_back(entry);
    }
  }
}

Fraction TraceLedger::seconds() {
  const std::size_t began = kept_.find_first();
  return fraction_of(terms_,
                     began > now_ ? 0 : lowered_.world.seconds_at(now_) + -lowered_.world.seconds_at(began));
}

Fraction TraceLedger::own(const Form& count, std::size_t tally) {
  const Entry& entry = entries_[count.reference][tally];
  Rational result;
  if (count.way == Way::Measure) {
    for (const Match& match : entry.matches) result = result + match.measure.value_or(0);
    return fraction_of(terms_, result);
  }
  std::vector<std::size_t> lengths;
  for (const Ending& ending : entry.endings)
    lengths.push_back(ending.end + 1 -
                      (count.way == Way::Longest ? ending.earliest_start : ending.latest_start));
  return fraction_of(terms_,
                     count.way == Way::Longest ? std::ranges::max(lengths) : std::ranges::min(lengths));
}

Fraction TraceLedger::joint(const Form& count, const Selection& selection) {
  if (count.way == Way::Overlapping || count.way == Way::Total)
    return fraction_of(terms_, coverage(count, selection));
  if (count.way != Way::IncreasingMeasure) return fraction_of(terms_, by_positions(count, selection));
  std::size_t records = 0;
  std::optional<Rational> record;
  for (const auto& [match, objects] : timeline(count.reference, selection)) {
    records += match->measure > record ? 1U : 0U;
    record = std::max(record, match->measure);
  }
  return fraction_of(terms_, records);
}

TraceLedger::Timeline TraceLedger::timeline(std::size_t preference, const Selection& selection) const {
  Timeline all;
  for (const std::size_t tally : selection) {
    for (const Match& match : entries_[preference][tally].matches)
      all.emplace_back(&match, &tallies_[preference][tally].objects);
  }
  std::ranges::stable_sort(all, [](const auto& a, const auto& b) { return a.first->end < b.first->end; });
  return all;
}

// The most matches that cover one state, or how many states any satisfying stretch covers.
std::size_t TraceLedger::coverage(const Form& count, const Selection& selection) const {
  std::map<std::size_t, std::ptrdiff_t> changes;
  const auto cover = [&](std::size_t start, std::size_t end) {
    ++changes[start];
    --changes[end + 1];
  };
  for (const std::size_t tally : selection) {
    const Entry& entry = entries_[count.reference][tally];
    if (count.way == Way::Total) {
      for (const Ending& ending : entry.endings) cover(ending.earliest_start, ending.end);
    } else {
      for (const Match& match : entry.matches) cover(match.start, match.end);
    }
  }
  std::size_t result = 0;
  std::ptrdiff_t open = 0;
  for (std::size_t since = 0; const auto& [state, change] : changes) {
    result = count.way == Way::Total ? result + (open > 0 ? state - since : 0)
                                     : std::max(result, static_cast<std::size_t>(open));
    open += change;
    since = state;
  }
  return result;
}

std::size_t TraceLedger::by_positions(const Form& count, const Selection& selection) const {
  constexpr double tolerance = 0.01;
  using Places = std::vector<std::pair<Object, Point>>;
  const Objects named = lowered_.conditions.named_in(lowered_.goal.preferences[count.reference].body);
  std::map<Places, std::size_t> groups;
  Places used;
  const auto is_new = [&](const Places::value_type& one) {
    const auto is_near = [&](const Places::value_type& old) {
      return old.first == one.first &&
             std::hypot(old.second[0] - one.second[0], old.second[1] - one.second[1],
                        old.second[2] - one.second[2]) < tolerance;
    };
    if (std::ranges::any_of(used, is_near)) return false;
    used.push_back(one);
    return true;
  };
  std::size_t result = 0;
  for (const auto& [match, objects] : timeline(count.reference, selection)) {
    Objects all = *objects;
    all.insert(all.end(), named.begin(), named.end());
    Places places;
    for (const Object object : all) {
      if (object == nothing || std::ranges::count(places, object, &Places::value_type::first) > 0) continue;
      if (const std::optional<Point> place =
              lowered_.world.resting_place(object, match->start, match->end, kept_))
        places.emplace_back(object, *place);
    }
    if (places.empty()) continue;
    result = count.way == Way::SamePositions ? std::max(result, ++groups[places])
                                             : result + (std::ranges::all_of(places, is_new) ? 1U : 0U);
  }
  return result;
}

}  // namespace gdlz::goals
