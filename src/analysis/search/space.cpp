#include "gdlz/analysis/search/space.hpp"

namespace gdlz {
namespace {

std::optional<std::uint64_t> position_in(const Expansion& expansion, const Expansion::Run& run, View state) {
  const View first = expansion.rows[run.row];
  if (first == state) return 0;
  if (run.count == 1 || first.size() != state.size()) return {};
  const View last = expansion.rows[run.row + 1];
  const auto moving = static_cast<std::size_t>(std::ranges::mismatch(first, last).in1 - first.begin());
  if (moving == first.size()) return {};
  const __int128_t position = (__int128_t{state[moving]} - first[moving]) /
                              ((__int128_t{last[moving]} - first[moving]) / (run.count - 1));
  if (position < 0 || position >= run.count) return {};
  const auto found = static_cast<std::uint64_t>(position);
  return View(expansion.state_in(run, found)) == state ? std::optional(found) : std::nullopt;
}

}  // namespace

std::optional<Integer> find_successor(const Expansion& expansion, std::size_t source, View state) {
  Integer before;
  for (const Expansion::Run& run : expansion.runs_of(source)) {
    if (const auto position = position_in(expansion, run, state)) return before + *position;
    before += run.count;
  }
  return {};
}

void Space::extend(Path& path, View from, View to, Engine& engine) const {
  RowList source;
  source.push_back(from);
  Expansion expansion;
  engine.expand(source, expansion);
  path.append(model().move_number(from, find_successor(expansion, 0, to).value()), to);
}

}  // namespace gdlz
