#pragma once

#include <set>
#include <string_view>

namespace gdlz {

// `if`, `count` and the letters of LTLf are not reserved, so a game may use them as names. These functions
// look at the bare tokens, to tell the parser which reading is meant.

// `if`, WX, or a run of the letters X, F and G.
bool may_start_an_operation(std::string_view word);
// Those of these words that the text declares or binds, or puts where no operand follows.
std::set<std::string_view> soft_words_as_names(std::string_view text);
// Whether the brackets with which the text starts hold binders and a colon, as those of `count(i in D: p)`
// do.
bool opens_a_fold(std::string_view text);

}  // namespace gdlz
