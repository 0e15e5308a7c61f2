#pragma once

#include "gdlz/kernel/logic/analysis.hpp"
#include "writer.hpp"

namespace gdlz::compiled {

// A box of actions that is legal when its guards hold. An agent's offers share no action.
struct Offer {
  // A parameter that lies between the greatest of some terms and the least of others.
  struct Open {
    std::size_t position;
    Exprs lows;
    Exprs highs;
  };

  Row action;  // as in a Move, with 0 for each open parameter
  std::vector<Open> open;
  Exprs guards;
  Exprs parameters;  // a number or an index for each
  Exprs bounds;      // the comparisons that `open` was read from
  bool is_box = true;
};

std::vector<Offer> offers_of(Formulas& formulas, const Layout& layout,
                             const std::vector<Legality>& legalities);

// The program of an agent's offers returns how many actions are legal, and lists in Out a record
// for each offer that has some. A record holds the offer's number, how many actions it and the records
// before it have, and the least value and the number of values of each open parameter.
struct Records {
  static constexpr std::size_t offer = 0;
  static constexpr std::size_t total = 1;
  static constexpr std::size_t low(std::size_t open) { return 2 + 2 * open; }
  static constexpr std::size_t size(std::size_t open) { return 3 + 2 * open; }
  static std::size_t width(const std::vector<Offer>& offers);
};

Program compile_offers(const Target& target, const std::vector<Offer>& offers);

}  // namespace gdlz::compiled
