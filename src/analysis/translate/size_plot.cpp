#include "gdlz/analysis/translate/size_plot.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "gdlz/kernel/base/escape.hpp"

namespace gdlz {
namespace {

struct Series {
  std::string_view name;
  std::string_view colour;
  std::string_view dashes;
  double (*value)(const Sizes&);
};

constexpr std::array<Series, 5> all_series{{
    {"gdl_written: nodes of the translation", "#cc79a7", "7 4",
     [](const Sizes& s) { return s.gdl_written.to_double(); }},
    {"gdl: subformulas of the translation", "#d55e00", "none",
     [](const Sizes& s) { return static_cast<double>(s.gdl); }},
    {"gdlz: subformulas, quantifiers expanded", "#0072b2", "none",
     [](const Sizes& s) { return static_cast<double>(s.gdlz); }},
    {"background: order facts", "#777777", "2 3", [](const Sizes& s) { return s.background.to_double(); }},
    {"written: nodes in the source", "#009e73", "7 4",
     [](const Sizes& s) { return static_cast<double>(s.written); }},
}};

constexpr double panel_width = 350;
constexpr double panel_height = 280;
constexpr double top = 70;

// 1, 2 or 5 times a power of ten, giving at most six steps.
double tick_step(double span) {
  const double unit = std::pow(10, std::floor(std::log10(std::max(span / 6, 1.0))));
  for (const double factor : {1, 2, 5}) {
    if (span / (unit * factor) <= 6) return unit * factor;
  }
  return unit * 10;
}

std::string tick_text(double value) {
  return std::abs(value) < 1e7 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

std::string stroke_of(const Series& series) {
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="2" stroke-dasharray="{}")", series.colour,
                     series.dashes);
}

std::string panel(double left, bool logarithmic, std::string_view swept_name,
                  const std::vector<SizeSample>& samples) {
  const auto scaled = [&](double value) { return logarithmic ? std::log10(std::max(value, 1.0)) : value; };
  double highest = 1;
  for (const SizeSample& sample : samples) {
    for (const Series& series : all_series) highest = std::max(highest, scaled(series.value(sample.sizes)));
  }
  const double y_step = tick_step(highest);
  const auto y_ticks = static_cast<int>(std::ceil(highest / y_step));
  const auto [least, most] = std::ranges::minmax(samples, {}, &SizeSample::swept);
  const double first = least.swept.to_double();
  const double span = most.swept.to_double() - first;
  const auto x_of = [&](double swept) {
    return left + 12 + (panel_width - 24) * (span > 0 ? (swept - first) / span : 0.5);
  };
  const auto y_of = [&](double height) { return top + panel_height * (1 - height / (y_step * y_ticks)); };

  std::string svg = svg_text(left + panel_width / 2, top - 12, "middle",
                             logarithmic ? "size, logarithmic scale" : "size, linear scale");
  for (int tick = 0; tick <= y_ticks; ++tick) {
    const double height = tick * y_step;
    svg += fmt::format("<path d=\"M{:.1f} {:.1f}h{}\" stroke=\"{}\"/>\n", left, y_of(height), panel_width,
                       tick == 0 ? "#333333" : "#e2e2e2");
    svg +=
        svg_text(left - 6, y_of(height) + 4, "end", tick_text(logarithmic ? std::pow(10, height) : height));
  }
  const double x_step = tick_step(span);
  for (int tick = 0; tick <= 7; ++tick) {
    const double swept = (std::ceil(first / x_step) + tick) * x_step;
    if (swept <= first + span)
      svg += svg_text(x_of(swept), top + panel_height + 18, "middle", tick_text(swept));
  }
  svg += svg_text(left + panel_width / 2, top + panel_height + 38, "middle", swept_name);
  for (const Series& series : all_series) {
    std::string points;
    for (const SizeSample& sample : samples) {
      const double x = x_of(sample.swept.to_double());
      const double y = y_of(scaled(series.value(sample.sizes)));
      points += fmt::format("{:.1f},{:.1f} ", x, y);
      svg +=
          fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"2.5\" fill=\"{}\"/>\n", x, y, series.colour);
    }
    svg += fmt::format("<polyline points=\"{}\" {}/>\n", points, stroke_of(series));
  }
  return svg;
}

}  // namespace

std::string plot_sizes(std::string_view title, std::string_view swept_name,
                       const std::vector<SizeSample>& samples) {
  std::string svg =
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"880\" height=\"460\" viewBox=\"0 0 880 460\" "
      "font-family=\"sans-serif\" font-size=\"12\">\n"
      "<rect width=\"880\" height=\"460\" fill=\"white\"/>\n";
  svg += svg_text(440, 28, "middle", title, R"( font-size="16" font-weight="bold")");
  svg += panel(75, false, swept_name, samples) + panel(510, true, swept_name, samples);
  for (std::size_t i = 0; i < all_series.size(); ++i) {
    const double x = i < 3 ? 150 : 510;
    const double y = 410 + 18 * static_cast<double>(i % 3);
    svg += fmt::format("<path d=\"M{} {}h28\" {}/>\n", x, y - 4, stroke_of(all_series[i])) +
           svg_text(x + 36, y, "start", all_series[i].name);
  }
  return svg + "</svg>\n";
}

}  // namespace gdlz
