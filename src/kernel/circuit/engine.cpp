#include "expander.hpp"
#include "gdlz/kernel/circuit/lane_engine.hpp"
#include "matches.hpp"
#include "plans.hpp"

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

class CircuitEngine : public LaneEngine {
 public:
  CircuitEngine(const Model& model, const Circuit& circuit, Plans& plans, std::unique_ptr<Engine> exact)
      : LaneEngine(model), circuit_(circuit), plans_(plans), model_(model), exact_(std::move(exact)) {}

  void expand(const RowList& states, Expansion& expansion) override {
    circuit_.keeps_order ? expand_in_any_order(states, expansion) : exact_->expand(states, expansion);
  }

  void expand_in_any_order(const RowList& states, Expansion& expansion) override {
    if (!expand_in_lanes(states, expansion)) exact_->expand(states, expansion);
  }

  void playouts(const RowList& starts, const PlayoutOptions& options, Random& random,
                std::span<Tally> tallies) override {
    Random again = random;
    try {
      run(starts, options, random, tallies, nullptr);
    } catch (const Error&) {
      // The same matches again, this time with the way to the error.
      for (std::size_t i = 0; i < starts.size(); ++i) {
        if (starts[i] == View(model_.initial())) trace(starts, options, again);
      }
      throw;
    }
  }

  std::vector<LaneRecord> trace(const RowList& starts, const PlayoutOptions& options, Random& random) {
    std::vector<LaneRecord> matches;
    std::vector<Tally> tallies(starts.size(), Tally(model_.agents()));
    run(starts, options, random, tallies, &matches);
    return matches;
  }

 protected:
  const Circuit& circuit_;
  Plans& plans_;

 private:
  virtual bool expand_in_lanes(const RowList& states, Expansion& expansion) = 0;
  virtual void play(const MatchJob& job) = 0;

  void run(const RowList& starts, const PlayoutOptions& options, Random& random, std::span<Tally> tallies,
           std::vector<LaneRecord>* record) {
    const auto finish = [&](const Stray& stray) {
      if (record != nullptr) {
        finish_recorded_stray(model_, circuit_, stray, options, random, record->back());
      } else {
        finish_stray(model_, circuit_, *exact_, stray, options, random, tallies[stray.start]);
      }
    };
    facts_.truncate(0);
    turns_.clear();
    for (std::size_t start = 0; start < starts.size(); ++start) {
      const std::optional<Row> facts = circuit_.coding.encode(starts[start]);
      facts_.push_back(facts ? View(*facts) : View());
      // A state that fits no turn of the plan cannot be reached from the initial one, and has no code.
      turns_.push_back(facts ? plans_.for_matches().turn_of(*facts) : std::nullopt);
      for (std::uint64_t match = 0; match < options.count && !turns_.back(); ++match) {
        if (record != nullptr) record->emplace_back().states.push_back(starts[start]);
        finish({start, 0, starts[start].copy(), {}});
      }
    }
    play({facts_, turns_, options, random, tallies, finish, record});
  }

  const Model& model_;
  std::unique_ptr<Engine> exact_;
  RowList facts_;
  std::vector<std::optional<std::size_t>> turns_;
};

template <class Target>
class EngineFor final : public CircuitEngine {
  using Lanes = typename Target::Lanes;

 public:
  EngineFor(const Model& model, const Circuit& circuit, Plans& plans, std::unique_ptr<Engine> exact)
      : CircuitEngine(model, circuit, plans, std::move(exact)) {}

  std::string name() const override { return Target::name; }
  std::size_t lanes() const override { return Planes<Lanes>::lanes; }
  bool vouches_for_rewards(const RowList& states) override {
    bool vouches = false;
    Expander<Lanes>& ready = expander();
    Target::run([&] { vouches = ready.all_have_one_goal(states); });
    return vouches;
  }

 private:
  bool expand_in_lanes(const RowList& states, Expansion& expansion) override {
    bool is_done = false;
    Expander<Lanes>& ready = expander();
    Target::run([&] { is_done = ready.expand(states, expansion); });
    return is_done;
  }
  void play(const MatchJob& job) override {
    if (!matches_) matches_.emplace(circuit_, plans_.for_matches());
    Target::run([&] { matches_->play(job); });
  }
  Expander<Lanes>& expander() {
    return expander_ ? *expander_ : expander_.emplace(circuit_, plans_.for_expansion());
  }

  std::optional<Expander<Lanes>> expander_;
  std::optional<Matches<Lanes>> matches_;
};

std::unique_ptr<CircuitEngine> engine_for(const Model& model, const Circuit& circuit, Plans& plans,
                                          std::unique_ptr<Engine> exact) {
  if (plans.processor() == Processor::Avx512)
    return std::make_unique<EngineFor<WithAvx512>>(model, circuit, plans, std::move(exact));
  if (plans.processor() == Processor::Avx2)
    return std::make_unique<EngineFor<WithAvx2>>(model, circuit, plans, std::move(exact));
  return std::make_unique<EngineFor<Portable>>(model, circuit, plans, std::move(exact));
}

}  // namespace

CircuitCode::CircuitCode(const Model& model, const Circuit& circuit, Processor processor)
    : model_(model), circuit_(circuit), plans_(std::make_unique<Plans>(circuit, processor)) {}

CircuitCode::~CircuitCode() = default;

std::unique_ptr<LaneEngine> CircuitCode::engine(std::unique_ptr<Engine> exact) const {
  return engine_for(model_, circuit_, *plans_, std::move(exact));
}

std::vector<LaneRecord> CircuitCode::trace(const RowList& starts, const PlayoutOptions& options,
                                           Random& random) const {
  return engine_for(model_, circuit_, *plans_, std::make_unique<Engine>(model_))
      ->trace(starts, options, random);
}

}  // namespace gdlz::circuit
