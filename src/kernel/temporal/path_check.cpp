#include "gdlz/kernel/temporal/path_check.hpp"

#include <fmt/format.h>

namespace gdlz {
namespace {

// The words of a state that decide a formula. Nothing if more than those do.
std::optional<std::vector<std::size_t>> words_read_by(Expr formula, const Layout& layout) {
  if (formula->has(uses::path | uses::head | uses::strategy | uses::fault)) return {};
  std::vector<std::size_t> words;
  for (Expr leaf :
       collect(formula, [](Expr node) { return node->has(uses::state) && node->operands.empty(); })) {
    if (leaf->is(Kind::Initial)) return {};
    words.push_back(leaf->is(Kind::Prop) ? leaf->symbol / word_bits : layout.prop_words + leaf->symbol);
  }
  return words;
}

// Evaluates only what the formula's value depends on, from left to right.
Column on_demand(const Path& path, Expr formula, Window window, const StrategyOracle& oracle) {
  Evaluator evaluator(path, oracle);
  Column holds(window.size);
  for (std::size_t i = 0; i < window.size; ++i) {
    try {
      holds[i] = evaluator.truth(formula, window.first + i);
    } catch (const Error& error) {
      throw error.with_note({}, fmt::format("this was met in checking stage {}", window.first + i));
    }
  }
  return holds;
}

}  // namespace

// A model with rules compiles a whole formula about one step. A fault must stay behind its guards.
bool PathRecording::reads_whole(Expr formula) const {
  return !formula->has(uses::temporal) &&
         (path_.model().rules() != nullptr || formula->has(uses::fault | uses::strategy));
}

Expr PathRecording::closed(Expr expression, const Bindings& bindings) {
  Substitution values;
  for (Expr index : expression->free) values[index] = bindings[index];
  return simplifier_.substitute(expression, std::move(values));
}

Truths PathRecording::read(Expr formula, const Bindings& bindings, Window window) {
  const Model& model = path_.model();
  Expr instance = closed(formula, bindings);
  if (instance->has(uses::temporal))
    return Truths::everywhere_known(on_demand(path_, instance, window, oracle_));

  // One of many instances is not worth compiling.
  const Predicate holds =
      formula->free.empty() ? predicate_of(model, instance, oracle_) : model.Model::predicate(instance);
  const std::optional<std::vector<std::size_t>> words = words_read_by(instance, model.layout());
  const auto is_as_before = [&, width = model.layout().state_width()](std::size_t stage) {
    const View before = path_.state(stage - 1);
    const View now = path_.state(stage);
    return before.size() == width && now.size() == width &&
           std::ranges::all_of(*words,
                               [&](std::size_t word) { return word < width && before[word] == now[word]; });
  };
  Column column(window.size);
  for (std::size_t i = 0, stage = window.first; i < window.size; ++i, ++stage)
    column[i] = i > 0 && words && is_as_before(stage) ? bool(column[i - 1]) : holds(path_.step(stage));
  return Truths::everywhere_known(std::move(column));
}

Stages check_path(const Path& path, Expr formula, const StrategyOracle& oracle) {
  Expr simplified = Simplifier(path.model().formulas()).simplify(formula);
  const Window whole{0, path.length() + 1};
  PathRecording recording(path, oracle);
  const Budget unlimited;
  try {
    return Columns(recording, whole, unlimited).of(simplified).holds;
  } catch (const Error&) {
    // A guard may keep the formula from ever needing the part that failed.
    return on_demand(path, simplified, whole, oracle);
  }
}

std::optional<std::size_t> first_false(const Stages& stages) {
  const std::size_t stage = (~stages).find_first();
  return stage != Stages::npos ? std::optional(stage) : std::nullopt;
}

Predicate predicate_of(const Model& model, Expr simplified, const StrategyOracle& oracle) {
  if (!simplified->has(uses::strategy)) return model.predicate(simplified);
  return [&model, simplified, oracle](const Step& step) {
    Evaluator evaluator(model, step);
    evaluator.set_oracle(oracle);
    return evaluator.truth(simplified);
  };
}

}  // namespace gdlz
