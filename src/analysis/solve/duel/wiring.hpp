#pragma once

#include "copy.hpp"

namespace gdlz::duel {

// Some signals, and the gates that they read.
struct Wiring {
  Network network;
  Signals signals;
};

// These give the same functions in forms that depend less on how they were written, so that two which mirror
// each other are more likely to do so gate for gate.

// Without the order in which ANDs, or ORs, were nested.
Wiring flattened(const Network& network, const Signals& signals);
// As sums of products, where those are short. This undoes the choice of which common factor was taken out.
Wiring multiplied_out(const Wiring& wiring);

}  // namespace gdlz::duel
