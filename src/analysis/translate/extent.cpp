#include "extent.hpp"

#include <fmt/format.h>

#include "gdlz/analysis/search/search.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "induction.hpp"

namespace gdlz {
namespace {

void widen(std::optional<Interval>& hull, const Interval& more) {
  if (!hull) hull = more;
  if (more.low < hull->low) hull->low = more.low;
  if (more.high > hull->high) hull->high = more.high;
}

// Bounds are for numbers, and not for names.
boost::container::small_vector<Interval, 2> numeric_sides(const Model& model, const ActionBox& box) {
  boost::container::small_vector<Interval, 2> sides;
  for (std::size_t i = 0; i < box.sides.size(); ++i) {
    if (!model.signature().actions[box.symbol].takes_names(i)) sides.push_back(box.sides[i]);
  }
  return sides;
}

class Observer {
 public:
  Observer(const Model& model, bool with_rewards)
      : model_(model), variables_(model.layout().vars), rewards_(with_rewards ? model.agents() : 0) {}

  void observe(View state) {
    for (std::size_t slot = 0; slot < variables_.size(); ++slot) {
      const Integer value = model_.layout().var(state, slot);
      widen(variables_[slot], {value, value});
      widen(values, {value, value});
    }
    for (Agent agent = 0; agent < model_.agents() && model_.layout().action_width > 1; ++agent) {
      model_.legal(state, agent, legal_);
      for (const ActionBox& box : legal_.boxes()) {
        for (const Interval& side : numeric_sides(model_, box)) widen(parameters, side);
      }
    }
    for (Agent agent = 0; agent < rewards_.size(); ++agent) {
      try {
        rewards_[agent].insert(model_.reward(state, agent));
      } catch (const Error&) {
        if (model_.terminal(state)) throw;
      }
    }
  }

  Extent extent(const std::optional<Interval>& bounds) const {
    Extent result{bounds.value_or(Interval{0, 0}), {}, parameters.value_or(Interval{0, 0}), rewards_};
    for (const std::optional<Interval>& range : variables_)
      result.variables.push_back(range.value_or(result.bounds));
    return result;
  }

  std::optional<Interval> all() const {
    std::optional<Interval> hull = values;
    if (parameters) widen(hull, *parameters);
    return hull;
  }

  std::optional<Interval> values;
  std::optional<Interval> parameters;

 private:
  const Model& model_;
  std::vector<std::optional<Interval>> variables_;
  std::vector<std::set<Integer>> rewards_;
  ActionSet legal_;
};

bool covers(const Interval& outer, const Interval& inner) {
  return outer.low <= inner.low && inner.high <= outer.high;
}

std::string what_leaves(const Model& model, View state, const Interval& bounds) {
  for (std::size_t slot = 0; slot < model.layout().vars; ++slot) {
    const Integer value = model.layout().var(state, slot);
    if (!bounds.contains(value)) return fmt::format("{} = {}", model.signature().var_name(slot), value.str());
  }
  for (Agent agent = 0; agent < model.agents(); ++agent) {
    const ActionSet legal = model.legal_actions(state, agent);
    for (const ActionBox& box : legal.boxes()) {
      if (std::ranges::all_of(numeric_sides(model, box),
                              [&](const Interval& side) { return covers(bounds, side); }))
        continue;
      return fmt::format("{} may play {}", model.signature().names[agent], box.str(model.signature()));
    }
  }
  return {};
}

}  // namespace

Extent Extent::within(const Model& model, const Interval& bounds) {
  return {bounds, std::vector<Interval>(model.layout().vars, bounds), bounds, {}};
}

Extent extent_of(const Path& path) {
  Observer observer(path.model(), false);
  for (std::size_t stage = 0; stage <= path.length(); ++stage) observer.observe(path.state(stage));
  std::optional<Interval> bounds = observer.values;
  for (std::size_t stage = 0; stage < path.length(); ++stage) {
    for (Agent agent = 0; agent < path.model().agents(); ++agent) {
      ActionSet taken;
      taken.insert(path.model().action_of(path.move(stage), agent));
      for (const Interval& side : numeric_sides(path.model(), taken.boxes()[0])) widen(bounds, side);
    }
  }
  return observer.extent(bounds);
}

Extent extent_of(const Model& model, const std::optional<Interval>& bounds, const SearchOptions& options,
                 bool with_rewards) {
  Observer observer(model, with_rewards);
  if (model.layout().vars == 0 && model.layout().action_width == 1 && !with_rewards)
    return observer.extent(bounds);
  const auto is_outside = [&](View state) {
    observer.observe(state);
    const std::optional<Interval> all = observer.all();
    if (bounds) return all && !covers(*bounds, *all) && !what_leaves(model, state, *bounds).empty();
    if (!all || all->size() <= limits::translation_nodes) return false;
    throw std::range_error(all->str());
  };
  try {
    if (const std::optional<Path> path = search(Path(model), is_outside, {1, options.budget})) {
      throw path->locate(
          Error({},
                fmt::format("the game leaves the bounds {}: {}", bounds.value().str(),
                            what_leaves(model, path->last_state(), *bounds)),
                "give wider ones with --bounds; outside a sweep, they are inferred when it is left out"));
    }
  } catch (const std::range_error& span) {
    throw Error({},
                fmt::format("the translation is too large: the game's integers span {} or more", span.what()),
                "use a smaller game (--set), or translate one path");
  }
  return observer.extent(bounds ? bounds : observer.all());
}

std::optional<Interval> bounds_by_induction(const Model& model, const std::optional<Interval>& bounds,
                                            const Budget& budget) {
  constexpr std::uint64_t first_states = 20'000;
  Budget brief = budget;
  brief.max_states = std::min(first_states, budget.max_states);
  Observer observer(model, false);
  try {
    search(Path(model),
           [&](View state) {
             observer.observe(state);
             return false;
           },
           {1, brief});
    return {};
  } catch (const LimitReached&) {
    budget.check_time();
  }
  const std::optional<Interval> seen = observer.all();
  if (!seen || !covers(bounds.value_or(*seen), *seen)) return {};
  const Interval claimed = bounds.value_or(*seen);
  return rules_keep_bounds(model, claimed, budget) ? std::optional(claimed) : std::nullopt;
}

}  // namespace gdlz
