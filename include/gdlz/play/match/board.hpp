#pragma once

#include <set>

#include "gdlz/kernel/model/model.hpp"

namespace gdlz {

struct Board {
  Word first = 1;  // the number of the first row, and of the first column
  Word last_row = 0;
  Word last_column = 0;
  std::map<std::pair<Word, Word>, std::vector<std::string>> contents;  // by row and column
};

// The true propositions of a state, as people would lay them out.
struct Tableau {
  std::map<std::string, Board> boards;   // by name
  std::vector<std::size_t> other_props;  // those that lie on no board
};

Tableau lay_out(const Model& model, View state);

// The variables that behave as heaps do in random matches: none is ever negative, and the sum of its family
// falls and never rises.
std::set<std::size_t> heaps_of(const Model& model);

}  // namespace gdlz
