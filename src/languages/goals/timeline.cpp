#include <fmt/format.h>

#include "gdlz/kernel/base/escape.hpp"
#include "gdlz/languages/goals/scoring.hpp"

namespace gdlz::goals {
namespace {

constexpr double left = 230;
constexpr double width = 640;
constexpr double top = 64;
constexpr double lane_height = 14;
constexpr std::size_t most_lanes = 12;

class Timeline {
 public:
  explicit Timeline(const Report& report) : states_(static_cast<double>(report.states)) {}

  double x(std::size_t state) const { return left + width * static_cast<double>(state) / states_; }

  void add_row(std::string_view name, const std::vector<Satisfaction>& spans, std::string_view colour) {
    constexpr std::size_t longest_name = 30;
    std::string_view rest = name;
    for (std::size_t i = 0; i < longest_name && !rest.empty(); ++i) take_character(rest);
    // Matches that overlap go into lanes of their own.
    std::vector<double> lane_ends{0};
    std::string bars;
    for (const Satisfaction& span : spans) {
      const auto lane =
          std::min(most_lanes - 1,
                   static_cast<std::size_t>(
                       std::ranges::find_if(lane_ends, [&](double end) { return end <= x(span.start); }) -
                       lane_ends.begin()));
      const double length = std::max(3.0, x(span.end + 1) - x(span.start));
      lane_ends.resize(std::max(lane_ends.size(), lane + 1));
      lane_ends[lane] = x(span.start) + length;
      std::string title = fmt::format("{}..{}", span.start, span.end);
      for (const auto& [variable, object] : span.objects) title += fmt::format(" {}={}", variable, object);
      bars += fmt::format(
          R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="11" fill="{}" stroke="white" stroke-width="0.5"><title>{}</title></rect>)"
          "\n",
          x(span.start), bottom + lane_height * static_cast<double>(lane), length, colour, xml_text(title));
    }
    text += fmt::format(R"(<text x="{}" y="{}" text-anchor="end">{}{}</text>)"
                        "\n",
                        left - 10, bottom + 10, xml_text(name.substr(0, name.size() - rest.size())),
                        rest.empty() ? "" : "…") +
            bars;
    bottom += lane_height * static_cast<double>(lane_ends.size()) + 10;
    text += fmt::format(R"(<path d="M{} {}h{}" stroke="#ddd"/>)"
                        "\n",
                        left, bottom - 6, width);
  }

  std::string text;
  double bottom = top;

 private:
  double states_;
};

}  // namespace

std::string plot_timeline(const Goal& goal, const Report& report) {
  Timeline timeline(report);
  std::vector<Satisfaction> failures;
  for (const auto& [first, last] : report.setup_failures) failures.push_back({{}, first, last, {}});
  if (goal.setup) timeline.add_row("the setup fails", failures, "#d55e00");
  for (std::size_t i = 0; i < goal.preferences.size(); ++i)
    timeline.add_row(goal.preferences[i].name, report.satisfactions[i], "#0072b2");
  std::size_t step = 1;
  for (std::size_t i = 0; step * 10 < report.states; ++i) step = i % 3 == 1 ? step * 5 / 2 : step * 2;
  std::string axis;
  for (std::size_t state = 0; state < report.states; state += step) {
    axis += fmt::format(
        R"(<path d="M{0:.1f} {1}v5" stroke="#666"/><text x="{0:.1f}" y="{2}" text-anchor="middle">{3}</text>)"
        "\n",
        timeline.x(state), timeline.bottom - 6, timeline.bottom + 12, state);
  }
  axis += fmt::format(R"(<text x="{}" y="{}" text-anchor="middle">state</text>)"
                      "\n",
                      left + width / 2, timeline.bottom + 32);
  axis += fmt::format(
      R"(<path d="M{0:.1f} {1}V{2}" stroke="black" stroke-dasharray="3"/><text x="{0:.1f}" y="{3}" text-anchor="end">{4} ends</text>)"
      "\n",
      timeline.x(report.last + 1), top - 10, timeline.bottom - 6, top - 14,
      report.ended_by_terminal ? "the game" : "play");
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="900" height="{}" font-family="sans-serif" font-size="12">)"
      "\n"
      R"(<rect width="100%" height="100%" fill="white"/><text x="20" y="28" font-size="16">{}: score {}</text>)"
      "\n{}{}</svg>\n",
      timeline.bottom + 44, xml_text(goal.name), report.score.str(), timeline.text, axis);
}

}  // namespace gdlz::goals
