#pragma once

#include "terms.hpp"

namespace gdlz::kif {

// A relation of Epilog's that is calculated. Its atoms have its inputs and then, unless it is a test, a
// result.
struct Builtin {
  std::size_t least_inputs;
  std::size_t most_inputs;
  bool is_test;
  // For ground inputs. A test that holds has one result, of any value.
  std::function<TermList(Terms&, const TermList& inputs)> results;

  bool takes(std::size_t inputs) const { return inputs >= least_inputs && inputs <= most_inputs; }
};

// Null if there is none.
const Builtin* find_builtin(std::string_view name);

Term number_term(Terms& terms, double number);
Term list_term(Terms& terms, const TermList& items);
// As people would: 9 before 10, and numbers before names.
bool comes_before(const Terms& terms, Term a, Term b);

}  // namespace gdlz::kif
