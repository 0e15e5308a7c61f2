#include "gdlz/analysis/solve/sweep_plot.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <set>

#include "gdlz/kernel/base/escape.hpp"

namespace gdlz {

namespace {

constexpr double left = 80;
constexpr double top = 56;
constexpr double side = 520;
constexpr std::array colours{"#dbe7f3", "#b2182b", "#1b7837", "#e08214"};
constexpr std::array dot_colours{"#2166ac", "#b2182b", "#1b7837", "#e08214"};

// Each distinct value gets a band of the same width.
class Axis {
 public:
  Axis(const std::set<Integer>& values, double length)
      : values_(values.begin(), values.end()), band(length / static_cast<double>(values.size())) {}

  double start_of(const Integer& value) const {
    return band * static_cast<double>(std::ranges::lower_bound(values_, value) - values_.begin());
  }
  void for_each_label(const std::function<void(double middle, const std::string& label)>& visit) const {
    constexpr std::size_t longest = 9;
    const auto every = static_cast<std::size_t>(
        values_.size() <= 13 ? 1 : 5 * std::ceil(static_cast<double>(values_.size()) / 55));
    for (std::size_t i = 0; i < values_.size(); i += every) {
      const std::string digits = values_[i].str();
      visit(start_of(values_[i]) + band / 2,
            digits.size() <= longest ? digits : "…" + digits.substr(digits.size() - 4));
    }
  }

 private:
  std::vector<Integer> values_;

 public:
  double band;
};

std::string opening(std::string_view title, double height) {
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="12">)"
      "\n"
      R"(<rect width="{0}" height="{1}" fill="white"/>)"
      "\n",
      left + side + 170, top + height + 60);
  return svg + svg_text(left + side / 2, 30, "middle", title, R"( font-size="16" font-weight="bold")");
}

std::string square(double from_left, double from_top, const Axis& x, const Axis& y, std::string_view colour) {
  return fmt::format(R"(<rect x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}" fill="{}"/>)"
                     "\n",
                     from_left, from_top, x.band * 0.94, y.band * 0.94, colour);
}

std::string dot(double from_left, double from_top, const Axis& x, std::string_view colour) {
  return fmt::format(R"(<circle cx="{:.2f}" cy="{:.2f}" r="{:.1f}" fill="{}"/>)"
                     "\n",
                     from_left, from_top, std::clamp(x.band / 2, 1.5, 5.0), colour);
}

// From light blue at 0 to dark blue at 1.
std::string shade(double share) {
  const auto between = [&](double light, double dark) { return std::lround(std::lerp(light, dark, share)); };
  return fmt::format("#{:02x}{:02x}{:02x}", between(219, 8), between(231, 48), between(243, 107));
}

std::string labels_of(const Axis& y, double height) {
  std::string svg;
  y.for_each_label([&](double middle, const std::string& label) {
    svg += svg_text(left - 8, top + height - middle + 4, "end", label);
  });
  return svg;
}

std::string frame(const Axis& x, double height, const std::string& x_name, const std::string& y_name) {
  std::string svg = fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="none" stroke="#555555"/>)"
                                "\n",
                                left, top, side, height);
  x.for_each_label([&](double middle, const std::string& label) {
    svg += svg_text(left + middle, top + height + 18, "middle", label);
  });
  return svg + svg_text(left + side / 2, top + height + 42, "middle", x_name) +
         svg_text(-(top + height / 2), 24, "middle", y_name, R"svg( transform="rotate(-90)")svg");
}

std::string key(double from_top, std::string_view colour, const std::string& meaning) {
  return fmt::format(R"(<rect x="{}" y="{}" width="12" height="12" fill="{}"/>)"
                     "\n",
                     left + side + 16, from_top, colour) +
         svg_text(left + side + 34, from_top + 10, "start", meaning);
}

}  // namespace

std::string plot_answers(std::string_view title, const std::vector<std::string>& params,
                         const std::vector<std::string>& agents, const std::vector<SweptAnswer>& rows) {
  const bool is_map = params.size() == 2;
  const bool has_grundy =
      std::ranges::all_of(rows, [](const SweptAnswer& row) { return row.answer.grundy.has_value(); });
  const auto height_of = [&](const SweptAnswer& row) {
    return is_map ? row.at[1] : (has_grundy ? row.answer.grundy.value() : row.answer.values[0]);
  };
  std::set<Integer> across;
  std::set<Integer> up;
  for (const SweptAnswer& row : rows) {
    across.insert(row.at[0]);
    up.insert(height_of(row));
  }
  constexpr int most_filled = 200;
  for (Integer value; !is_map && has_grundy && value < std::min(*up.rbegin(), Integer(most_filled)); ++value)
    up.insert(value);
  const double height = is_map ? side : side / 2;
  const Axis x(across, side);
  const Axis y(up, height);
  const auto colour_of = [&](std::size_t agent) {
    return agent < agents.size() ? (is_map ? colours : dot_colours).at(agent % colours.size()) : "#999999";
  };

  std::string svg = opening(title, height);
  std::set<std::size_t> seen;
  for (const SweptAnswer& row : rows) {
    const std::size_t winner =
        *seen.insert(row.answer.winners.empty() ? agents.size() : row.answer.winners[0]).first;
    const double from_left = left + x.start_of(row.at[0]);
    const double from_top = top + height - y.start_of(height_of(row)) - y.band;
    svg += is_map ? square(from_left, from_top, x, y, colour_of(winner))
                  : dot(from_left + x.band / 2, from_top + y.band / 2, x, colour_of(winner));
  }
  svg += labels_of(y, height) +
         frame(x, height, params[0],
               is_map ? params[1] : (has_grundy ? "Grundy value" : "value for " + agents[0]));
  for (double at = top; const std::size_t winner : seen) {
    svg += key(at, colour_of(winner), (winner < agents.size() ? agents[winner] : "nobody") + " wins");
    at += 20;
  }
  return svg + "</svg>\n";
}

std::string plot_values(std::string_view title, const std::vector<std::string>& params,
                        const std::string& agent, const std::vector<SweptValue>& rows) {
  const bool is_map = params.size() == 2;
  std::set<Integer> across;
  std::set<Integer> up;
  for (const SweptValue& row : rows) {
    across.insert(row.at.front());
    up.insert(row.at.back());
  }
  const double least = std::ranges::min(rows, {}, &SweptValue::value).value;
  const double span = std::ranges::max(rows, {}, &SweptValue::value).value - least;
  const double height = is_map ? side : side / 2;
  const Axis x(across, side);
  const Axis y(up, height);
  constexpr double margin = 12;
  const auto level = [&](double share) { return top + height - margin - share * (height - 2 * margin); };

  std::string svg = opening(title, height);
  for (const SweptValue& row : rows) {
    const double share = span > 0 ? (row.value - least) / span : 0;
    const double from_left = left + x.start_of(row.at[0]);
    svg += is_map ? square(from_left, top + height - y.start_of(row.at[1]) - y.band, x, y, shade(share))
                  : dot(from_left + x.band / 2, level(share), x, dot_colours[0]);
  }
  constexpr int steps = 4;
  for (int step = 0; step <= (span > 0 ? steps : 0); ++step) {
    const double share = static_cast<double>(step) / steps;
    const std::string label = fmt::format("{:.5g}", least + share * span);
    svg += is_map ? key(top + 20 * (steps - step), shade(share), label)
                  : svg_text(left - 8, level(share) + 4, "end", label);
  }
  if (is_map)
    svg += labels_of(y, height) + svg_text(left + side + 16, top - 8, "start", "value for " + agent);
  return svg + frame(x, height, params[0], is_map ? params[1] : "value for " + agent) + "</svg>\n";
}

}  // namespace gdlz
