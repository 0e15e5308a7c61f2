#pragma once

#include "table.hpp"

namespace gdlz::patterns {

// From `start` on, a sequence repeats itself after `length` items.
struct Period {
  std::size_t start = 0;
  std::size_t length = 1;
};

// The period that covers most of the sequence, if it comes round at least twice.
std::optional<Period> period_of(std::span<const Table::Value> sequence);

// Guesses at the positions that the mover loses, in one phase of `arena`. With a Grundy table that is the
// arena with a heap of Nim. Nothing if the table is too small to suggest one.
std::optional<Dfa> guess_by_merging(const Table& table, const Arena& arena, std::size_t phase,
                                    const Automata& automata, bool of_grundy);
// These two are for a game of one heap that may be large, in a plain base, and give nothing for others.
std::vector<Table::Value> sequence_of(const Table& table, const Arena& arena, std::size_t phase,
                                      const Automata& automata, bool of_grundy);
std::optional<Dfa> guess_by_period(const Table& table, const Arena& arena, std::size_t phase,
                                   const Automata& automata, bool of_grundy);
// The same positions for one heap whose values are this sequence, carried on by its period.
Dfa periodic(std::span<const Table::Value> sequence, const Period& period, const Automata& automata,
             bool of_grundy);

}  // namespace gdlz::patterns
