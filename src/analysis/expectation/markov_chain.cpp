// Sparse Gaussian elimination in fractions: a node is taken out by leading its predecessors straight to its
// successors. The node that adds the fewest edges goes first, which is Markowitz's rule.
#include "markov_chain.hpp"

#include <map>
#include <set>

namespace gdlz::expectation {
namespace {

class Elimination {
 public:
  Elimination(const Arena& arena, const Fraction& endless, Fractions& values, Effort& effort)
      : arena_(arena), endless_(endless), values_(values), effort_(effort), equations_(arena.size()) {}

  void run(const std::vector<EdgeId>& chosen) {
    for (NodeId node = 0; node < arena_.size(); ++node) write_equation(node, chosen[node]);
    for (NodeId node = 0; node < arena_.size(); ++node) {
      if (arena_.mover(node) != Mover::Exit) enqueue(node);
    }
    std::vector<NodeId> order;
    while (!queue_.empty()) eliminate(order.emplace_back(queue_.extract(queue_.begin()).value().second));
    for (const NodeId node : order | std::views::reverse) {
      for (const auto& [next, chance] : equations_[node].chances)
        effort_.spend_on(values_[node] += chance * values_[next]);
    }
  }

 private:
  // Until the end, `values_` holds each equation's constant.
  struct Equation {
    std::map<NodeId, Fraction> chances;
    std::set<NodeId> readers;
    std::size_t cost = 0;
  };

  void write_equation(NodeId node, EdgeId chosen) {
    if (arena_.mover(node) == Mover::Exit) return;
    values_[node] = 0;
    if (arena_.mover(node) != Mover::Chance) return add(node, arena_.targets[chosen], 1);
    const std::span<const NodeId> successors = arena_.successors(node);
    const auto given = arena_.chances.find(node);
    const Fraction even(1, successors.size());
    for (std::size_t i = 0; i < successors.size(); ++i)
      add(node, successors[i], given != arena_.chances.end() ? given->second[i] : even);
  }

  void add(NodeId from, NodeId to, const Fraction& chance) {
    if (arena_.mover(to) == Mover::Exit) return effort_.spend_on(values_[from] += chance * values_[to]);
    effort_.spend_on(equations_[from].chances[to] += chance);
    equations_[to].readers.insert(from);
  }

  void enqueue(NodeId node) {
    Equation& equation = equations_[node];
    queue_.erase({equation.cost, node});
    equation.cost = equation.chances.size() * equation.readers.size();
    queue_.emplace(equation.cost, node);
  }

  void remove_loop(NodeId node) {
    Equation& equation = equations_[node];
    const auto loop = equation.chances.extract(node);
    if (loop.empty()) return;
    equation.readers.erase(node);
    const Fraction leaves = 1 - loop.mapped();
    values_[node] = leaves == 0 ? endless_ : values_[node] / leaves;
    for (auto& entry : equation.chances) effort_.spend_on(entry.second /= leaves);
  }

  void eliminate(NodeId node) {
    remove_loop(node);
    const Equation& equation = equations_[node];
    for (const NodeId reader : equation.readers) {
      const Fraction arrives = std::move(equations_[reader].chances.extract(node).mapped());
      effort_.spend_on(values_[reader] += arrives * values_[node]);
      for (const auto& [next, chance] : equation.chances) add(reader, next, arrives * chance);
      enqueue(reader);
    }
    for (const auto& entry : equation.chances) {
      equations_[entry.first].readers.erase(node);
      enqueue(entry.first);
    }
  }

  const Arena& arena_;
  const Fraction& endless_;
  Fractions& values_;
  Effort& effort_;
  std::vector<Equation> equations_;
  std::set<std::pair<std::size_t, NodeId>> queue_;
};

}  // namespace

void evaluate_chain(const Arena& arena, const std::vector<EdgeId>& chosen, const Fraction& endless,
                    Fractions& values, Effort& effort) {
  // This comes first, so that an arena that is too large is not copied.
  constexpr std::uint64_t work_for_an_edge = 8;
  effort.spend(work_for_an_edge * arena.targets.size());
  Elimination(arena, endless, values, effort).run(chosen);
}

}  // namespace gdlz::expectation
