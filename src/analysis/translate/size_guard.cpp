#include "size_guard.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/base/tokens.hpp"

namespace gdlz {
namespace {

Error too_large(const std::string& what) {
  return {{},
          "the translation is too large: " + what,
          "use a smaller game (--set), narrower bounds, or one short path"};
}

}  // namespace

void SizeGuard::spend(std::size_t steps) {
  spent_ += steps;
  require_room(0);
  budget_.check_time();
}

void SizeGuard::require_room(const Integer& steps) const {
  if (steps + std::max(spent_, formulas_.size() - nodes_before_) > limits::translation_nodes) {
    throw too_large(fmt::format("it has more than {} formula nodes", limits::translation_nodes));
  }
}

void SizeGuard::require_loadable(std::string_view text) {
  if (past_token_limit(text))
    throw too_large(fmt::format("its text has more than {} tokens", limits::tokens));
}

void SizeGuard::require_readable(Expr formula) {
  written_ += formula->size;
  if (written_ > limits::formula_nodes)
    throw too_large(fmt::format("its text has more than {} formula nodes", limits::formula_nodes));
  if (formula->depth > limits::brackets)
    throw too_large(fmt::format("it is nested more than {} deep", limits::brackets));
}

void SizeGuard::require_readable_alone(Expr rule) {
  if (rule->size > limits::formula_nodes)
    throw too_large(fmt::format("one rule has more than {} formula nodes", limits::formula_nodes));
}

void SizeGuard::spend_on_counting(std::size_t cases) {
  counted_ += cases;
  if (counted_ > limits::counted_cases)
    throw too_large(fmt::format("it has more than {} cases to count", limits::counted_cases));
}

}  // namespace gdlz
