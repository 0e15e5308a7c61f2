#include "shapes.hpp"

namespace gdlz::kif {
namespace {

// A term that is known as a whole is an input from this depth on, so that lists do not make a shape for each
// length. One that is partly known is an output past the other depth, so that shapes are finitely many.
constexpr std::size_t depth_of_whole_inputs = 2;
constexpr std::size_t deepest_shape = 8;

Term shape_at(Terms& terms, Term term, std::size_t depth, const TermList& bound, Leaves& leaves) {
  const bool is_leaf = depth > 0 && terms.arity(term) == 0;
  if ((is_leaf || depth >= depth_of_whole_inputs) && terms.is_bound(term, bound)) {
    leaves.inputs.push_back(term);
    return terms.variable(0);
  }
  if (is_leaf || depth > deepest_shape) {
    leaves.outputs.push_back(term);
    return wildcard;
  }
  TermList arguments;
  for (std::size_t i = 0; i < terms.arity(term); ++i)
    arguments.push_back(shape_at(terms, terms.argument(term, i), depth + 1, bound, leaves));
  return terms.make(terms.functor(term), arguments);
}

}  // namespace

Term shape_of(Terms& terms, Term atom, const TermList& bound, Leaves& leaves) {
  return shape_at(terms, atom, 0, bound, leaves);
}

Term call_of(Terms& terms, Term shape, Cells& inputs) {
  if (terms.is_variable(shape)) return std::exchange(inputs, inputs.subspan(1)).front();
  TermList arguments = terms.arguments(shape);
  for (Term& argument : arguments) argument = call_of(terms, argument, inputs);
  return terms.make(terms.functor(shape), arguments);
}

bool take_apart(const Terms& terms, Term term, Term shape, Leaves& leaves) {
  if (terms.functor(shape) == wildcard) {
    (shape == wildcard ? leaves.outputs : leaves.inputs).push_back(term);
    return true;
  }
  const bool is_open = terms.functor(term) == wildcard;
  if (!is_open && (terms.functor(term) != terms.functor(shape) || terms.arity(term) != terms.arity(shape)))
    return false;
  for (std::size_t i = 0; i < terms.arity(shape); ++i) {
    if (!take_apart(terms, is_open ? wildcard : terms.argument(term, i), terms.argument(shape, i), leaves))
      return false;
  }
  return true;
}

}  // namespace gdlz::kif
