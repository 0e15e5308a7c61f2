#include "counting.hpp"

#include <cmath>
#include <set>

#include "gdlz/kernel/base/limits.hpp"

namespace gdlz::goals {
namespace {

using Is = Form::Is;
using Candidates = std::vector<std::pair<const Occurrence*, const Objects*>>;

Candidates in_order(const std::vector<const Matches::value_type*>& selection) {
  Candidates all;
  for (const auto* entry : selection) {
    for (const Occurrence& match : entry->second) all.emplace_back(&match, &entry->first);
  }
  std::ranges::stable_sort(all, [](const auto& a, const auto& b) { return a.first->end < b.first->end; });
  return all;
}

// The most matches that cover one state, or how many states any covers.
std::size_t coverage(const Candidates& timeline, bool counts_states) {
  std::map<std::size_t, std::ptrdiff_t> changes;
  for (const auto& [match, objects] : timeline) {
    ++changes[match->start];
    --changes[match->end + 1];
  }
  std::size_t result = 0;
  std::ptrdiff_t open = 0;
  for (std::size_t since = 0; const auto& [state, change] : changes) {
    result = counts_states ? result + (open > 0 ? state - since : 0)
                           : std::max(result, static_cast<std::size_t>(open));
    open += change;
    since = state;
  }
  return result;
}

Rational over_time(const std::string& name, const Candidates& timeline) {
  if (name == "count-overlapping" || name == "count-total") return coverage(timeline, name == "count-total");
  Rational result;
  std::optional<Rational> record;
  for (const auto& [match, objects] : timeline) {
    const Rational length = match->end + 1 - match->start;
    if (name == "count-longest") result = std::max(result, length);
    if (name == "count-shortest") result = result == 0 ? length : std::min(result, length);
    if (name == "count-increasing-measure" && match->measure > record) result = result + 1;
    if (name == "count-measure" || name == "count-nonoverlapping-measure")
      result = result + match->measure.value_or(0);
    record = std::max(record, match->measure);
  }
  return result;
}

}  // namespace

Rational Counting::value(const Form& form, const Objects* only) {
  const auto is_true = [&](const Form& part) { return value(part, only) != 0; };
  switch (form.is) {
    case Is::Number: return form.number;
    case Is::Total: return form.name == "total-time" ? seconds : value(goal_.score, only);
    case Is::Count:
      return form.name.starts_with("count-maximal") ? maximal(form) : count(form.name, form, only);
    case Is::Extreme: return extreme(form);
    case Is::Arithmetic: return arithmetic(form, only);
    case Is::Not: return is_true(form[0]) ? 0 : 1;
    case Is::And: return std::ranges::all_of(form.parts, is_true) ? 1 : 0;
    case Is::Or: return std::ranges::any_of(form.parts, is_true) ? 1 : 0;
    default: break;
  }
  const std::strong_ordering order = value(form[0], only) <=> value(form[1], only);
  return (order == 0 ? form.name.ends_with('=') : form.name[0] == (order < 0 ? '<' : '>')) ? 1 : 0;
}

Rational Counting::arithmetic(const Form& form, const Objects* only) {
  Rational result = value(form[0], only);
  if (form.name == "-" && form.parts.size() == 1) return -result;
  for (const Form& part : std::span(form.parts).subspan(1)) {
    const Rational next = value(part, only);
    if (form.name == "+" || form.name == "-") result = result + (form.name == "+" ? next : -next);
    if (form.name == "*") result = result * next;
    if (form.name == "/") result = next == 0 ? 0 : result / next;
    if (result.floor().bits() > limits::integer_bits)
      throw Error(goal_.place_of(form), "this score is past the limit of an integer's size");
  }
  return result;
}

Objects Counting::external_part(std::size_t preference, const Objects& objects) const {
  return {objects.begin(),
          objects.begin() + static_cast<std::ptrdiff_t>(goal_.preferences[preference].external.size())};
}

Counting::Selection Counting::select(const Form& form, const Objects* only) const {
  Selection selection;
  for (const auto& entry : matches_[form.reference]) {
    bool fits = true;
    for (std::size_t i = 0; i < goal_.preferences[form.reference].external.size() && fits; ++i) {
      const Object object = entry.first[i];
      if (object == nothing) continue;
      fits = (i >= form.parts.size() || meanings_.is_a(object, form[i])) &&
             (only == nullptr || i >= only->size() || (*only)[i] == object);
    }
    if (fits) selection.push_back(&entry);
  }
  return selection;
}

Rational Counting::extreme(const Form& form) {
  std::set<Objects> candidates;
  form.has([&](const Form& part) {
    if (part.is != Is::Count || goal_.preferences[part.reference].external.empty()) return false;
    for (const auto& entry : matches_[part.reference])
      candidates.insert(external_part(part.reference, entry.first));
    return false;
  });
  std::set<Rational> values;
  for (const Objects& objects : candidates) values.insert(value(form[0], &objects));
  if (values.empty()) return 0;
  return form.name.ends_with("maximize") ? *values.rbegin() : *values.begin();
}

// The `count-maximal` forms: the count for the binding of the outer variables that has the most matches over
// all preferences of the block. A tie goes to the highest count.
Rational Counting::maximal(const Form& form) {
  std::map<Objects, std::size_t> totals;
  for (std::size_t other = 0; other < matches_.size(); ++other) {
    if (goal_.preferences[other].block != goal_.preferences[form.reference].block) continue;
    for (const auto& [objects, own] : matches_[other]) totals[external_part(other, objects)] += own.size();
  }
  std::pair<std::size_t, Rational> best;
  for (const auto& [objects, total] : totals)
    best = std::max(best, {total, count("count" + form.name.substr(std::string_view("count-maximal").size()),
                                        form, &objects)});
  return best.second;
}

Rational Counting::count(const std::string& name, const Form& form, const Objects* only) {
  const Selection selection = select(form, only);
  if (name == "count-once") return selection.empty() ? 0 : 1;
  if (name == "count-once-per-objects") return selection.size();
  if (name.ends_with("positions")) return by_positions(name == "count-same-positions", selection, form);
  std::set<Objects> outer;
  std::size_t total = 0;
  for (const auto* entry : selection) {
    outer.insert(external_part(form.reference, entry->first));
    total += entry->second.size();
  }
  if (name == "count-once-per-external-objects") return outer.size();
  return name == "count" || name == "count-nonoverlapping" ? total : over_time(name, in_order(selection));
}

Rational Counting::by_positions(bool counts_same, const Selection& selection, const Form& form) const {
  constexpr double tolerance = 0.01;
  using Places = std::vector<std::pair<Object, Point>>;
  std::map<Places, std::size_t> groups;
  Places used;
  std::size_t result = 0;
  for (const auto& [match, objects] : in_order(selection)) {
    Objects all = meanings_.named_in(goal_.preferences[form.reference].body);
    all.insert(all.begin(), objects->begin(), objects->end());
    Places places;
    for (const Object object : all) {
      if (object == nothing || std::ranges::count(places, object, &Places::value_type::first) > 0) continue;
      if (const std::optional<Point> place =
              meanings_.world.resting_place(object, match->start, match->end, kept_))
        places.emplace_back(object, *place);
    }
    if (places.empty()) continue;
    if (counts_same) {
      result = std::max(result, ++groups[places]);
      continue;
    }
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
    result += std::ranges::all_of(places, is_new) ? 1U : 0U;
  }
  return result;
}

void Counting::explain(const Form& form, std::size_t depth, std::vector<ScorePart>& parts) {
  const bool is_count = form.is == Is::Count;
  std::string text = is_count ? form.name + " " + goal_.preferences[form.reference].name : form.name;
  for (std::size_t i = 0; is_count && i < form.parts.size(); ++i) text += ":" + form[i].name;
  parts.push_back({depth, text, value(form)});
  // The parts of an extreme have a value for each binding.
  for (std::size_t i = 0; !is_count && form.is != Is::Extreme && i < form.parts.size(); ++i)
    explain(form[i], depth + 1, parts);
}

}  // namespace gdlz::goals
