// Which definitions of heads read which others.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "gdlz/kernel/base/components.hpp"
#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/logic/analysis.hpp"
#include "gdlz/kernel/logic/printer.hpp"

namespace gdlz {
namespace {

Exprs heads_in(const Block& block) {
  Exprs heads;
  for (const Exprs* part : {&block.conditions, &block.results}) {
    for (Expr expression : *part) {
      for_each_node(expression, [&](Expr node) {
        if (node->is(Kind::Terminal) || node->is(Kind::Wins) || node->is(Kind::Legal) ||
            node->is(Kind::Reward))
          heads.push_back(node);
        return node->has(uses::head);
      });
    }
  }
  return heads;
}

bool may_be_equal(Expr a, Expr b) { return !a->is_constant() || !b->is_constant() || a->value == b->value; }

}  // namespace

void Analysis::collect_definitions(const RuleSet& rules, bool unrolled) {
  definitions_.clear();
  by_head_.clear();
  constexpr std::size_t many_values = 10'000;
  Simplifier plain(formulas_);
  Simplifier splitter(formulas_,
                      unrolled ? Simplifier::Options{.unrolled_values = many_values, .unrolls_first = true}
                               : Simplifier::Options{.unrolled_nodes = 0});
  for (const Clause& clause : rules.definitions) {
    const Block whole = plain.open(clause);
    Expr target = whole.results[0];
    for (Agent agent = 0; agent < (target->operands.empty() ? 1 : formulas_.signature().agents); ++agent) {
      Block own = whole;
      if (!target->operands.empty())
        own.conditions.insert(own.conditions.begin(),
                              plain.make(Kind::Equal, {(*target)[0], formulas_.name(agent)}));
      for (Block& block : splitter.eliminate(std::move(own))) {
        Exprs operands(block.results[0]->operands.begin(), block.results[0]->operands.end());
        block.results.erase(block.results.begin());
        if (!operands.empty()) {
          operands[0] = formulas_.name(agent);
          block.results.insert(block.results.begin(), operands.begin() + 1, operands.end());
        }
        by_head_[{target->kind, target->symbol, agent}].push_back(definitions_.size());
        definitions_.push_back({formulas_.remake(target, operands), std::move(block), clause.place});
      }
    }
  }
  has_default_rewards_ = !wins_reads_rewards();
}

std::vector<std::size_t> Analysis::matching(Expr head) const {
  std::vector<std::size_t> numbers;
  for (auto entry = by_head_.lower_bound({head->kind, head->symbol, 0}); entry != by_head_.end(); ++entry) {
    if (std::get<Kind>(entry->first) != head->kind || std::get<1>(entry->first) != head->symbol) break;
    std::ranges::copy_if(entry->second, std::back_inserter(numbers), [&](std::size_t number) {
      return std::ranges::equal(definitions_[number].target->operands, head->operands, may_be_equal);
    });
  }
  return numbers;
}

bool Analysis::wins_reads_rewards() const {
  Exprs pending;
  for (Agent agent = 0; agent < formulas_.signature().agents; ++agent)
    pending.push_back(formulas_.make(Kind::Wins, {formulas_.name(agent)}));
  std::vector<bool> seen(definitions_.size());
  while (!pending.empty() && !pending.back()->is(Kind::Reward)) {
    Expr head = pending.back();
    pending.pop_back();
    for (const std::size_t number : matching(head)) {
      if (!seen[number]) std::ranges::copy(heads_in(definitions_[number].block), std::back_inserter(pending));
      seen[number] = true;
    }
  }
  return !pending.empty();
}

std::optional<std::vector<std::size_t>> Analysis::dependency_order(bool throws) const {
  Edges edges;
  for (std::size_t reader = 0; reader < definitions_.size(); ++reader) {
    for (Expr head : heads_in(definitions_[reader].block)) {
      std::vector<std::size_t> read = matching(head);
      // The default reward follows from who wins.
      for (Agent agent = 0; head->is(Kind::Reward) && agent < formulas_.signature().agents; ++agent) {
        if (!has_default_rewards_ && !read.empty()) break;
        std::ranges::copy(matching(formulas_.make(Kind::Wins, {formulas_.name(agent)})),
                          std::back_inserter(read));
      }
      for (const std::size_t number : read) edges.emplace_back(reader, number);
    }
  }
  // Components are numbered from those that read nothing upwards.
  const std::vector<std::uint32_t> component = components_of(definitions_.size(), edges);
  for (const auto& [reader, read] : edges) {
    if (component[reader] != component[read]) continue;
    if (!throws) return {};
    const auto name = [&](std::size_t number) {
      return print(formulas_.signature(), definitions_[number].target);
    };
    Error error(definitions_[reader].place,
                fmt::format("{} depends on itself, in a cycle of rules", name(reader)));
    constexpr std::size_t most_notes = 6;
    for (std::size_t other = 0; other < component.size() && error.diagnostics().size() <= most_notes;
         ++other) {
      if (other == reader || component[other] != component[reader]) continue;
      error =
          error.with_note(definitions_[other].place, fmt::format("the cycle goes through {}", name(other)));
    }
    throw Error(error.diagnostics());
  }
  std::vector<std::size_t> order(definitions_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t number) { return component[number]; });
  return order;
}

}  // namespace gdlz
