#pragma once

#include "gdlz/analysis/search/key_list.hpp"

namespace gdlz {

// What one worker has for another.
struct Mail {
  KeyList keys;          // of successors; in a census, each is followed by a count
  KeyList fingerprints;  // of the states that a census has expanded
};

// A worker's mail for each worker, on whichever rank.
using Outboxes = std::vector<Mail>;

// Whether it is time to deliver.
inline bool is_full(const Outboxes& outboxes) {
  constexpr std::size_t words_in_all = std::size_t{1} << 19U;
  constexpr std::size_t worth_a_message = std::size_t{1} << 12U;
  const std::size_t full = std::max(words_in_all / outboxes.size(), worth_a_message);
  return std::ranges::any_of(outboxes, [&](const Mail& mail) { return mail.keys.size() >= full; });
}

// A table's slot comes from the top bits of the same hash.
inline std::size_t owner_by(std::uint64_t hash, std::size_t workers) {
  return ((hash >> 8U & 0xFF'FFFFU) * workers) >> 24U;
}

}  // namespace gdlz
