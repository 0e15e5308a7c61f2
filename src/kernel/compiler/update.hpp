#pragma once

#include "offers.hpp"

namespace gdlz::compiled {

// Writes the next state to Out. It needs as many words of Work as a state has.
Program compile_update(const Target& target, const std::vector<Effect>& effects);

struct SpecialUpdate {
  std::vector<Effect> effects;
  // Whether the next state moves in equal steps as the offer's last open parameter does.
  bool is_affine = false;
};

// The effects in moves where the agent takes an action of this offer.
SpecialUpdate specialise(Formulas& formulas, const std::vector<Effect>& effects, Agent agent,
                         const Offer& offer);

}  // namespace gdlz::compiled
