// Running an automaton on numbers.

#include <algorithm>
#include <set>
#include <unordered_set>

#include "automata.hpp"

namespace gdlz::patterns {

std::vector<std::size_t> Automata::spelt(const Dfa& a, const Values& known, std::size_t padding) const {
  std::vector<std::size_t> letters;  // the least significant first
  for (std::size_t i = 0; i < a.tracks.size(); ++i) {
    if (!known.contains(a.tracks[i])) continue;
    const Digits digits = numeration_.write(known.at(a.tracks[i]));
    const std::size_t unit = letters_for(i);
    letters.resize(std::max(letters.size(), digits.size()));
    for (std::size_t place = 0; place < digits.size(); ++place)
      letters[place] += unit * digits[digits.size() - 1 - place];
  }
  letters.resize(letters.size() + padding);
  std::ranges::reverse(letters);
  return letters;
}

bool Automata::accepts(const Dfa& a, const Values& values) const {
  std::uint32_t state = 0;
  for (const std::size_t letter : spelt(a, values, 0)) state = a.step(state, letter);
  return a.accepts[state] != 0;
}

std::vector<Values> Automata::solutions(const Dfa& a, const Values& known, std::size_t most) const {
  std::vector<Track> open;
  std::ranges::copy_if(a.tracks, std::back_inserter(open),
                       [&](Track track) { return !known.contains(track); });
  const std::vector<std::uint32_t> choice_in = parts_of_letters(a.tracks, open);
  const std::vector<std::uint32_t> known_in = parts_of_letters(a.tracks, [&] {
    std::vector<Track> others;
    std::ranges::set_difference(a.tracks, open, std::back_inserter(others));
    return others;
  }());
  std::vector<std::uint32_t> choices;  // the letters with zeros on the known tracks
  for (std::uint32_t letter = 0; letter < a.letters; ++letter) {
    if (known_in[letter] == 0) choices.push_back(letter);
  }
  // By pumping, a solution that is longer still means that there are infinitely many.
  std::set<std::uint32_t> leading{0};
  for (std::vector<std::uint32_t> pending{0}; !pending.empty();) {
    const std::uint32_t state = pending.back();
    pending.pop_back();
    for (const std::uint32_t choice : choices) {
      if (leading.insert(a.step(state, choice)).second) pending.push_back(a.step(state, choice));
    }
  }
  const std::vector<std::size_t> letters = spelt(a, known, leading.size());

  std::vector<Values> found;
  std::vector<std::uint32_t> chosen(letters.size());
  std::unordered_set<std::size_t> barren;  // places, each with a state, from which nothing is accepted
  const std::uint32_t dead = a.dead_state();
  const auto report = [&] {
    Values& values = found.emplace_back();
    for (std::size_t i = 0; i < open.size(); ++i) {
      const std::size_t unit = letters_for(i);
      Digits digits;
      for (const std::uint32_t letter : chosen)
        digits.push_back(
            static_cast<std::uint8_t>(letter / unit % static_cast<std::size_t>(numeration_.digits)));
      values[open[i]] = numeration_.read(digits);
    }
  };
  const std::function<void(std::size_t, std::uint32_t)> walk = [&](std::size_t place, std::uint32_t state) {
    if (place == letters.size()) return a.accepts[state] != 0 ? report() : void();
    if (state == dead || barren.contains(place * a.size() + state)) return;
    const std::size_t before = found.size();
    for (std::size_t i = 0; i < choices.size() && found.size() < most; ++i) {
      chosen[place] = choice_in[choices[i]];
      walk(place + 1, a.step(state, letters[place] + choices[i]));
    }
    if (found.size() == before) barren.insert(place * a.size() + state);
  };
  walk(0, 0);
  return found;
}

}  // namespace gdlz::patterns
