#pragma once

#include "offers.hpp"

namespace gdlz::compiled {

// A game's rules, compiled. All take states without spilled values.
struct Programs {
  struct Choice {
    Row action;
    boost::container::small_vector<std::size_t, 2> open;  // positions in `action`
    Program update;                                       // for moves that include this choice
    bool is_affine = false;
  };
  struct OfAgent {
    Program offers;
    std::size_t record_width = 0;
    std::vector<Choice> choices;  // by offer
    Program wins;
    Program reward;
    // Whether `offers` answers in every state that has small values and no error, so that the order of the
    // legal actions is always that of `choices`.
    bool has_fixed_order = false;

    std::size_t record_words() const { return (choices.size() + 1) * record_width; }
  };

  Programs(const Target& target, Formulas& formulas, const Analysis& analysis);

  Program terminal;
  Program update;
  std::vector<OfAgent> agents;
};

// It returns 1 or 0.
Program compile_formula(const Target& target, Expr formula, bool has_move);

}  // namespace gdlz::compiled
