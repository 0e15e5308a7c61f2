#include "tables.hpp"

#include "shapes.hpp"

namespace gdlz::kif {

RuleIndex::RuleIndex(const Program& program, RelationId relation, Term shape) {
  constexpr std::size_t few_rules = 4;
  constexpr std::size_t most_groups = 32;
  const std::vector<std::uint32_t>& rules = program.relations[relation].rules;
  for (std::uint32_t number = 0; number < rules.size(); ++number) {
    Leaves head;
    if (!take_apart(program.terms, program.rules[rules[number]].head, shape, head)) continue;
    TermList columns;
    for (std::uint32_t i = 0; i < head.inputs.size() && rules.size() > few_rules; ++i) {
      if (program.terms.is_ground(head.inputs[i])) columns.push_back(i);
    }
    if (groups_.size() >= most_groups && std::ranges::count(groups_, columns, &Group::columns) == 0)
      columns.clear();
    auto group = std::ranges::find(groups_, columns, &Group::columns);
    if (group == groups_.end()) group = groups_.insert(group, {columns});
    group->entries.emplace_back(columns.empty() ? 0 : hash_at(columns, cells_of(head.inputs)), number);
  }
  for (Group& group : groups_) std::ranges::sort(group.entries);
}

std::uint32_t RuleIndex::hash_at(const TermList& columns, Cells inputs) {
  std::uint32_t hash = 0;
  for (const std::uint32_t column : columns) hash = hash_of(hash, inputs.subspan(column, 1));
  return hash;
}

void Procedure::forget_tables() {
  slots_ = std::vector<Slot>(1);
  tables_ = 0;
}

Table& Procedure::add_table(Cells key, std::uint32_t hash, std::deque<Table>& store) {
  if (2 * ++tables_ > slots_.size()) {
    for (const Slot old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.table != nullptr) place(old);
    }
  }
  Table& added = store.emplace_back();
  added.procedure = this;
  added.cells.assign(key.begin(), key.end());
  if (relation <= keyword::Does) {
    added.status = Table::Status::Complete;
    added.checked_at = ~std::uint64_t{0};
  }
  place({&added, hash});
  return added;
}

void Procedure::place(Slot slot) {
  std::size_t at = slot.hash;
  while (slots_[at & (slots_.size() - 1)].table != nullptr) ++at;
  slots_[at & (slots_.size() - 1)] = slot;
}

bool TableWriter::add(Cells answer) {
  if (!note(answer)) return false;
  const std::size_t start = table_.procedure->inputs + table_.rows++ * answer.size();
  if (start == table_.cells.size()) {
    for (const Term term : answer) table_.cells.push_back(term);
  } else if (!starts_with(table_.cells.data() + start, answer)) {
    std::ranges::copy(answer, table_.cells.data() + start);
    table_.changed_at = now_;
  }
  return true;
}

bool TableWriter::note(Cells answer) {
  constexpr std::uint32_t few_rows = 8;
  if (table_.rows <= few_rows) {
    for (std::uint32_t row = 0; row < table_.rows; ++row) {
      if (starts_with(table_.row(row), answer)) return false;
    }
    return true;
  }
  if (!index_) {
    index_.emplace();
    for (std::uint32_t row = 0; row < table_.rows; ++row)
      index_->add(hash_of(0, {table_.row(row), answer.size()}), row);
  }
  const std::uint32_t hash = hash_of(0, answer);
  if (index_->find(hash, [&](std::uint32_t row) { return starts_with(table_.row(row), answer); }) !=
      HashIndex::none)
    return false;
  index_->add(hash, table_.rows);
  return true;
}

}  // namespace gdlz::kif
