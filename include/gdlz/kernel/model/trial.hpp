#pragma once

#include "gdlz/kernel/model/path.hpp"

namespace gdlz {

// Throws Error if an agent cannot move in this state though the game goes on, or has no reward at its end.
void require_playable(const Model& model, View state);

// Looks for faults that only play shows: in the initial state, in some random matches, and in the states
// nearest the start. It takes a fraction of a second. A fault in the initial state of a rule set is thrown.
// Any other is a warning, since a game that breaks in play is still valid text.
void try_out(const Model& model, Diagnostics& warnings);

// For a fault that was met somewhere beyond the end of a path, by a search that keeps no moves. Looks for it
// again, and gives the first fault found, with the moves that lead there, or else the same one.
Error traced(const Error& fault, const Path& start);

// Some hundreds of states from random matches, the same on each call. They show how a game is meant to be
// read and drawn, and no answer rests on them. A fault in the rules ends the sample, and so do actions too
// many to list.
RowList sample_states(const Model& model, View start);
inline RowList sample_states(const Model& model) { return sample_states(model, model.initial()); }

}  // namespace gdlz
