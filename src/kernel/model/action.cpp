#include "gdlz/kernel/model/action.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace gdlz {
namespace {

std::string call(const std::string& name, const std::vector<std::string>& arguments) {
  return arguments.empty() ? name : fmt::format("{}({})", name, fmt::join(arguments, ", "));
}

bool comes_before(const ActionBox& a, const ActionBox& b) {
  return a.symbol != b.symbol ? a.symbol < b.symbol : a.sides < b.sides;
}

// Extends `box` by `next` when they differ only in `side`, and meet there.
bool join(ActionBox& box, const ActionBox& next, std::size_t side) {
  if (box.symbol != next.symbol || side >= box.sides.size()) return false;
  for (std::size_t i = 0; i < box.sides.size(); ++i) {
    if (i == side ? box.sides[i].high + 1 != next.sides[i].low : box.sides[i] != next.sides[i]) return false;
  }
  box.sides[side].high = next.sides[side].high;
  return true;
}

Action member_of(const ActionBox& box, Integer position) {
  Action action{box.symbol, {}};
  action.arguments.resize(box.sides.size());
  for (std::size_t i = box.sides.size(); i-- > 0;) {
    const Integer size = box.sides[i].size();
    action.arguments[i] = box.sides[i].low + position % size;
    position = position / size;
  }
  return action;
}

}  // namespace

std::string Action::str(const Signature& signature) const {
  std::vector<std::string> texts;
  for (const Integer& argument : arguments)
    texts.push_back(signature.argument_name(symbol, texts.size(), argument));
  return call(signature.actions[symbol].name, texts);
}

Integer ActionBox::size() const {
  Integer product = 1;
  for (const Interval& side : sides) product *= side.size();
  return product;
}

bool ActionBox::contains(const Action& action) const {
  return symbol == action.symbol && std::ranges::equal(sides, action.arguments, &Interval::contains);
}

std::string ActionBox::str(const Signature& signature) const {
  std::vector<std::string> texts;
  for (const Interval& side : sides) {
    const std::size_t position = texts.size();
    if (side.low < side.high && signature.actions[symbol].takes_names(position)) {
      // A parameter that is a name cannot be written as low..high, so its values are listed one by one.
      ActionBox first = *this;
      ActionBox rest = *this;
      first.sides[position].high = side.low;
      ++rest.sides[position].low;
      return first.str(signature) + ", " + rest.str(signature);
    }
    texts.push_back(side.low == side.high ? signature.argument_name(symbol, position, side.low) : side.str());
  }
  return call(signature.actions[symbol].name, texts);
}

void ActionSet::add(ActionBox box) {
  const Integer added = box.size();
  if (added == 0) return;
  size_ += added;
  boxes_.push_back(std::move(box));
}

void ActionSet::insert(const Action& action) {
  ActionBox box{action.symbol, {}};
  for (const Integer& argument : action.arguments) box.sides.push_back({argument, argument});
  add(std::move(box));
}

void ActionSet::clear() {
  boxes_.clear();
  size_ = 0;
}

bool ActionSet::contains(const Action& action) const {
  return std::ranges::any_of(boxes_, [&](const ActionBox& box) { return box.contains(action); });
}

Action ActionSet::at(Integer position) const {
  auto box = boxes_.begin();
  for (; position >= box->size(); ++box) position -= box->size();
  return member_of(*box, position);
}

Action ActionSet::sample_corner(Random& random) const {
  const ActionBox& box = boxes_[random.below(boxes_.size())];
  Action action{box.symbol, {}};
  for (const Interval& side : box.sides)
    action.arguments.push_back(random.below(2) == 0 ? side.low : side.high);
  return action;
}

std::vector<Action> ActionSet::members() const {
  std::vector<Action> all;
  for (const ActionBox& box : boxes_) {
    for (std::size_t i = 0, size = box.size().to_size(); i < size; ++i) all.push_back(member_of(box, i));
  }
  return all;
}

ActionSet ActionSet::tidied() const {
  ActionSet result = *this;
  std::ranges::sort(result.boxes_, comes_before);
  std::size_t arity = 0;
  for (const ActionBox& box : boxes_) arity = std::max(arity, box.sides.size());
  // The first of several parameters usually says where, as a heap's number does, and reads best unjoined.
  for (std::size_t from_end = 1; from_end <= arity; ++from_end) {
    std::vector<ActionBox> joined;
    for (ActionBox& box : result.boxes_) {
      const bool joinable = !joined.empty() && (from_end == 1 || from_end < box.sides.size());
      if (!joinable || !join(joined.back(), box, box.sides.size() - from_end))
        joined.push_back(std::move(box));
    }
    result.boxes_ = std::move(joined);
  }
  return result;
}

std::string ActionSet::str(const Signature& signature, std::size_t most_boxes) const {
  if (empty()) return "nothing";
  const ActionSet tidy = tidied();
  std::vector<std::string> texts;
  for (const ActionBox& box : tidy.boxes_) {
    if (texts.size() == most_boxes) {
      texts.push_back(fmt::format("... ({} in all)", size_.str()));
      break;
    }
    texts.push_back(box.str(signature));
  }
  return fmt::format("{}", fmt::join(texts, ", "));
}

}  // namespace gdlz
