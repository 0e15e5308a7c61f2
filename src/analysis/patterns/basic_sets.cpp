// The automata from which all others are put together.

#include <array>
#include <bit>

#include "automata.hpp"

namespace gdlz::patterns {

namespace {

// For each letter, the weighted sum of its digits.
std::vector<Word> sums_of_letters(const Numeration& numeration, const Weights& weights) {
  std::vector<Word> sums{0};
  for (const auto& [track, weight] : weights) {
    const std::size_t lower = sums.size();
    for (std::size_t i = lower; i < lower * static_cast<std::size_t>(numeration.digits); ++i)
      sums.push_back(sums[i - lower] + weight);
  }
  return sums;
}

std::uint64_t packed(const Prefix& prefix) {
  return std::bit_cast<std::uint64_t>(
      std::array{static_cast<std::int32_t>(prefix.value), static_cast<std::int32_t>(prefix.shifted)});
}

Prefix unpacked(std::uint64_t key) {
  const auto [value, shifted] = std::bit_cast<std::array<std::int32_t, 2>>(key);
  return {value, shifted};
}

}  // namespace

// A state is the set of tracks whose last digit was the highest.
Dfa Automata::all_numbers(const Tracks& tracks) const {
  constexpr std::uint64_t dead = UINT64_MAX;
  const auto digits = static_cast<std::size_t>(numeration_.digits);
  const auto step = [&](std::uint64_t highest, std::size_t letter) {
    std::uint64_t now = 0;
    for (std::size_t i = 0; i < tracks.size() && numeration_.q != 0; ++i, letter /= digits) {
      if (highest == dead || ((highest >> i & 1U) != 0 && letter % digits != 0)) return dead;
      if (letter % digits == digits - 1) now |= std::uint64_t{1} << i;
    }
    return now;
  };
  return explored(tracks, 0, step, [](std::uint64_t highest) { return highest != dead; });
}

// A state is the weighted sum of the digits so far. Once that is beyond `far`, it only moves further away.
Dfa Automata::linear(Weights weights, const Integer& constant, bool or_less) const {
  constexpr Word heaviest = 1 << 12;
  constexpr Track spare = std::numeric_limits<Track>::max();
  std::erase_if(weights, [](const auto& entry) { return entry.second == 0; });
  if (weights.empty()) return truth(or_less ? constant <= 0 : constant == 0);
  if (abs(constant) > heaviest) {
    // The states would count up to the constant, so it is read from a track of its own.
    weights[spare] = constant.sign();
    return exists({spare}, both(equal_to(spare, abs(constant)), linear(weights, 0, or_less)));
  }
  Tracks tracks;
  Word most = 0;
  for (const auto& [track, weight] : weights) {
    if (std::abs(weight) > heaviest) throw NoPattern("a factor is too large");
    tracks.push_back(track);
    most += std::abs(weight) * (numeration_.digits - 1);
  }
  letters_for(tracks.size());
  const std::vector<Word> sums = sums_of_letters(numeration_, weights);
  const Word far = std::max(most * numeration_.digits, abs(constant).word() + 1);
  const auto step = [&](std::uint64_t key, std::size_t letter) {
    const Prefix sum = unpacked(key).then(numeration_, sums[letter]);
    for (const Word sign : {1, -1}) {
      if (sign * sum.value >= far && sign * sum.shifted >= far + most)
        return packed({sign * far, sign * (far + most)});
    }
    return packed(sum);
  };
  return well_formed(explored(tracks, 0, step, [&](std::uint64_t key) {
    const Word total = unpacked(key).value + constant.word();
    return or_less ? total <= 0 : total == 0;
  }));
}

// A state counts the digits that have matched.
Dfa Automata::equal_to(Track track, const Integer& value) const {
  const Digits digits = numeration_.write(value);
  const auto step = [&](std::uint64_t matched, std::size_t digit) -> std::uint64_t {
    if (matched == 0 && digit == 0) return 0;
    return matched < digits.size() && digits[matched] == digit ? matched + 1 : digits.size() + 1;
  };
  return explored({track}, 0, step, [&](std::uint64_t matched) { return matched == digits.size(); });
}

Dfa Automata::xor_is_zero(const Tracks& tracks) const {
  if (numeration_ != Numeration::base(2)) throw NoPattern("xor needs base 2");
  return explored(
      tracks, 0,
      [](std::uint64_t differs, std::size_t letter) {
        return differs | (static_cast<std::uint64_t>(std::popcount(letter)) & 1U);
      },
      [](std::uint64_t differs) { return differs == 0; });
}

}  // namespace gdlz::patterns
