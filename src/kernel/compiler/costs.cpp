#include "costs.hpp"

namespace gdlz::compiled {
namespace {

constexpr double nanosecond = 1e-9;

// A loop counts as several copies of its body.
std::size_t nodes_run_by(Expr formula) {
  constexpr std::size_t rounds = 4;
  const auto is_loop = [](Expr node) {
    return node->is(Kind::Some) || node->is(Kind::Fold) || node->is(Kind::Fixpoint);
  };
  std::size_t nodes = formula->size;
  for (Expr loop : collect(formula, is_loop)) nodes += rounds * loop->size;
  return nodes;
}

}  // namespace

double seconds_for_a_step(const Layout& layout, const Analysis& analysis, const Programs& programs) {
  constexpr double overhead = 20 * nanosecond;
  constexpr double for_a_node = 0.2 * nanosecond;
  constexpr double bytecode_factor = 10;
  std::size_t nodes = layout.state_width() + nodes_run_by(analysis.terminal);
  for (const std::vector<Legality>& legalities : analysis.legal) {
    for (const Legality& legality : legalities) nodes += nodes_run_by(legality.formula);
  }
  return overhead +
         static_cast<double>(nodes) * for_a_node * (programs.terminal.is_native() ? 1 : bytecode_factor);
}

double seconds_for_a_step(const circuit::Circuit& circuit, native::Processor processor) {
  constexpr double for_a_wire = 0.001 * nanosecond;
  constexpr std::size_t wires_for_a_fact = 10;
  constexpr double avx2_factor = 2.5;
  constexpr double interpreter_factor = 10;
  const double with_avx512 =
      for_a_wire * static_cast<double>(circuit.network.wires() + wires_for_a_fact * circuit.next.size());
  if (processor == native::Processor::Avx512) return with_avx512;
  return with_avx512 * (processor == native::Processor::Avx2 ? avx2_factor : interpreter_factor);
}

double seconds_to_guess_ranges(const Layout& layout, double step_on_words) {
  constexpr double sampled_steps = 3000;
  return layout.vars > 0 ? sampled_steps * step_on_words : 0;
}

double seconds_to_lower(std::uint64_t work) {
  constexpr double for_a_unit = 80 * nanosecond;
  return for_a_unit * static_cast<double>(work);
}

double seconds_to_compile(const circuit::Circuit& circuit) {
  constexpr double for_a_wire = 2000 * nanosecond;
  return for_a_wire * static_cast<double>(circuit.network.wires());
}

}  // namespace gdlz::compiled
