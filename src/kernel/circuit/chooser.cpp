#include "chooser.hpp"

#include <bit>

namespace gdlz::circuit {
namespace {

Signal bit(const Number& number, std::size_t position) {
  return position < number.size() ? number[position] : low;
}

// Adds single bits to a number, with full adders column by column.
Number plus_bits(Logic& logic, const Number& number, Signals column, std::size_t width) {
  Number sum;
  while (sum.size() < width) {
    Signals carries;
    Signal total = bit(number, sum.size());
    for (std::size_t i = 0; i < column.size(); i += 2) {
      carries.push_back(logic.majority(column[i], bit(column, i + 1), total));
      total = logic.differ(logic.differ(column[i], bit(column, i + 1)), total);
    }
    sum.push_back(total);
    std::erase(carries, low);
    column = std::move(carries);
  }
  return sum;
}

Signal is_at_least(Logic& logic, const Number& a, const Number& b) {
  Signal so_far = high;
  for (std::size_t i = 0; i < std::max(a.size(), b.size()); ++i)
    so_far = logic.majority(bit(a, i), inverse(bit(b, i)), so_far);
  return so_far;
}

// How many bits a Chooser counts in one group: on the order of the square root of `bits`, and of the form 2^k
// - 1, so that a group's count makes full use of its k binary digits.
std::size_t group_size_for(std::size_t bits) {
  std::size_t size = bits <= 4 ? 1 : 3;
  while (bits > 2 * size * size && size > 1) size = 2 * size + 1;
  return size;
}

}  // namespace

Number subtract(Logic& logic, const Number& a, const Number& b, std::size_t width) {
  Number rest;
  for (Signal borrow = low; rest.size() < width;) {
    const std::size_t i = rest.size();
    rest.push_back(logic.differ(logic.differ(bit(a, i), bit(b, i)), borrow));
    borrow = logic.majority(inverse(bit(a, i)), bit(b, i), borrow);
  }
  return rest;
}

Chooser::Chooser(Logic& logic, Signals bits)
    : logic_(logic), bits_(std::move(bits)), group_size_(group_size_for(bits_.size())) {
  for (std::size_t first = 0; first < bits_.size(); first += group_size_) {
    const std::size_t end = std::min(bits_.size(), first + group_size_);
    before_.push_back(
        plus_bits(logic, before_.back(), {bits_.data() + first, bits_.data() + end}, std::bit_width(end)));
  }
}

Signals Chooser::pick(const Number& rank) const {
  const std::size_t groups = before_.size() - 1;
  Signals in_group;
  for (Signal reached = high; in_group.size() < groups;) {
    const Signal passed =
        in_group.size() + 1 < groups ? is_at_least(logic_, rank, before_[in_group.size() + 1]) : low;
    in_group.push_back(logic_.both(reached, inverse(passed)));
    reached = passed;
  }
  if (group_size_ == 1) return in_group;
  Signals members(group_size_, low);
  Number skipped(std::bit_width(group_size_ - 1), low);
  for (std::size_t group = 0; group < groups; ++group) {
    const auto gather = [&](Signal& into, Signal value) {
      into = logic_.either(into, logic_.both(in_group[group], value));
    };
    for (std::size_t i = 0; i < group_size_; ++i) gather(members[i], bit(bits_, group * group_size_ + i));
    for (std::size_t i = 0; i < skipped.size(); ++i) gather(skipped[i], bit(before_[group], i));
  }
  const Signals within = Chooser(logic_, members).pick(subtract(logic_, rank, skipped, skipped.size()));
  Signals picked(bits_.size());
  for (std::size_t i = 0; i < picked.size(); ++i)
    picked[i] = logic_.both(in_group[i / group_size_], within[i % group_size_]);
  return picked;
}

}  // namespace gdlz::circuit
