#include "shared_numbers.hpp"

namespace gdlz {

SharedNumbers::SharedNumbers(Automaton& automaton, Formulas& formulas, Expr formula)
    : automaton_(automaton),
      formulas_(formulas),
      known_(collect(formula, [](Expr /*node*/) { return true; })) {
  for (std::size_t position = 0; position < known_.size(); ++position) {
    known_positions_[known_[position]] = position;
    if (known_[position]->origin != nullptr)
      origin_positions_.try_emplace(known_[position]->origin, position);
  }
  static_assert(Automaton::satisfied == 0, "it has the first number here too");
  Parcel first;
  first.put_words(spelling_of({}));
  add_all(first);
}

// The positions of the formulas, and then a list of the new nodes, each after its operands. Positions count
// the known nodes first.
SharedNumbers::Spelling SharedNumbers::spelling_of(const Exprs& owed) const {
  Parcel nodes;
  std::unordered_map<Expr, std::size_t> added;
  const std::function<Spelling(std::span<const Expr>)> positions_of = [&](std::span<const Expr> list) {
    Spelling positions;
    for (Expr node : list) {
      if (const auto known = known_positions_.find(node); known != known_positions_.end()) {
        positions.push_back(known->second);
        continue;
      }
      if (!added.contains(node)) {
        if (node->is(Kind::Index)) throw std::logic_error("an obligation has an index of its own");
        const Spelling operands = positions_of(node->operands);
        nodes.put(static_cast<std::uint64_t>(node->kind));
        nodes.put_integer(node->is_constant() ? node->value : Integer(node->symbol));
        nodes.put(node->origin != nullptr ? 1 + origin_positions_.at(node->origin) : 0);
        nodes.put_words(operands);
        added.emplace(node, known_.size() + added.size());
      }
      positions.push_back(added[node]);
    }
    return positions;
  };
  const Spelling roots = positions_of(owed);
  Parcel whole;
  whole.put_words(roots);
  Spelling spelling(whole.words().begin(), whole.words().end());
  std::ranges::copy(nodes.words(), std::back_inserter(spelling));
  return spelling;
}

Exprs SharedNumbers::formulas_in(Parcel::Words spelling) const {
  Parcel parcel;
  for (const std::uint64_t word : spelling) parcel.put(word);
  Exprs added;
  const auto nodes_at = [&](Parcel::Words positions) {
    Exprs nodes;
    for (const std::uint64_t at : positions)
      nodes.push_back(at < known_.size() ? known_[at] : added.at(at - known_.size()));
    return nodes;
  };
  const Parcel::Words roots = parcel.take_words();
  while (!parcel.is_spent()) {
    const auto kind = static_cast<Kind>(parcel.take());
    const Integer value = parcel.take_integer();
    const std::uint64_t origin = parcel.take();
    const Exprs operands = nodes_at(parcel.take_words());
    if (kind == Kind::Number || kind == Kind::Name) {
      added.push_back(formulas_.constant(kind == Kind::Number ? Sort::Number : Sort::Name, value));
    } else {
      added.push_back(formulas_.make(kind, operands, value.to_size(),
                                     origin > 0 ? known_.at(origin - 1)->origin : nullptr));
    }
  }
  return nodes_at(roots);
}

std::optional<Word> SharedNumbers::number_of(Automaton::Id state) {
  Spelling spelling = spelling_of(automaton_.owed_in(state));
  const std::scoped_lock lock(mutex_);
  if (const auto known = numbers_.find(spelling); known != numbers_.end()) return known->second;
  proposed_.insert(std::move(spelling));
  return {};
}

void SharedNumbers::add_all(Parcel& parcel) {
  while (!parcel.is_spent()) {
    const Parcel::Words spelling = parcel.take_words();
    const auto [entry, is_new] =
        numbers_.try_emplace({spelling.begin(), spelling.end()}, std::ssize(states_));
    if (!is_new) continue;
    spellings_.push_back(&entry->first);
    states_.push_back(automaton_.state_owing(formulas_in(spelling)));
  }
}

void SharedNumbers::agree(Ranks& ranks) {
  Parcel own;
  for (const Spelling& spelling : std::exchange(proposed_, {})) own.put_words(spelling);
  for (Parcel& parcel : ranks.gather(own)) add_all(parcel);
}

void SharedNumbers::write(Parcel& parcel) const {
  for (const Spelling* spelling : spellings_) parcel.put_words(*spelling);
}

void SharedNumbers::read(Parcel& parcel) {
  numbers_.clear();
  spellings_.clear();
  states_.clear();
  add_all(parcel);
}

}  // namespace gdlz
