#include "circuit_choice.hpp"

#include <array>

#include "costs.hpp"
#include "engine.hpp"
#include "lowering/ranges.hpp"
#include "lowering/rule_circuit.hpp"
#include "racing_engine.hpp"

namespace gdlz::compiled {
namespace {

// A lowering that runs out of work starts again with more, if there is time for that.
constexpr std::array<std::uint64_t, 3> lowering_allowances{60'000, 400'000, 2'000'000};

std::optional<native::Processor> processor_named_by(Backend backend) {
  switch (backend) {
    case Backend::Avx512Circuit: return native::Processor::Avx512;
    case Backend::Avx2Circuit: return native::Processor::Avx2;
    case Backend::InterpretedCircuit: return native::Processor::Interpreter;
    default: return {};
  }
}

// With a fixed seed. Matches that meet an error count as none.
double steps_of(const Model& model, Engine& engine, const PlayoutOptions& matches) {
  RowList start;
  start.push_back(model.initial());
  Random random(0);
  Tally tally(model.agents());
  try {
    engine.playouts(start, matches, random, {&tally, 1});
  } catch (const Error&) {
    return 0;
  } catch (const LimitReached&) {
    return 0;
  }
  return static_cast<double>(tally.steps);
}

// The least of a few timings, which stop early if steps are slow.
double timed_step(const Model& model, Engine& engine) {
  constexpr std::uint64_t longest = 256;
  constexpr double long_enough = 0.001;
  double least = std::numeric_limits<double>::infinity();
  for (std::uint64_t length = 1; length <= longest; length *= 4) {
    const Stopwatch clock;
    const double steps = steps_of(model, engine, {1, length});
    least = std::min(least, clock.seconds() / std::max(1.0, steps));
    if (length > 1 && clock.seconds() > long_enough) break;
  }
  return least;
}

}  // namespace

CircuitChoice::CircuitChoice(const Model& model, const Analysis& analysis, const Programs& programs,
                             Backend backend)
    : model_(model),
      analysis_(analysis),
      programs_(programs),
      backend_(backend),
      processor_(processor_named_by(backend).value_or(native::best_processor())) {
  const std::optional<native::Processor> named = processor_named_by(backend);
  if (named && !is_available(*named)) {
    throw Error(
        {},
        "this processor lacks the instructions of that engine, or this system lets no native code be made",
        "leave out --engine");
  }
  if (named && circuit() == nullptr)
    throw Error({}, "this game has no circuit: " + refusal_, "leave out --engine");
}

const circuit::Circuit* CircuitChoice::circuit() const {
  return backend_ == Backend::Exact ? nullptr : lowered_within(std::numeric_limits<double>::infinity());
}

const circuit::Circuit* CircuitChoice::lowered_within(double seconds) const {
  const auto is_allowed = [&](std::size_t attempt) {
    return seconds_to_lower(lowering_allowances[attempt]) <= seconds;
  };
  const std::scoped_lock lock(mutex_);
  while (!circuit_ && attempts_ < lowering_allowances.size() && is_allowed(attempts_)) {
    try {
      if (!coding_) coding_ = lowering::guess_coding(model_, analysis_.effects);
      circuit_ =
          lowering::circuit_of_rules(model_, analysis_, programs_, *coding_, lowering_allowances[attempts_]);
    } catch (const LimitReached& limit) {
      refusal_ = limit.what();
    }
    attempts_ = coding_ ? attempts_ + 1 : lowering_allowances.size();
  }
  // What an earlier caller had time for does not change the answer.
  return circuit_ && is_allowed(attempts_ - 1) ? &*circuit_ : nullptr;
}

const circuit::Circuit* CircuitChoice::worth_building(double seconds, double step_on_words) const {
  if (seconds_to_guess_ranges(model_.layout(), step_on_words) > seconds) return nullptr;
  const circuit::Circuit* lowered = lowered_within(seconds);
  const bool repays = lowered != nullptr && lowered->fault != circuit::high &&
                      seconds_to_compile(*lowered) <= seconds &&
                      seconds_for_a_step(*lowered, processor_) < step_on_words;
  return repays ? lowered : nullptr;
}

std::unique_ptr<circuit::LaneEngine> CircuitChoice::engine_of(const circuit::Circuit& lowered) const {
  const std::scoped_lock lock(mutex_);
  if (!code_) code_.emplace(model_, lowered, processor_);
  return code_->engine(make_engine(model_, programs_));
}

std::unique_ptr<Engine> CircuitChoice::engine() const {
  if (backend_ == Backend::Exact) return std::make_unique<Engine>(model_);
  if (processor_named_by(backend_)) return engine_of(*circuit());
  std::unique_ptr<Engine> words = make_engine(model_, programs_);
  if (backend_ == Backend::Bytecode) return words;
  return racing_engine(model_, *this, std::move(words));
}

std::unique_ptr<circuit::LaneEngine> CircuitChoice::engine_for_expansion(double seconds,
                                                                         double step_on_words) const {
  const circuit::Circuit* lowered = worth_building(seconds, step_on_words);
  return lowered != nullptr ? engine_of(*lowered) : nullptr;
}

// For a number of matches this reads no clock, since the two engines make different matches of one seed.
std::unique_ptr<Engine> CircuitChoice::engine_for_matches(const circuit::Workload& workload) const {
  constexpr std::uint64_t few_matches = 256;
  if (backend_ != Backend::Native || workload.matches.value_or(few_matches) < few_matches) return nullptr;
  const std::unique_ptr<Engine> words = make_engine(model_, programs_);
  const double step = workload.matches ? seconds_for_a_step(model_.layout(), analysis_, programs_)
                                       : timed_step(model_, *words);
  constexpr PlayoutOptions sample{.count = 4, .max_steps = 500};
  const double seconds = workload.matches ? static_cast<double>(*workload.matches) / sample.count *
                                                steps_of(model_, *words, sample) * step
                                          : workload.seconds;
  const circuit::Circuit* lowered = worth_building(seconds / 2, step);
  return lowered != nullptr ? engine_of(*lowered) : nullptr;
}

}  // namespace gdlz::compiled
