#pragma once

#include <map>

#include "gdlz/analysis/search/ranks.hpp"
#include "gdlz/kernel/temporal/automaton.hpp"

namespace gdlz {

// Numbers for an automaton's states that hold on every rank, and in a later run. Each process builds the
// automaton in an order of its own, so a state is known by the formulas that it owes, written as words.
class SharedNumbers {
 public:
  // The automaton has no states yet but those for `formula`.
  SharedNumbers(Automaton& automaton, Formulas& formulas, Expr formula);

  // Any thread may call these two. A state without a number gets one in the next agreement.
  std::optional<Word> number_of(Automaton::Id state);
  Automaton::Id state_for(Word number) const { return states_[static_cast<std::size_t>(number)]; }

  void agree(Ranks& ranks);
  void write(Parcel& parcel) const;
  // Replaces all numbers.
  void read(Parcel& parcel);

 private:
  using Spelling = std::vector<std::uint64_t>;

  Spelling spelling_of(const Exprs& owed) const;
  Exprs formulas_in(Parcel::Words spelling) const;
  void add_all(Parcel& parcel);

  Automaton& automaton_;
  Formulas& formulas_;
  // The parts of the first formula, which are spelt by their positions. Progression makes no other index or
  // origin.
  Exprs known_;
  std::unordered_map<Expr, std::size_t> known_positions_;
  std::unordered_map<const Origin*, std::size_t> origin_positions_;

  std::mutex mutex_;
  std::map<Spelling, Word> numbers_;
  std::vector<const Spelling*> spellings_;  // by number
  std::vector<Automaton::Id> states_;       // by number
  std::set<Spelling> proposed_;
};

}  // namespace gdlz
