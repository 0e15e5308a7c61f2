#pragma once

#include "../rules/terms.hpp"

// A shape is an atom whose leaves say only whether the caller knows them: (cell known known ?). All calls of
// one shape share their compiled rules and an index.
namespace gdlz::kif {

// The leaves of a term, or of what stands in their place, from left to right.
struct Leaves {
  TermList inputs;
  TermList outputs;
};

// The shape of an atom of which these variables are bound. In it an output is the wildcard, and an input a
// variable.
Term shape_of(Terms& terms, Term atom, const TermList& bound, Leaves& leaves);

// The call with these inputs, which it takes from the front, and with wildcards for its outputs.
Term call_of(Terms& terms, Term shape, Cells& inputs);

// Adds the parts of the term that lie at the shape's leaves, or wildcards where a variable covers these.
// False if the two have different functors somewhere.
bool take_apart(const Terms& terms, Term term, Term shape, Leaves& leaves);

}  // namespace gdlz::kif
