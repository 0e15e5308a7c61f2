#include "engine.hpp"

#include "expander.hpp"
#include "gdlz/kernel/model/path.hpp"
#include "matches.hpp"

namespace gdlz::circuit {
namespace {

struct Portable : native::ForAnyProcessor {
  using Lanes = Lanes512;
  static constexpr const char* name = "circuit, interpreter";
};
struct WithAvx2 : native::ForAvx2 {
  using Lanes = Lanes256;
  static constexpr const char* name = "circuit, AVX2";
};
struct WithAvx512 : native::ForAvx512 {
  using Lanes = Lanes512;
  static constexpr const char* name = "circuit, AVX-512";
};

class CircuitEngine : public Engine {
 public:
  CircuitEngine(const Model& model, const Plan& plan) : Engine(model), model_(model), plan_(plan) {}

  void playouts(const RowList& starts, const PlayoutOptions& options, Random& random,
                std::span<Tally> tallies) override {
    for (std::size_t i = 0; i < starts.size(); ++i) {
      // A state that fits no turn of the plan cannot be reached from the initial one, and has no code.
      if (!plan_.turn_of(starts[i])) return Engine::playouts(starts, options, random, tallies);
    }
    Random again = random;
    if (!play({starts, options, random, tallies})) trace(starts, options, again);
  }

  // Throws the first fault that a match meets, with the way there.
  std::vector<LaneRecord> trace(const RowList& starts, const PlayoutOptions& options, Random& random) {
    std::vector<LaneRecord> matches;
    std::vector<Tally> tallies(starts.size(), Tally(model_.agents()));
    if (play({starts, {options.count, options.max_steps}, random, tallies, &matches})) return matches;
    const Path path = path_through(matches.back().states);
    try {
      for (Agent agent = 0; agent < model_.agents(); ++agent) {
        if (path.complete()) model_.reward(path.last_state(), agent);
        if (!path.complete() && model_.legal_actions(path.last_state(), agent).empty())
          throw no_legal_action(model_, path.last_state(), agent);
      }
    } catch (const Error& error) {
      throw path.locate(error);
    }
    throw std::logic_error("a lane met a fault that its state does not have");
  }

 private:
  virtual bool play(const MatchJob& job) = 0;

  Path path_through(const RowList& states) {
    Expansion expansion;
    expand(states, expansion);
    Path path(model_, states[0]);
    for (std::size_t stage = 0; stage + 1 < states.size(); ++stage) {
      const auto runs = expansion.runs_of(stage);
      const auto run = std::ranges::find_if(
          runs, [&](const Expansion::Run& one) { return expansion.rows[one.row] == states[stage + 1]; });
      path.append(model_.move_number(states[stage], run - runs.begin()), states[stage + 1]);
    }
    return path;
  }

  const Model& model_;
  const Plan& plan_;
};

template <class Target>
class EngineFor final : public CircuitEngine {
 public:
  EngineFor(const Model& model, const Circuit& circuit, const Plan& plan)
      : CircuitEngine(model, plan), expander_(circuit, plan), matches_(plan) {}

  std::string name() const override { return Target::name; }
  std::size_t lanes() const override { return Planes<typename Target::Lanes>::lanes; }
  void expand(const RowList& states, Expansion& expansion) override {
    Target::run([&] { expander_.expand(states, expansion); });
  }

 private:
  bool play(const MatchJob& job) override {
    bool is_sound = false;
    Target::run([&] { is_sound = matches_.play(job); });
    return is_sound;
  }

  Expander<typename Target::Lanes> expander_;
  Matches<typename Target::Lanes> matches_;
};

std::unique_ptr<CircuitEngine> engine_for(const Model& model, const Circuit& circuit, const Plan& plan) {
  if (plan.processor == Processor::Avx512)
    return std::make_unique<EngineFor<WithAvx512>>(model, circuit, plan);
  if (plan.processor == Processor::Avx2) return std::make_unique<EngineFor<WithAvx2>>(model, circuit, plan);

  return std::make_unique<EngineFor<Portable>>(model, circuit, plan);
}

}  // namespace

std::unique_ptr<Engine> make_engine(const Model& model, const Circuit& circuit, const Plan& plan) {
  return engine_for(model, circuit, plan);
}

std::vector<LaneRecord> trace_matches(const Model& model, const Circuit& circuit, const Plan& plan,
                                      const RowList& starts, const PlayoutOptions& options, Random& random) {
  return engine_for(model, circuit, plan)->trace(starts, options, random);
}

}  // namespace gdlz::circuit
