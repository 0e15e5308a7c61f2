#include "guess.hpp"

#include <utility>

namespace gdlz::patterns {

namespace {

// Trakhtenbrot and Barzdin's learner. It goes through the prefixes breadth first, and takes each for an
// earlier one unless some continuation within the table tells them apart.
class Merging {
 public:
  Merging(const Table& table, const Arena& arena, std::size_t phase, const Automata& automata, bool of_grundy)
      : table_(table),
        phase_(phase),
        automata_(automata),
        of_grundy_(of_grundy),
        tracks_(arena.tops.size()),
        domain_(arena.phases[phase].domain),
        dead_(domain_.dead_state()) {}

  std::optional<Dfa> run() {
    constexpr std::size_t most_states = 4000;
    Dfa guess{domain_.tracks, domain_.letters};
    std::vector<Node> states(1);
    while (guess.size() < states.size()) {
      automata_.budget().check_time();
      const Node from = states[guess.size()];
      guess.accepts.push_back(label_of(from) == lost ? 1 : 0);
      for (std::size_t letter = 0; letter < guess.letters; ++letter) {
        const Node node = then(from, letter);
        if (node.domain != dead_ && node.length >= table_.digits()) return {};
        const std::size_t depth = node.domain == dead_ ? 0 : table_.digits() - node.length;
        // A difference mostly shows within a digit or two, so those are compared first.
        const auto same = std::ranges::find_if(states, [&](const Node& known) {
          return known.domain == node.domain && agree(known, node, std::min<std::size_t>(depth, 1)) &&
                 agree(known, node, depth / 2) && agree(known, node, depth);
        });
        guess.next.push_back(static_cast<std::uint32_t>(same - states.begin()));
        if (same == states.end()) states.push_back(node);
        if (states.size() > most_states) return {};
      }
    }
    return automata_.minimal(guess);
  }

 private:
  static constexpr Table::Value lost = 0;

  struct Node {
    std::array<Prefix, Table::most_tracks> heaps{};
    std::uint32_t domain = 0;
    std::size_t length = 0;  // without leading zeros
  };

  Node then(Node node, std::size_t letter) const {
    const auto digits = static_cast<std::size_t>(automata_.numeration().digits);
    node.domain = domain_.step(node.domain, letter);
    node.length += node.length > 0 || letter != 0 ? 1 : 0;
    for (std::size_t i = 0; i < tracks_; ++i, letter /= digits)
      node.heaps[i] = node.heaps[i].then(automata_.numeration(), static_cast<Word>(letter % digits));
    return node;
  }

  Table::Value label_of(const Node& node) const {
    if (domain_.accepts[node.domain] == 0) return Table::outside;
    Table::Point point{};
    for (std::size_t i = 0; i < tracks_; ++i) point[i] = node.heaps[i].value;
    const Table::Value value = table_.at(phase_, point);
    return of_grundy_ && value >= 0 ? static_cast<Table::Value>(value != point[tracks_ - 1]) : value;
  }

  bool agree(const Node& a, const Node& b, std::size_t depth) {
    constexpr std::size_t between_looks = 1U << 16U;
    if (++steps_ % between_looks == 0) automata_.budget().check_time();
    if (a.domain == dead_) return true;
    const Table::Value left = label_of(a);
    const Table::Value right = label_of(b);
    if (left != right && left != Table::unknown && right != Table::unknown) return false;
    if (depth == 0 || are_plainly_alike(a, b)) return true;
    for (std::size_t letter = 0; letter < domain_.letters; ++letter) {
      if (domain_.step(a.domain, letter) != dead_ && !agree(then(a, letter), then(b, letter), depth - 1))
        return false;
    }
    return true;
  }

  // No continuation can tell two nodes apart that are the same, or whose heaps of Nim are past all Grundy
  // values.
  bool are_plainly_alike(const Node& a, const Node& b) const {
    const auto is_past = [&](const Node& node) {
      return of_grundy_ && node.heaps[tracks_ - 1].value > table_.highest();
    };
    return (a.length == 0 && b.length == 0) || (is_past(a) && is_past(b));
  }

  const Table& table_;
  std::size_t phase_;
  const Automata& automata_;
  bool of_grundy_;
  std::size_t tracks_;
  const Dfa& domain_;
  std::uint32_t dead_;
  std::size_t steps_ = 0;
};

}  // namespace

// The Z-algorithm on the reversed sequence gives, for each length, how far back from the end it repeats.
std::optional<Period> period_of(std::span<const Table::Value> sequence) {
  const std::size_t size = sequence.size();
  const auto from_end = [&](std::size_t i) { return sequence[size - 1 - i]; };
  std::vector<std::size_t> repeats(size);
  std::size_t best = 0;
  for (std::size_t length = 1, left = 0, right = 0; length < size; ++length) {
    std::size_t& own = repeats[length] =
        length < right ? std::min(right - length, repeats[length - left]) : 0;
    while (length + own < size && from_end(own) == from_end(length + own)) ++own;
    if (length + own > right) std::tie(left, right) = std::pair(length, length + own);
    if (own >= std::max(length, size / 4) && own > repeats[best]) best = length;
  }
  return best == 0 ? std::nullopt : std::optional(Period{size - best - repeats[best], best});
}

// A state is the heap so far, brought back into the first period, and the Grundy value so far.
Dfa periodic(std::span<const Table::Value> sequence, const Period& period, const Automata& automata,
             bool of_grundy) {
  const auto radix = static_cast<std::uint64_t>(automata.numeration().digits);
  const std::uint64_t end = period.start + period.length;
  const auto too_high = static_cast<std::uint64_t>(std::max(std::ranges::max(sequence.first(end)), 0)) + 1;
  const auto step = [&](std::uint64_t key, std::size_t letter) {
    const std::uint64_t heap = key % end * radix + letter % radix;
    const std::uint64_t value = key / end * radix + letter / radix;
    return value >= too_high
               ? too_high * end
               : value * end + (heap < end ? heap : period.start + (heap - period.start) % period.length);
  };
  return automata.explored(of_grundy ? Tracks{0, 1} : Tracks{0}, 0, step,
                           [&](std::uint64_t key) { return std::cmp_equal(sequence[key % end], key / end); });
}

std::vector<Table::Value> sequence_of(const Table& table, const Arena& arena, std::size_t phase,
                                      const Automata& automata, bool of_grundy) {
  std::vector<Table::Value> sequence;
  if (arena.tops.size() != (of_grundy ? 2 : 1) || arena.tops[0] || automata.numeration().q != 0)
    return sequence;
  for (Word heap = 0; heap < table.extent() && table.at(phase, {heap}) != Table::unknown; ++heap)
    sequence.push_back(table.at(phase, {heap}));
  return sequence;
}

std::optional<Dfa> guess_by_period(const Table& table, const Arena& arena, std::size_t phase,
                                   const Automata& automata, bool of_grundy) {
  const std::vector<Table::Value> sequence = sequence_of(table, arena, phase, automata, of_grundy);
  const std::optional<Period> period = period_of(sequence);
  return period ? std::optional(periodic(sequence, *period, automata, of_grundy)) : std::nullopt;
}

std::optional<Dfa> guess_by_merging(const Table& table, const Arena& arena, std::size_t phase,
                                    const Automata& automata, bool of_grundy) {
  return Merging(table, arena, phase, automata, of_grundy).run();
}

}  // namespace gdlz::patterns
