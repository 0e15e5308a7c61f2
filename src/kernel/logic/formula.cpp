#include "gdlz/kernel/logic/formula.hpp"

#include <algorithm>
#include <cassert>
#include <deque>
#include <memory_resource>
#include <unordered_map>
#include <unordered_set>

#include "gdlz/kernel/base/random.hpp"

namespace gdlz {
namespace {

struct NodeHash {
  std::size_t operator()(Expr node) const {
    std::size_t hash = Random::mix(static_cast<std::size_t>(node->kind) << 32U | node->symbol);
    hash = Random::mix(hash ^ node->value.hash()) ^ std::hash<const Origin*>()(node->origin);
    for (Expr operand : node->operands) hash = Random::mix(hash ^ std::hash<Expr>()(operand));
    return hash;
  }
};

struct SameNode {
  bool operator()(Expr a, Expr b) const {
    return a->kind == b->kind && a->symbol == b->symbol && a->origin == b->origin && a->value == b->value &&
           std::ranges::equal(a->operands, b->operands);
  }
};

Sort sort_of(Kind kind, const Exprs& operands) {
  if (kind == Kind::If) return operands[1]->sort == Sort::Agent ? operands[2]->sort : operands[1]->sort;
  if (kind == Kind::Element && !operands[1]->operands.empty() && operands[1]->last()->sort == Sort::Domain)
    return Sort::Domain;
  if (kind == Kind::Opponent) return Sort::Agent;
  if (kind >= Kind::True) return Sort::Formula;
  return kind >= Kind::Between ? Sort::Domain : Sort::Number;
}

unsigned own_uses(const Node& node) {
  switch (node.kind) {
    case Kind::Variable:
    case Kind::Prop:
    case Kind::Label:
    case Kind::Reading:
    case Kind::Initial:
    case Kind::Vector: return uses::state;
    case Kind::VariableAt:
    case Kind::PropAt: return uses::state | uses::fault;
    case Kind::Terminal:
    case Kind::Wins:
    case Kind::Legal:
    case Kind::Reward: return uses::state | uses::head;
    case Kind::Does:
    case Kind::Chose:
    case Kind::Argument: return uses::move;
    case Kind::Primed: return uses::prime;
    case Kind::Element:
    case Kind::Power:
    case Kind::Cases: return uses::fault;
    case Kind::If: return uses::condition;
    case Kind::Recur: return uses::recursion;
    case Kind::Divide:
    case Kind::Remainder: return node[1]->is_constant() && node[1]->value != 0 ? 0 : uses::fault;
    case Kind::Fold: return uses::binder | uses::fault;
    case Kind::Forall:
    case Kind::Exists:
    case Kind::Some:
    case Kind::Fixpoint: return uses::binder;
    case Kind::Case: return node.bound().empty() ? 0 : uses::binder;
    case Kind::CanForce: return uses::state | uses::strategy;
    default: return node.is_temporal() ? uses::temporal : 0;
  }
}

Exprs free_indices(const Node& node) {
  Exprs free;
  for (Expr operand : node.operands) {
    for (Expr index : operand->free) {
      if (std::ranges::count(free, index) + std::ranges::count(node.bound(), index) == 0)
        free.push_back(index);
    }
  }
  return free;
}

}  // namespace

bool Node::mentions(Expr index) const { return std::ranges::find(free, index) != free.end(); }

std::span<const Expr> Node::bound() const {
  switch (kind) {
    case Kind::Fold:
    case Kind::Forall:
    case Kind::Exists: return operands.first(1);
    case Kind::Some: return operands.first(operands.size() - 1);
    case Kind::Case: return operands.first(operands.size() - 2);
    default: return {};
  }
}

struct Formulas::Table {
  std::pmr::monotonic_buffer_resource arena;
  std::deque<Node> nodes;
  std::deque<Origin> origins;
  std::unordered_set<Expr, NodeHash, SameNode> known;

  std::span<const Expr> keep(std::span<const Expr> items) {
    if (items.empty()) return {};
    Expr* copy = std::pmr::polymorphic_allocator<Expr>(&arena).allocate(items.size());
    std::ranges::copy(items, copy);
    return {copy, items.size()};
  }
};

Formulas::Formulas() : table_(std::make_unique<Table>()) {}
Formulas::~Formulas() = default;

Expr Formulas::intern(Node node) {
  if (const auto found = table_->known.find(&node); found != table_->known.end()) return *found;
  unsigned used = own_uses(node);
  std::uint64_t size = 1;
  for (Expr operand : node.operands) {
    assert(operand != nullptr && table_->known.contains(operand) && *table_->known.find(operand) == operand &&
           "operands are nodes of this store, so equal expressions are equal pointers");
    used |= operand->used;
    // A list is looked up, not walked.
    size += node.is(Kind::Element) && operand->is(Kind::Members) ? 1 : operand->size;
    node.depth = std::max(node.depth, operand->depth + 1);
  }
  assert(std::ranges::all_of(node.bound(), [](Expr index) { return index->is(Kind::Index); }) &&
         "a binder binds indices");
  assert((!node.is_comparison() || node.operands.size() == 2) && "a comparison has two sides");
  if (node.is(Kind::CanForce)) used &= ~uses::path;
  if (node.is(Kind::Fixpoint)) used &= ~uses::recursion;
  node.used = static_cast<std::uint16_t>(used);
  node.size = static_cast<std::uint32_t>(std::min<std::uint64_t>(size, UINT32_MAX));
  node.operands = table_->keep(node.operands);
  Node& kept = table_->nodes.emplace_back(std::move(node));
  kept.free = table_->keep(kept.is(Kind::Index) ? Exprs{&kept} : free_indices(kept));
  table_->known.insert(&kept);
  return &kept;
}

Expr Formulas::make(Kind kind, const Exprs& operands, std::size_t symbol, const Origin* origin) {
  if ((kind == Kind::PropAt || kind == Kind::VariableAt) &&
      std::ranges::all_of(operands, &Node::is_constant)) {
    std::vector<Integer> subscripts;
    subscripts.reserve(operands.size());
    for (Expr operand : operands) subscripts.push_back(operand->value);
    const bool is_prop = kind == Kind::PropAt;
    if (const auto slot = (is_prop ? signature_.props : signature_.vars)[symbol].slot_of(subscripts)) {
      return make(is_prop ? Kind::Prop : Kind::Variable, {}, *slot);
    }
  }
  Node node;
  node.kind = kind;
  node.sort = sort_of(kind, operands);
  node.symbol = static_cast<std::uint32_t>(symbol);
  node.origin = origin;
  node.operands = operands;
  return intern(std::move(node));
}

Expr Formulas::remake(Expr node, const Exprs& operands) {
  return std::ranges::equal(operands, node->operands)
             ? node
             : make(node->kind, operands, node->symbol, node->origin);
}

Expr Formulas::replaced(Expr node, Expr from, Expr to) {
  return rewritten(node, [&](Expr part) {
    const bool may_hold_it = from->is(Kind::Index) ? part->mentions(from) : part->has(from->used);
    return part == from ? to : (may_hold_it ? nullptr : part);
  });
}

Expr Formulas::rewritten(Expr root, const std::function<Expr(Expr)>& change) {
  std::unordered_map<Expr, Expr> done;
  const std::function<Expr(Expr)> walk = [&](Expr part) {
    if (const auto found = done.find(part); found != done.end()) return found->second;
    if (Expr changed = change(part)) return changed == part ? part : done[part] = changed;
    Exprs operands;
    for (Expr operand : part->operands) operands.push_back(walk(operand));
    return done[part] = remake(part, operands);
  };
  return walk(root);
}

Exprs Formulas::renamed_apart(const Exprs& expressions, const Exprs& indices) {
  std::unordered_map<Expr, Expr> done;
  const auto rename = [&](Expr index) {
    if (!done.contains(index)) done[index] = fresh_index(index->sort, index->origin->name, index->place());
  };
  std::ranges::for_each(indices, rename);
  const std::function<Expr(Expr)> walk = [&](Expr part) {
    if (part->free.empty() && !part->has(uses::binder)) return part;
    if (const auto found = done.find(part); found != done.end()) return found->second;
    std::ranges::for_each(part->bound(), rename);
    Exprs operands;
    for (Expr operand : part->operands) operands.push_back(walk(operand));
    return done[part] = remake(part, operands);
  };
  Exprs renamed;
  std::ranges::transform(expressions, std::back_inserter(renamed), walk);
  return renamed;
}

Expr Formulas::number(const Integer& value) { return constant(Sort::Number, value); }

Expr Formulas::name(std::size_t number) { return constant(Sort::Name, number); }

Expr Formulas::constant(Sort sort, const Integer& value) {
  Node node;
  node.kind = sort == Sort::Number ? Kind::Number : Kind::Name;
  node.sort = sort;
  if (sort != Sort::Number) node.sort = value < signature_.agents ? Sort::Agent : Sort::Name;
  node.value = value;
  return intern(std::move(node));
}

Expr Formulas::chain(Kind kind, const Exprs& formulas) {
  if (formulas.empty()) return truth(kind == Kind::And);
  return formulas.size() == 1 ? formulas.front() : make(kind, formulas);
}

Expr Formulas::fresh_index(Sort sort, std::string name, Place place) {
  Node node;
  node.kind = Kind::Index;
  node.sort = sort;
  node.symbol = indices_++;
  node.origin = origin(std::move(name), std::move(place));
  return intern(std::move(node));
}

const Origin* Formulas::origin(std::string name, Place place) {
  return &table_->origins.emplace_back(Origin{std::move(name), std::move(place)});
}

std::size_t Formulas::size() const { return table_->nodes.size(); }

void for_each_node(Expr root, const std::function<bool(Expr)>& visit) {
  std::unordered_set<Expr> seen;
  Exprs pending{root};
  while (!pending.empty()) {
    Expr node = pending.back();
    pending.pop_back();
    if (seen.insert(node).second && visit(node)) {
      pending.insert(pending.end(), node->operands.rbegin(), node->operands.rend());
    }
  }
}

Exprs collect(Expr root, const std::function<bool(Expr)>& wanted) {
  Exprs found;
  for_each_node(root, [&](Expr node) {
    if (wanted(node)) found.push_back(node);
    return true;
  });
  return found;
}

Exprs conjuncts_of(Expr formula) {
  if (formula->is(Kind::And)) return {formula->operands.begin(), formula->operands.end()};
  return formula->is(Kind::True) ? Exprs{} : Exprs{formula};
}

Expr row_within(Expr element) {
  const std::span<const Expr> items = element->last()->operands;
  return !items.empty() && items[0]->is(Kind::Element) && items[0]->origin == element->origin ? items[0]
                                                                                              : nullptr;
}

}  // namespace gdlz
