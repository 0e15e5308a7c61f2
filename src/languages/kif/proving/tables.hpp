#pragma once

#include <deque>
#include <memory>

#include "clause.hpp"

namespace gdlz::kif {

// The answers of one call. Times are those of the prover's clock.
struct Table {
  enum class Status : std::uint8_t { Stale, Open, Complete };
  static constexpr std::uint32_t never_settled = ~std::uint32_t{0};

  Procedure* procedure = nullptr;
  std::uint64_t checked_at = 0;
  std::uint64_t changed_at = 0;
  std::uint64_t last_reader = 0;
  Status status = Status::Stale;
  std::uint32_t rows = 0;
  std::uint32_t settled_rows = never_settled;     // when it was last complete
  std::uint32_t position = 0;                     // among the open tables
  boost::container::small_vector<Term, 8> cells;  // the call's inputs, then the outputs of each answer
  std::vector<Table*> sources;                    // what its rules read, in that order, unless it is static

  const Term* row(std::size_t number) const;
};

// Finds the rules whose heads may fit a call, by the inputs for which a head has a ground term.
class RuleIndex {
 public:
  RuleIndex(const Program& program, RelationId relation, Term shape);

  // Visits positions in the relation's list of rules, until `visit` returns true.
  void find(Cells inputs, const auto& visit) const {
    for (const Group& group : groups_) {
      auto entry = group.entries.begin();
      std::uint32_t hash = 0;
      if (!group.columns.empty()) {
        hash = hash_at(group.columns, inputs);
        entry = std::ranges::lower_bound(group.entries, hash, {}, &Entry::first);
      }
      for (; entry != group.entries.end() && entry->first == hash; ++entry) {
        if (visit(entry->second)) return;
      }
    }
  }

 private:
  using Entry = std::pair<std::uint32_t, std::uint32_t>;  // a hash and a rule
  struct Group {
    TermList columns;
    std::vector<Entry> entries;
  };

  static std::uint32_t hash_at(const TermList& columns, Cells inputs);

  std::vector<Group> groups_;
};

// All calls of one shape.
struct Procedure {
  RelationId relation = 0;
  Level level = Level::Static;
  Term shape = wildcard;
  std::size_t inputs = 0;
  std::size_t outputs = 0;
  std::size_t stride = 0;  // an answer of `true` or `does` is followed by its atom
  std::optional<RuleIndex> rules;
  std::vector<std::unique_ptr<Clause>> clauses;  // each compiled when first needed

  // Adds a table to the store if there is none for these inputs.
  Table& table(Cells key, std::deque<Table>& store) {
    const std::uint32_t hash = hash_of(0, key);
    for (std::size_t at = hash;; ++at) {
      const Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.table == nullptr) return add_table(key, hash, store);
      if (slot.hash == hash && starts_with(slot.table->cells.data(), key)) return *slot.table;
    }
  }
  void forget_tables();

 private:
  struct Slot {
    Table* table = nullptr;
    std::uint32_t hash = 0;
  };

  Table& add_table(Cells key, std::uint32_t hash, std::deque<Table>& store);
  void place(Slot slot);

  std::vector<Slot> slots_ = std::vector<Slot>(1);
  std::size_t tables_ = 0;
};

inline const Term* Table::row(std::size_t number) const {
  return cells.data() + procedure->inputs + number * procedure->stride;
}

// Adds answers to a table, each once. It writes over those that the table had before, and so notices if they
// change.
class TableWriter {
 public:
  TableWriter(Table& table, std::uint64_t now) : table_(table), now_(now) {}

  Table& table() const { return table_; }
  // False if the table has it.
  bool add(Cells answer);

 private:
  bool note(Cells answer);

  Table& table_;
  std::uint64_t now_;
  std::optional<HashIndex> index_;  // of the rows, once they are too many to scan
};

}  // namespace gdlz::kif
