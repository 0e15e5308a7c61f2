#include "circuit_choice.hpp"

#include "engine.hpp"
#include "lowering/rule_circuit.hpp"

namespace gdlz::compiled {
namespace {

std::optional<Processor> processor_named_by(Backend backend) {
  switch (backend) {
    case Backend::Avx512Circuit: return Processor::Avx512;
    case Backend::Avx2Circuit: return Processor::Avx2;
    case Backend::InterpretedCircuit: return Processor::Interpreter;
    default: return {};
  }
}

// Expands on words until that has taken longer than a circuit takes to build. From then on it races the two
// now and then, and uses the winner. Both give the same successors, so only the time depends on the clock.
class RacingEngine final : public circuit::LaneEngine {
 public:
  RacingEngine(const Model& model, const CircuitChoice& choice, std::unique_ptr<Engine> words)
      : LaneEngine(model), choice_(choice), words_(std::move(words)) {}

  std::string name() const override { return words_->name(); }
  std::size_t lanes() const override {
    return circuit_ && (circuit_leads_ || is_race_due()) ? circuit_->lanes() : 1;
  }

  void expand(const RowList& states, Expansion& expansion) override {
    constexpr std::size_t few_states = 24;
    if (states.size() < few_states || (has_asked_ && !circuit_)) return words_->expand(states, expansion);
    if (!has_asked_) return warm_up(states, expansion);
    if (is_race_due()) return race(states, expansion);
    ++since_race_;
    (circuit_leads_ ? *circuit_ : *words_).expand(states, expansion);
  }

  void playouts(const RowList& starts, const PlayoutOptions& options, Random& random,
                std::span<Tally> tallies) override {
    words_->playouts(starts, options, random, tallies);
  }

  bool vouches_for_rewards(const RowList& states) override {
    return circuit_ && circuit_->vouches_for_rewards(states);
  }

 private:
  static double timed(Engine& engine, const RowList& states, Expansion& expansion) {
    const Stopwatch clock;
    engine.expand(states, expansion);
    return clock.seconds();
  }

  bool is_race_due() const { return since_race_ >= between_races_; }

  void warm_up(const RowList& states, Expansion& expansion) {
    constexpr double building_seconds = 0.04;
    // Evenly spaced successors come in runs, which no circuit lists as quickly.
    const double seconds = timed(*words_, states, expansion);
    std::uint64_t successors = 0;
    for (const Expansion::Run& run : expansion.runs)
      successors += std::min<std::uint64_t>(run.count, 1U << 16U);
    if (successors <= 2 * expansion.runs.size()) spent_ += seconds;
    if (spent_ < building_seconds) return;
    has_asked_ = true;
    if (const circuit::Circuit* circuit = choice_.circuit(); circuit != nullptr && circuit->keeps_order)
      circuit_ = choice_.lane_engine();
  }

  // Races grow rarer while their winner stays the same.
  void race(const RowList& states, Expansion& expansion) {
    constexpr std::size_t longest_pause = 1024;
    const double on_words = timed(*words_, states, expansion);
    const bool circuit_wins = timed(*circuit_, states, expansion) < on_words;
    const bool is_confirmed = std::exchange(circuit_leads_, circuit_wins) == circuit_wins;
    between_races_ = is_confirmed ? std::min(4 * between_races_ + 1, longest_pause) : 0;
    since_race_ = 0;
  }

  const CircuitChoice& choice_;
  std::unique_ptr<Engine> words_;
  std::unique_ptr<circuit::LaneEngine> circuit_;
  double spent_ = 0;
  bool has_asked_ = false;
  bool circuit_leads_ = false;
  std::size_t since_race_ = 0;
  std::size_t between_races_ = 0;
};

// From a few matches with a fixed seed.
double steps_in_a_match(const Model& model, Engine& engine) {
  constexpr std::uint64_t matches = 4;
  constexpr std::uint64_t longest = 500;
  RowList start;
  start.push_back(model.initial());
  Random random(0);
  Tally tally(model.agents());
  try {
    engine.playouts(start, {matches, longest}, random, {&tally, 1});
  } catch (const Error&) {
    return 0;
  } catch (const LimitReached&) {
    return 0;
  }
  return static_cast<double>(tally.steps) / matches;
}

}  // namespace

CircuitChoice::CircuitChoice(const Model& model, const Analysis& analysis, const Programs& programs,
                             Backend backend)
    : model_(model), analysis_(analysis), programs_(programs), backend_(backend) {
  const std::optional<Processor> named = processor_named_by(backend);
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
  if (backend_ == Backend::Exact) return nullptr;
  std::call_once(lowering_, [this] {
    try {
      circuit_ = lowering::circuit_of_rules(model_, analysis_, programs_);
    } catch (const LimitReached& limit) {
      refusal_ = limit.what();
    }
  });
  return circuit_ ? &*circuit_ : nullptr;
}

const circuit::CircuitCode* CircuitChoice::code() const {
  const circuit::Circuit* lowered = circuit();
  if (lowered == nullptr) return nullptr;
  std::call_once(coding_, [&] {
    code_.emplace(model_, *lowered, processor_named_by(backend_).value_or(best_processor()));
  });
  return code_ ? &*code_ : nullptr;
}

std::unique_ptr<circuit::LaneEngine> CircuitChoice::lane_engine() const {
  const circuit::CircuitCode* compiled = code();
  return compiled != nullptr ? compiled->engine(make_engine(model_, programs_)) : nullptr;
}

std::unique_ptr<Engine> CircuitChoice::engine() const {
  if (backend_ == Backend::Exact) return std::make_unique<Engine>(model_);
  if (processor_named_by(backend_)) return lane_engine();
  std::unique_ptr<Engine> words = make_engine(model_, programs_);
  if (backend_ == Backend::Bytecode) return words;
  return std::make_unique<RacingEngine>(model_, *this, std::move(words));
}

// This reads no clock, since the two engines make different matches of one seed.
std::unique_ptr<Engine> CircuitChoice::engine_for_matches(std::uint64_t matches) const {
  constexpr std::uint64_t few_matches = 256;
  constexpr double few_steps = 100'000;
  if (backend_ != Backend::Native || matches < few_matches) return nullptr;
  if (static_cast<double>(matches) * steps_in_a_match(model_, *make_engine(model_, programs_)) < few_steps)
    return nullptr;
  const circuit::Circuit* lowered = circuit();
  if (lowered == nullptr || lowered->fault == circuit::high) return nullptr;
  return lane_engine();
}

}  // namespace gdlz::compiled
