#pragma once

#include <algorithm>

#include "writer.hpp"

namespace gdlz::compiled {

// Writes items that each have a list of `guards`, testing once the leading guards that neighbours
// share. `write` gets an item and the guards that it must still test.
template <class Item, class Write>
void write_with_shared_guards(Writer& writer, std::span<const Item> items, int t, const Write& write,
                              std::size_t tested = 0) {
  constexpr std::size_t deepest = 16;
  while (!items.empty()) {
    Expr guard = tested < std::min(items[0].guards.size(), deepest) ? items[0].guards[tested] : nullptr;
    const auto shares = [&](const Item& item) {
      return tested < item.guards.size() && item.guards[tested] == guard;
    };
    const auto sharing = static_cast<std::size_t>(std::ranges::find_if_not(items, shares) - items.begin());
    if (sharing < 2) {
      write(items[0], std::span(items[0].guards).subspan(tested));
    } else {
      const Label skip = writer.new_label();
      writer.jump_if(guard, false, skip, t);
      write_with_shared_guards(writer, items.first(sharing), t, write, tested + 1);
      writer.mark(skip);
    }
    items = items.subspan(std::max<std::size_t>(sharing, 1));
  }
}

}  // namespace gdlz::compiled
