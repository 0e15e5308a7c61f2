#include "gdlz/kernel/base/diagnostic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace gdlz {
namespace {

std::string printable(std::string_view text) {
  std::string result(text);
  std::ranges::replace_if(result, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return result;
}

// A message may quote a name or a number of any length.
std::string with_short_words(std::string_view text) {
  constexpr std::size_t longest = 200;
  std::string result;
  for (std::size_t length = 0; !text.empty();) {
    const std::string_view from = text;
    length = take_character(text) == ' ' ? 0 : length + 1;
    if (length <= longest) result += from.substr(0, from.size() - text.size());
    if (length == longest + 1) result += "...";
  }
  return result;
}

// The part of the line around the place, and a caret beneath it.
std::string excerpt(const Place& place) {
  constexpr std::size_t reach = 80;
  const std::string_view text = place.source->text;
  constexpr std::size_t enough_bytes = 4 * (reach + 2);
  std::string_view before = text.substr(0, place.offset);
  std::string_view after = text.substr(before.size(), enough_bytes);
  before.remove_prefix(before.size() - std::min(before.size(), enough_bytes));
  before.remove_prefix(before.rfind('\n') + 1);
  after = after.substr(0, after.find('\n'));

  const std::size_t width = count_characters(before);
  while (count_characters(before) > reach) take_character(before);
  std::string_view beyond = after;
  for (std::size_t shown = 0; shown < reach && !beyond.empty(); ++shown) take_character(beyond);
  after.remove_suffix(beyond.size());

  const std::string lead = (width > reach ? "..." : "") + printable(before);
  return fmt::format("  {}{}{}\n  {}^\n", lead, printable(after), beyond.empty() ? "" : "...",
                     std::string(count_characters(lead), ' '));
}

// Insertions, deletions, changes and swaps of neighbours, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); };
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::swap(older, previous);
    std::swap(previous, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (same(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

const char* name_of(Severity severity) {
  if (severity == Severity::Note) return "note";
  return severity == Severity::Error ? "error" : "warning";
}

std::string render(const Diagnostic& diagnostic) {
  const Place& place = diagnostic.place;
  std::string text = fmt::format("{}: {}: {}\n", place ? place.str() : "gdlz", name_of(diagnostic.severity),
                                 with_short_words(diagnostic.message));
  if (place) text += excerpt(place);
  if (!diagnostic.hint.empty()) text += fmt::format("  hint: {}\n", with_short_words(diagnostic.hint));
  return text;
}

Error::Error(Place place, const std::string& message, std::string hint)
    : Error(Diagnostics{{Severity::Error, std::move(place), message, std::move(hint)}}) {}

Error::Error(Diagnostics diagnostics)
    : std::runtime_error(diagnostics.front().message),
      diagnostics_(std::make_shared<const Diagnostics>(std::move(diagnostics))) {}

Error Error::with_note(Place place, std::string message) const {
  Diagnostics extended = *diagnostics_;
  extended.push_back({Severity::Note, std::move(place), std::move(message), {}});
  return Error(std::move(extended));
}

std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest_name = 100;
  if (name.size() > longest_name) return {};
  const std::string* nearest = nullptr;
  std::size_t least = (name.size() + 1) / 3 + 1;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = edit_distance(name, candidate);
    if (distance < least && candidate != name) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest != nullptr ? fmt::format("did you mean '{}'?", *nearest) : "";
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace gdlz
