#pragma once

#include "gdlz/kernel/model/param_sweep.hpp"
#include "inputs.hpp"
#include "json.hpp"

namespace gdlz::cli {

// The params of the --sweep options of `solve`, and every combination of their values.
struct Grid {
  using Point = std::vector<Integer>;

  std::vector<std::string> names;
  std::vector<ParamSweep> sweeps;
  std::vector<Point> points{{}};

  Grid(const Arguments& arguments, const Params& params);

  // Visits the end of the path in the game at each point. `show_so_far` is called before an Error is passed
  // on.
  void for_each_start(const SourcePtr& source, const Arguments& arguments,
                      const std::function<void(const Point&, const Path&)>& visit,
                      const std::function<void()>& show_so_far) const;
  // The start of a row, as JSON and for a table.
  Json json_of(const Point& point) const;
  static std::vector<std::string> texts_of(const Point& point);
};

}  // namespace gdlz::cli
