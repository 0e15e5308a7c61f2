// The simplifier's ways to remove an index from a block: an equation, unrolling, or a case split.
#include <algorithm>

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz {
namespace {

bool may_fail(Expr expression) { return expression->has(uses::fault); }

// Whether `index` stands beneath a node that `encloses` accepts.
template <class Encloses>
bool stands_beneath(const Block& block, Expr index, Encloses encloses) {
  bool found = false;
  for (const Exprs* part : {&block.conditions, &block.results}) {
    for (Expr expression : *part) {
      for_each_node(expression, [&](Expr node) {
        if (found || !node->mentions(index)) return false;
        found = encloses(node);
        return !found;
      });
    }
  }
  return found;
}

// Whether the node evaluates its operands in other states, so that a term about the present state must not be
// substituted beneath it.
bool changes_stage(Expr node) { return node->is_temporal() || node->is(Kind::CanForce); }

bool takes_subscripts(Expr node) {
  return node->is(Kind::VariableAt) || node->is(Kind::PropAt) || node->is(Kind::Element);
}

std::size_t size_of(const Block& block) {
  std::size_t size = 1;
  for (Expr condition : block.conditions) size += condition->size;
  for (Expr result : block.results) size += result->size;
  return size;
}

}  // namespace

class Simplifier::Elimination {
 public:
  explicit Elimination(Simplifier& simplifier) : simplifier_(simplifier), formulas_(simplifier.formulas_) {}

  std::vector<Block> run(Block block) {
    block.conditions = conjuncts_of(simplifier_.all_of(block.conditions));
    eliminate(std::move(block), simplifier_.options_.unrolled_nodes);
    return std::move(done_);
  }

 private:
  void eliminate(Block block, std::size_t room) {
    if (simplifier_.options_.unrolls_first && !block.indices.empty() && unroll(block, room)) return;
    while (pin_one(block)) {
    }
    if (!block.conditions.empty() && block.conditions.front()->is(Kind::False)) return;
    if (block.indices.empty() || !(unroll(block, room) || split(block, room)))
      done_.push_back(std::move(block));
  }

  bool pin_one(Block& block) {
    for (std::size_t at = 0; at < block.conditions.size(); ++at) {
      if (!block.conditions[at]->is(Kind::Equal)) continue;
      for (Expr index : block.indices) {
        if (block.conditions[at]->mentions(index) && pin(block, at, index)) return true;
      }
    }
    return false;
  }

  bool pin(Block& block, std::size_t at, Expr index) {
    const auto solved = isolate(formulas_, block.conditions[at], index);
    if (!solved) return false;
    Expr value = simplifier_.simplify(solved->bound);
    if (value->has(uses::play) && stands_beneath(block, index, changes_stage)) return false;
    const auto equation = block.conditions.begin() + static_cast<std::ptrdiff_t>(at);
    if (may_fail(value)) {
      // The conditions before the equation may be its guards, so the value must not move ahead of them.
      const auto first =
          std::find_if(block.conditions.begin(), equation, [&](Expr c) { return c->mentions(index); });
      if (std::any_of(first, equation, may_fail)) return false;
      std::stable_partition(first, equation, [&](Expr c) { return !c->mentions(index); });
    }
    Block pinned = simplifier_.substitute(block, {{index, value}});
    if (!value->free.empty() && !value->is(Kind::Index) && loses_bounds(block, pinned)) return false;
    block = std::move(pinned);
    return true;
  }

  // Once `a = 2 * b - c` has taken a out of `a in 1..3, b in 0..a, c in 0..a`, no interval bounds b or c.
  // Indices from outside count too: they may be the parameters of an action, for which the block is solved.
  bool loses_bounds(const Block& before, const Block& after) {
    Expr old_condition = formulas_.chain(Kind::And, before.conditions);
    Expr new_condition = formulas_.chain(Kind::And, after.conditions);
    const auto unbounded = [](const Exprs& indices, Expr condition) {
      OpenIndices open;
      for (Expr index : indices) open.push_back({index});
      Assumptions finite = Assumptions::all_finite();
      Exprs found;
      for (std::size_t i = 0, count = tighten(finite, open, condition) ? open.size() : 0; i < count; ++i) {
        if (!open[i].candidates.finite()) found.push_back(open[i].index);
      }
      return found;
    };
    const auto loses = [&](const Exprs& old_indices, const Exprs& new_indices) {
      const Exprs now = unbounded(new_indices, new_condition);
      const Exprs earlier = now.empty() ? now : unbounded(old_indices, old_condition);
      return std::ranges::any_of(now, [&](Expr index) { return std::ranges::count(earlier, index) == 0; });
    };
    return loses(before.indices, after.indices) ||
           loses({old_condition->free.begin(), old_condition->free.end()},
                 {new_condition->free.begin(), new_condition->free.end()});
  }

  bool unroll(const Block& block, std::size_t room) {
    // First bound the indices by only the conditions before the first that may fail, so that unrolling hides
    // no error. If that is not enough, use all conditions.
    const Exprs safe(block.conditions.begin(), std::ranges::find_if(block.conditions, may_fail));
    return unroll_within(block, safe, room) ||
           (safe.size() < block.conditions.size() && unroll_within(block, block.conditions, room));
  }

  bool unroll_within(const Block& block, const Exprs& conditions, std::size_t room) {
    OpenIndices open;
    for (Expr index : block.indices) open.push_back({index});
    if (!tighten(simplifier_.assumed(), open, formulas_.chain(Kind::And, conditions))) return true;
    for (const auto& [index, candidates] : open) {
      if (!candidates.finite() || candidates.size() * size_of(block) > room) continue;
      const std::size_t count = candidates.size().to_size();
      if (count > simplifier_.options_.unrolled_values && index->sort == Sort::Number &&
          !stands_beneath(block, index, takes_subscripts)) {
        continue;
      }
      for (const Integer& value : candidates.members()) {
        eliminate(simplifier_.substitute(block, {{index, formulas_.constant(index->sort, value)}}),
                  room / count);
      }
      return true;
    }
    return false;
  }

  // Each side of `does(a^r(s)) | does(b^r(s))` pins s, though the whole does not.
  bool split(const Block& block, std::size_t room) {
    for (std::size_t at = 0; at < block.conditions.size(); ++at) {
      Expr choice = block.conditions[at];
      const std::size_t count = choice->operands.size();
      if (!choice->is(Kind::Or) || may_fail(choice) || count * size_of(block) > room) continue;
      if (!std::ranges::all_of(choice->operands,
                               [&](Expr side) { return has_equation(side, block.indices); }))
        continue;
      for (Expr side : choice->operands) {
        Block part = block;
        part.conditions[at] = side;
        part.conditions = conjuncts_of(simplifier_.all_of(part.conditions));
        eliminate(std::move(part), room / count);
      }
      return true;
    }
    return false;
  }

  static bool has_equation(Expr formula, const Exprs& indices) {
    return std::ranges::any_of(conjuncts_of(formula), [&](Expr part) {
      return part->is(Kind::Equal) &&
             std::ranges::any_of(indices, [&](Expr index) { return part->mentions(index); });
    });
  }

  Simplifier& simplifier_;
  Formulas& formulas_;
  std::vector<Block> done_;
};

std::vector<Block> Simplifier::eliminate(Block block) { return Elimination(*this).run(std::move(block)); }

}  // namespace gdlz
