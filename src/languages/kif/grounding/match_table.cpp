#include "match_table.hpp"

namespace gdlz::kif {
namespace {

constexpr std::size_t most_columns = 64;

bool any_with_the_hash(std::uint32_t /*chain*/) { return true; }

}  // namespace

void MatchTable::add(Term atom, const Bindings& bindings) {
  atoms_.push_back(atom);
  for (const std::uint32_t variable : variables_) values_.push_back(bindings[variable]);
}

bool MatchTable::bind(std::uint32_t row, Bindings& bindings) const {
  const Term* value = values_.data() + row * variables_.size();
  return std::ranges::all_of(variables_,
                             [&](std::uint32_t variable) { return bindings.bind(variable, *value++); });
}

void MatchTable::catch_up(Index& index) const {
  for (auto row = static_cast<std::uint32_t>(index.previous.size()); row < atoms_.size(); ++row) {
    TermList key;
    for (std::size_t i = 0; i < std::min(most_columns, variables_.size()); ++i) {
      if ((index.columns >> i & 1U) != 0) key.push_back(values_[row * variables_.size() + i]);
    }
    const std::uint32_t hash = hash_of(0, {key.data(), key.size()});
    std::uint32_t number = index.by_hash.find(hash, any_with_the_hash);
    if (number == HashIndex::none) {
      index.by_hash.add(hash, number = static_cast<std::uint32_t>(index.chains.size()));
      index.chains.push_back({0, 0, &index.previous});
    }
    ++index.chains[number].count;
    index.previous.push_back(std::exchange(index.chains[number].last, row));
  }
}

MatchTable::Candidates MatchTable::candidates(const Bindings& bindings) {
  TermList key;
  std::uint64_t columns = 0;
  for (std::size_t i = 0; i < std::min(most_columns, variables_.size()); ++i) {
    if (bindings[variables_[i]] == wildcard) continue;
    columns |= std::uint64_t{1} << i;
    key.push_back(bindings[variables_[i]]);
  }
  const auto rows = static_cast<std::uint32_t>(atoms_.size());
  if (columns == 0 || rows == 0) return {rows, rows - 1};
  auto found = std::ranges::find(indices_, columns, &Index::columns);
  if (found == indices_.end()) found = indices_.insert(found, std::make_unique<Index>(Index{columns}));
  catch_up(**found);
  const std::uint32_t number =
      (*found)->by_hash.find(hash_of(0, {key.data(), key.size()}), any_with_the_hash);
  return number != HashIndex::none ? (*found)->chains[number] : Candidates();
}

}  // namespace gdlz::kif
