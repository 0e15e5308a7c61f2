// Loops written for one game alone: the mark that the general code is measured against.
//
//   by_hand playouts HEAPS SIZE COUNT     random matches of Nim
//   by_hand search HEAPS SIZE SPREAD      all states of Nim, each heap's field SPREAD bits wider than it
//   needs
#include <algorithm>
#include <bit>
#include <chrono>
#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

namespace {

using Key = std::uint64_t;

Key mix(Key bits) {
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

Key first_player_wins(Key heaps, Key size, Key count) {
  std::vector<Key> heap(heaps);
  Key wins = 0;
  for (Key seed = 0; count > 0; --count) {
    std::ranges::fill(heap, size);
    Key moves = 0;
    for (Key left = heaps * size; left > 0; ++moves) {
      auto choice = static_cast<Key>(__uint128_t{mix(seed += 0x9E3779B97F4A7C15U)} * left >> 64U);
      std::size_t m = 0;
      while (choice >= heap[m]) choice -= heap[m++];
      heap[m] -= choice + 1;
      left -= choice + 1;
    }
    wins += moves % 2;
  }
  return wins;
}

template <class IsNew>
Key count_states(Key heaps, Key size, Key spread, IsNew is_new) {
  const Key width = std::bit_width(size) + spread;
  std::vector<Key> queue{0};
  for (Key m = 0; m < heaps; ++m) queue[0] |= size << (1 + m * width + spread);
  is_new(queue[0]);
  for (std::size_t at = 0; at < queue.size(); ++at) {
    for (Key m = 0; m < heaps; ++m) {
      const Key shift = 1 + m * width + spread;
      Key next = queue[at] ^ 1U;
      for (Key left = next >> shift & (std::bit_ceil(size + 1) - 1); left > 0; --left) {
        if (is_new(next -= Key{1} << shift)) queue.push_back(next);
      }
    }
  }
  return queue.size();
}

Key search(Key heaps, Key size, Key spread) {
  const Key bits = 1 + heaps * std::bit_width(size);
  std::vector<Key> table(spread == 0 ? (Key{1} << bits) / 64 + 1 : Key{2} << bits);
  if (spread == 0) {
    return count_states(heaps, size, 0, [&](Key key) {
      if ((table[key / 64] >> (key % 64) & 1U) != 0) return false;
      table[key / 64] |= Key{1} << (key % 64);
      return true;
    });
  }
  return count_states(heaps, size, spread, [&](Key key) {
    for (Key slot = mix(key);; ++slot) {
      Key& held = table[slot & (table.size() - 1)];
      if (held == ~key) return false;
      if (held != 0) continue;
      held = ~key;
      return true;
    }
  });
}

}  // namespace

int main(int count, char** words) try {
  const std::vector<std::string> given(words, words + count);
  const auto start = std::chrono::steady_clock::now();
  const Key result = (given.at(1) == "search" ? search : first_player_wins)(
      std::stoull(given.at(2)), std::stoull(given.at(3)), std::stoull(given.at(4)));
  std::cout << result << ' '
            << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n';
} catch (const std::exception&) {
  std::cerr << "usage: by_hand playouts HEAPS SIZE COUNT | search HEAPS SIZE SPREAD\n";
  return 2;
}
