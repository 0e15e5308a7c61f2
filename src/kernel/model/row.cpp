#include "gdlz/kernel/model/row.hpp"

#include <cstdlib>

#include "gdlz/kernel/base/random.hpp"

namespace gdlz {
namespace {

// The tail holds, by rising position: the position, the number of limbs with the value's sign, the limbs.
std::size_t entry_size(View row, std::size_t entry) {
  return 2 + static_cast<std::size_t>(std::abs(row[entry + 1]));
}

std::size_t find_entry(View row, std::size_t width, std::size_t position) {
  std::size_t entry = width;
  while (entry < row.size() && std::cmp_less(row[entry], position)) entry += entry_size(row, entry);
  return entry;
}

}  // namespace

std::uint64_t View::hash() const {
  std::uint64_t hash = size();
  for (const Word word : *this) hash = Random::mix(hash + static_cast<std::uint64_t>(word));
  return hash;
}

std::size_t RowSet::slot_of(View row) const {
  std::size_t slot = row.hash() & (slots_.size() - 1);
  while (slots_[slot] != 0 && rows_[slots_[slot] - 1] != row) slot = (slot + 1) & (slots_.size() - 1);
  return slot;
}

std::optional<std::size_t> RowSet::find(View row) const {
  const std::size_t entry = slots_[slot_of(row)];
  return entry != 0 ? std::optional(entry - 1) : std::nullopt;
}

std::size_t RowSet::insert(View row) {
  if (2 * size() >= slots_.size()) {
    slots_.assign(2 * slots_.size(), 0);
    for (std::size_t number = 0; number < size(); ++number) slots_[slot_of(rows_[number])] = number + 1;
  }
  std::size_t& entry = slots_[slot_of(row)];
  if (entry == 0) {
    rows_.push_back(row);
    entry = size();
  }
  return entry - 1;
}

Integer read_spilled(View row, std::size_t width, std::size_t position) {
  const std::size_t entry = find_entry(row, width, position);
  return Integer::from_limbs(row[entry + 1] < 0, row.subspan(entry + 2, entry_size(row, entry) - 2));
}

void write_integer(Row& row, std::size_t width, std::size_t position, const Integer& value) {
  if (value.is_word() && row[position] != spilled) {
    row[position] = value.word();
    return;
  }
  const std::size_t entry = find_entry(row, width, position);
  auto at = row.begin() + static_cast<std::ptrdiff_t>(entry);
  if (row[position] == spilled) at = row.erase(at, at + static_cast<std::ptrdiff_t>(entry_size(row, entry)));
  row[position] = value.is_word() ? value.word() : spilled;
  if (value.is_word()) return;
  std::vector<Word> added = value.limbs();
  added.insert(added.begin(), {static_cast<Word>(position), value.sign() * static_cast<Word>(added.size())});
  row.insert(at, added.begin(), added.end());
}

}  // namespace gdlz
