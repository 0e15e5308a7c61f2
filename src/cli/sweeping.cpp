#include "sweeping.hpp"

#include "output.hpp"

namespace gdlz::cli {

Grid::Grid(const Arguments& arguments, const Params& params) {
  constexpr std::size_t most_points = 1'000'000;
  for (const std::string& option : arguments.all("--sweep")) {
    const std::size_t sign = std::min(option.find('='), option.size());
    const std::string& name = names.emplace_back(trimmed(option.substr(0, sign)));
    const std::optional<ParamSweep> sweep = ParamSweep::over(name, params);
    if (!sweep)
      throw Error(
          {}, fmt::format("there is no '{}' to sweep over", name),
          fmt::format("this game has {}",
                      params.empty() ? "no params"
                                     : fmt::format("{}", fmt::join(ParamSweep::names_in(params), ", "))));
    if (std::ranges::count(names, name) > 1) throw Error(fmt::format("'{}' is swept twice", name));
    sweeps.push_back(*sweep);
    const std::vector<Integer> values = read_sweep_values(option.substr(std::min(option.size(), sign + 1)));
    if (points.size() * values.size() > most_points)
      throw Error(fmt::format("a sweep has at most {} rows", most_points));
    for (const std::vector<Integer>& point : std::exchange(points, {})) {
      for (const Integer& value : values) points.emplace_back(point).push_back(value);
    }
  }
  if (arguments.has("--plot") && names.size() > 2) throw Error("--plot draws one sweep or two");
}

void Grid::for_each_start(const SourcePtr& source, const Arguments& arguments,
                          const std::function<void(const Point&, const Path&)>& visit,
                          const std::function<void()>& show_so_far) const {
  for (const Point& point : points) {
    LoadOptions options = load_options(arguments, Use::ManyStates);
    options.settings = ParamSweep::at(sweeps, point, options.settings);
    options.warn = {};
    try {
      const Game game = game_with_goal(source, arguments, options);
      visit(point, optional_path(arguments, game.model()).value_or(Path(game.model())));
    } catch (const Error& error) {
      if (&point != points.data() && !arguments.has("--json")) show_so_far();
      throw error.with_note({}, fmt::format("the sweep stopped at {} = {}", names[0], point[0].str()));
    }
  }
}

Json Grid::json_of(const Point& point) const {
  static const std::set<std::string> taken{"winner", "grundy", "values", "exact_values", "error_bound"};
  Json row = Json::object();
  for (std::size_t i = 0; i < point.size(); ++i)
    row.add(names[i] + (taken.contains(names[i]) ? "_" : ""), point[i]);
  return row;
}

std::vector<std::string> Grid::texts_of(const Point& point) {
  std::vector<std::string> texts;
  std::ranges::transform(point, std::back_inserter(texts), &Integer::str);
  return texts;
}

}  // namespace gdlz::cli
