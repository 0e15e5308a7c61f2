#include "cover.hpp"

#include <algorithm>
#include <boost/container/static_vector.hpp>

namespace gdlz::circuit {
namespace {

constexpr std::size_t kept_cuts = 5;
constexpr Truth first_operand = 0xAA;
using Cuts = boost::container::static_vector<Cut, kept_cuts + 1>;

bool merge(const Cut& a, const Cut& b, std::size_t most_leaves, Cut& merged) {
  std::array<std::uint32_t, 6> all{};
  const auto size =
      static_cast<std::size_t>(std::ranges::set_union(a.nodes(), b.nodes(), all.begin()).out - all.begin());
  merged = {{all[0], all[1], all[2]}, static_cast<std::uint8_t>(size)};
  return size <= most_leaves;
}

unsigned truth_within(const Cut& part, Signal signal, const Cut& whole) {
  std::array<unsigned, 3> to{};
  for (std::size_t i = 0; i < part.size; ++i)
    to[i] = static_cast<unsigned>(std::ranges::find(whole.leaves, part.leaves[i]) - whole.leaves.begin());
  return native::rearranged(part.truth, to) ^ (is_negated(signal) ? 0xFFU : 0U);
}

class Covering {
 public:
  Covering(const Logic& logic, const Signals& roots, std::size_t most_leaves)
      : nodes_(logic.nodes()),
        roots_(roots),
        most_leaves_(most_leaves),
        cuts_(nodes_.size()),
        best_(nodes_.size()),
        shares_(nodes_.size()) {}

  std::vector<Cut> run() {
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
      if (is_gate(node))
        best_[node] = {{node_of(nodes_[node].operands[0]), node_of(nodes_[node].operands[1])}, 2};
    }
    count_uses();
    for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
      if (uses_[node] > 0) enumerate(node);
    }
    for (int pass = 0; pass < (most_leaves_ > 2 ? 2 : 0); ++pass) {
      count_uses();
      for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
        if (uses_[node] > 0 && is_gate(node)) improve(node);
      }
    }
    return std::move(best_);
  }

 private:
  bool is_gate(std::uint32_t node) const { return nodes_[node].is != Logic::Is::Input; }

  void count_uses() {
    uses_.assign(nodes_.size(), 0);
    for (const Signal root : roots_) ++uses_[node_of(root)];
    for (std::size_t node = nodes_.size(); node-- > 0;) {
      for (const std::uint32_t leaf : best_[node].nodes()) uses_[leaf] += uses_[node] > 0 ? 1 : 0;
    }
  }

  void enumerate(std::uint32_t node) {
    Cuts& own = cuts_[node];
    if (is_gate(node)) {
      const auto [a, b] = nodes_[node].operands;
      for (const Cut& left : cuts_[node_of(a)]) {
        for (const Cut& right : cuts_[node_of(b)]) {
          Cut cut;
          if (!merge(left, right, most_leaves_, cut) || std::ranges::count(own, cut.leaves, &Cut::leaves) > 0)
            continue;
          const unsigned x = truth_within(left, a, cut);
          const unsigned y = truth_within(right, b, cut);
          cut.truth = static_cast<Truth>(nodes_[node].is == Logic::Is::And ? x & y : x ^ y);
          cut.cost = 1;
          for (const std::uint32_t leaf : cut.nodes()) cut.cost += shares_[leaf];
          own.insert(std::ranges::upper_bound(own, cut.cost, {}, &Cut::cost), cut);
          if (own.size() > kept_cuts) own.pop_back();
        }
      }
      best_[node] = own[0];
      shares_[node] = own[0].cost / static_cast<float>(uses_[node]);
    }
    own.push_back({{node}, 1, first_operand});
  }

  // Adds or removes a use of each leaf, and returns how many gates that brings in or frees. It looks only
  // a few gates deep, so that a long chain is not walked from each of them; the counts are then estimates.
  std::size_t change_uses(const Cut& cut, bool adds, int depth = 4) {
    std::size_t changed = 0;
    for (const std::uint32_t node : cut.nodes()) {
      if ((adds ? uses_[node]++ : --uses_[node]) == 0 && best_[node].size > 0 && depth > 0)
        changed += 1 + change_uses(best_[node], adds, depth - 1);
    }
    return changed;
  }

  // Takes the cut that brings in the fewest gates, given all other choices.
  void improve(std::uint32_t node) {
    if (cuts_[node].size() < 3) return;
    change_uses(best_[node], false);
    std::size_t fewest = ~std::size_t{0};
    for (const Cut& cut : std::span(cuts_[node].data(), cuts_[node].size() - 1)) {
      const std::size_t gates = change_uses(cut, true);
      change_uses(cut, false);
      if (gates < fewest) best_[node] = cut;
      fewest = std::min(fewest, gates);
    }
    change_uses(best_[node], true);
  }

  const std::vector<Logic::Node>& nodes_;
  const Signals& roots_;
  std::size_t most_leaves_;
  std::vector<Cuts> cuts_;  // the last of each is the node itself
  std::vector<Cut> best_;
  std::vector<float> shares_;
  std::vector<std::int32_t> uses_;
};

}  // namespace

std::vector<Cut> cover(const Logic& logic, const Signals& roots, std::size_t most_leaves) {
  return Covering(logic, roots, most_leaves).run();
}

}  // namespace gdlz::circuit
