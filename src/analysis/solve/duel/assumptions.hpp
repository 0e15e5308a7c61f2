#pragma once

#include "positions.hpp"

namespace gdlz::duel {

// The positions that are taken to hold off the side that needs an end: those on the path, since repeating one
// is endless play, and those whose search has leant on them. They form a stack, as in Tarjan's algorithm for
// strongly connected components, and enter the table only when the earliest one that they lean on is proved.
class Assumptions {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  explicit Assumptions(std::size_t width) : width_(width), heads_(std::size_t{1} << 10U, none) {}

  std::uint32_t size() const { return static_cast<std::uint32_t>(links_.size()); }
  const Bits* key(std::uint32_t number) const { return keys_.data() + number * width_; }
  std::uint64_t hash(std::uint32_t number) const { return links_[number].hash; }

  std::uint32_t find(const Node& node) const {
    std::uint32_t at = heads_[slot_of(node.hash)];
    while (at != none && (hash(at) != node.hash || !is_same_key(key(at), node.key, width_)))
      at = links_[at].next;
    return at;
  }

  void push(const Node& node) {
    if (2 * links_.size() > heads_.size()) {
      heads_.assign(4 * heads_.size(), none);
      for (std::uint32_t number = 0; number < size(); ++number) link(number);
    }
    if (keys_.size() < (links_.size() + 1) * width_) keys_.resize(2 * (links_.size() + 1) * width_);
    std::copy_n(node.key, width_, keys_.data() + links_.size() * width_);
    links_.push_back({node.hash, none});
    link(size() - 1);
  }

  void truncate(std::uint32_t count) {
    for (; size() > count; links_.pop_back()) heads_[slot_of(links_.back().hash)] = links_.back().next;
  }

 private:
  struct Link {
    std::uint64_t hash;
    std::uint32_t next;
  };

  std::size_t slot_of(std::uint64_t hash) const { return hash & (heads_.size() - 1); }
  void link(std::uint32_t number) {
    links_[number].next = std::exchange(heads_[slot_of(hash(number))], number);
  }

  std::size_t width_;
  std::vector<std::uint32_t> heads_;
  std::vector<Link> links_;
  std::vector<Bits> keys_;
};

}  // namespace gdlz::duel
