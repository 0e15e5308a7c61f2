#include "automata.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "gdlz/kernel/base/random.hpp"

namespace gdlz::patterns {

namespace {

// Numbers distinct sequences in the order in which they come.
class Sequences {
 public:
  using Items = std::span<const std::uint32_t>;

  std::size_t size() const { return starts_.size() - 1; }
  std::size_t items() const { return items_.size(); }
  Items operator[](std::size_t number) const {
    return Items(items_).subspan(starts_[number], starts_[number + 1] - starts_[number]);
  }

  std::uint32_t number_of(Items sequence) {
    if (2 * size() >= slots_.size()) {
      slots_.assign(4 * slots_.size(), Dfa::none);
      for (std::uint32_t number = 0; number < size(); ++number) slot_of((*this)[number]) = number;
    }
    std::uint32_t& slot = slot_of(sequence);
    if (slot != Dfa::none) return slot;
    items_.insert(items_.end(), sequence.begin(), sequence.end());
    starts_.push_back(items_.size());
    return slot = static_cast<std::uint32_t>(size() - 1);
  }

 private:
  std::uint32_t& slot_of(Items sequence) {
    std::uint64_t hash = 0;
    for (const std::uint32_t item : sequence) hash = (hash + item + 1) * 0x9E3779B97F4A7C15U;
    for (std::size_t at = Random::mix(hash);; ++at) {
      std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
      if (slot == Dfa::none || std::ranges::equal((*this)[slot], sequence)) return slot;
    }
  }

  std::vector<std::uint32_t> items_;
  std::vector<std::size_t> starts_{0};
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(16, Dfa::none);
};

constexpr std::size_t most_transitions = std::size_t{1} << 24U;

}  // namespace

std::uint32_t Dfa::dead_state() const {
  for (std::uint32_t state = 0; state < size(); ++state) {
    if (accepts[state] == 0 && std::ranges::all_of(std::span(next).subspan(state * letters, letters),
                                                   [&](std::uint32_t to) { return to == state; }))
      return state;
  }
  return none;
}

std::size_t Automata::letters_for(std::size_t tracks) const {
  constexpr int most_letters = 1 << 14;
  const Integer letters = power(numeration_.digits, tracks);
  if (letters > most_letters) throw NoPattern("a rule ties too many numbers together");
  return letters.to_size();
}

void Automata::require_room(const Dfa& growing) const {
  constexpr std::size_t between_looks = 256;
  if (growing.next.size() > most_transitions) throw NoPattern("an automaton grew too large");
  if (growing.size() % between_looks == 0) budget_.check_time();
}

std::vector<std::uint32_t> Automata::parts_of_letters(const Tracks& whole,
                                                      const std::vector<Track>& part) const {
  letters_for(whole.size());
  std::vector<std::uint32_t> parts{0};
  for (const Track track : whole) {
    const auto found = std::ranges::find(part, track);
    const std::size_t unit =
        found == part.end() ? 0 : letters_for(static_cast<std::size_t>(found - part.begin()));
    const std::size_t lower = parts.size();
    for (std::size_t i = lower; i < lower * static_cast<std::size_t>(numeration_.digits); ++i)
      parts.push_back(static_cast<std::uint32_t>(parts[i - lower] + unit));
  }
  return parts;
}

Dfa Automata::explored(const Tracks& tracks, std::uint64_t start,
                       const std::function<std::uint64_t(std::uint64_t, std::size_t)>& step,
                       const std::function<bool(std::uint64_t)>& accepts) const {
  Dfa result{tracks, letters_for(tracks.size())};
  std::vector<std::uint64_t> keys{start};
  std::unordered_map<std::uint64_t, std::uint32_t> numbers{{start, 0}};
  std::pair<std::uint64_t, std::uint32_t> latest{start, 0};
  while (result.size() < keys.size()) {
    require_room(result);
    const std::uint64_t key = keys[result.size()];
    result.accepts.push_back(accepts(key) ? 1 : 0);
    for (std::size_t letter = 0; letter < result.letters; ++letter) {
      if (const std::uint64_t to = step(key, letter); to != latest.first) {
        const auto [entry, added] = numbers.try_emplace(to, keys.size());
        if (added) keys.push_back(to);
        latest = *entry;
      }
      result.next.push_back(latest.second);
    }
  }
  return minimal(result);
}

// Moore's refinement. States are then numbered breadth first, so equal sets are equal automata.
Dfa Automata::minimal(const Dfa& a) const {
  std::vector<std::uint32_t> classes(a.accepts.begin(), a.accepts.end());
  std::vector<std::uint32_t> row(a.letters + 1);
  for (std::size_t count = 0;;) {
    budget_.check_time();
    Sequences rows;
    std::vector<std::uint32_t> finer(a.size());
    for (std::size_t state = 0; state < a.size(); ++state) {
      for (std::size_t letter = 0; letter < a.letters; ++letter) row[letter] = classes[a.step(state, letter)];
      row.back() = classes[state];
      finer[state] = rows.number_of(row);
    }
    classes = std::move(finer);
    if (std::exchange(count, rows.size()) == rows.size()) break;
  }
  Dfa result{a.tracks, a.letters};
  std::vector<std::uint32_t> members{0};
  std::vector<std::uint32_t> numbers(a.size(), Dfa::none);
  numbers[classes[0]] = 0;
  while (result.size() < members.size()) {
    const std::uint32_t state = members[result.size()];
    result.accepts.push_back(a.accepts[state]);
    for (std::size_t letter = 0; letter < a.letters; ++letter) {
      std::uint32_t& number = numbers[classes[a.step(state, letter)]];
      if (number == Dfa::none) {
        number = static_cast<std::uint32_t>(members.size());
        members.push_back(a.step(state, letter));
      }
      result.next.push_back(number);
    }
  }
  return result;
}

Dfa Automata::product(const Dfa& a, const Dfa& b, unsigned table) const {
  Tracks tracks;
  std::ranges::set_union(a.tracks, b.tracks, std::back_inserter(tracks));
  const std::vector<std::uint32_t> in_a = parts_of_letters(tracks, a.tracks);
  const std::vector<std::uint32_t> in_b = parts_of_letters(tracks, b.tracks);
  // Where one side's refusal decides, all such pairs are one state.
  const std::uint32_t fatal_a = (table & 0b0011U) == 0 ? a.dead_state() : Dfa::none;
  const std::uint32_t fatal_b = (table & 0b0101U) == 0 ? b.dead_state() : Dfa::none;
  constexpr std::uint64_t dead = UINT64_MAX;
  constexpr unsigned half = 32;
  const auto step = [&](std::uint64_t pair, std::size_t letter) {
    if (pair == dead) return dead;
    const std::uint64_t left = a.step(pair >> half, in_a[letter]);
    const std::uint64_t right = b.step(pair & UINT32_MAX, in_b[letter]);
    return left == fatal_a || right == fatal_b ? dead : left << half | right;
  };
  return explored(tracks, 0, step, [&](std::uint64_t pair) {
    return pair != dead && (table >> (2U * a.accepts[pair >> half] + b.accepts[pair & UINT32_MAX]) & 1U) != 0;
  });
}

// The subset construction. A hidden number may be longer than the others, so the first subset holds all that
// their leading zeros can reach.
Dfa Automata::exists(const Tracks& hidden, const Dfa& a) const {
  Dfa result;
  std::ranges::copy_if(a.tracks, std::back_inserter(result.tracks),
                       [&](Track track) { return std::ranges::count(hidden, track) == 0; });
  if (result.tracks == a.tracks) return a;
  result.letters = letters_for(result.tracks.size());
  std::vector<std::vector<std::uint32_t>> wholes(result.letters);
  for (std::uint32_t letter = 0; const std::uint32_t part : parts_of_letters(a.tracks, result.tracks))
    wholes[part].push_back(letter++);
  const std::uint32_t dead = a.dead_state();
  std::vector<std::uint32_t> subset{0};
  std::vector<std::size_t> seen(a.size());
  std::size_t visit = seen[0] = 1;
  const auto add_successors = [&](std::uint32_t state, std::size_t letter) {
    for (const std::uint32_t whole : wholes[letter]) {
      const std::uint32_t to = a.step(state, whole);
      if (to != dead && std::exchange(seen[to], visit) != visit) subset.push_back(to);
    }
  };
  for (std::size_t i = 0; i < subset.size(); ++i) add_successors(subset[i], 0);
  std::ranges::sort(subset);
  Sequences subsets;
  subsets.number_of(subset);
  while (result.size() < subsets.size()) {
    require_room(result);
    if (subsets.items() > most_transitions) throw NoPattern("an automaton grew too large");
    const std::vector<std::uint32_t> states(subsets[result.size()].begin(), subsets[result.size()].end());
    result.accepts.push_back(
        std::ranges::any_of(states, [&](std::uint32_t state) { return a.accepts[state] != 0; }) ? 1 : 0);
    for (std::size_t letter = 0; letter < result.letters; ++letter) {
      ++visit;
      subset.clear();
      for (const std::uint32_t state : states) add_successors(state, letter);
      std::ranges::sort(subset);
      result.next.push_back(subsets.number_of(subset));
    }
  }
  return minimal(result);
}

Dfa Automata::renamed(const Dfa& a, const std::map<Track, Track>& names) const {
  std::vector<Track> in_old_order;
  for (const Track track : a.tracks) in_old_order.push_back(names.contains(track) ? names.at(track) : track);
  Tracks tracks = in_old_order;
  std::ranges::sort(tracks);
  const std::vector<std::uint32_t> old = parts_of_letters(tracks, in_old_order);
  return explored(
      tracks, 0, [&](std::uint64_t state, std::size_t letter) { return a.step(state, old[letter]); },
      [&](std::uint64_t state) { return a.accepts[state] != 0; });
}

}  // namespace gdlz::patterns
