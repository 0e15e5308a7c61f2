#include "racing_engine.hpp"

namespace gdlz::compiled {
namespace {

class RacingEngine final : public circuit::LaneEngine {
 public:
  RacingEngine(const Model& model, const CircuitChoice& choice, std::unique_ptr<Engine> words)
      : LaneEngine(model), choice_(choice), words_(std::move(words)) {}

  std::string name() const override { return words_->name(); }
  std::size_t lanes() const override {
    return circuit_ && (circuit_leads_ || is_race_due()) ? circuit_->lanes() : 1;
  }

  void expand(const RowList& states, Expansion& expansion) override {
    expand_with(states, expansion, [&] { circuit_->expand(states, expansion); });
  }

  void expand_in_any_order(const RowList& states, Expansion& expansion) override {
    expand_with(states, expansion, [&] { circuit_->expand_in_any_order(states, expansion); });
  }

  void playouts(const RowList& starts, const PlayoutOptions& options, Random& random,
                std::span<Tally> tallies) override {
    words_->playouts(starts, options, random, tallies);
  }

  bool vouches_for_rewards(const RowList& states) override {
    return circuit_ && circuit_->vouches_for_rewards(states);
  }

 private:
  static double timed(const auto& work) {
    const Stopwatch clock;
    work();
    return clock.seconds();
  }

  void expand_with(const RowList& states, Expansion& expansion, const auto& on_circuit) {
    constexpr std::size_t few_states = 24;
    const auto on_words = [&] { words_->expand(states, expansion); };
    if (is_waiting_ && states.size() > 1) return wait_for_circuit(timed(on_words), expansion);
    if (!circuit_ || states.size() < few_states) return on_words();
    if (is_race_due()) return note_race(timed(on_circuit) < timed(on_words));
    ++since_race_;
    circuit_leads_ ? on_circuit() : on_words();
  }

  bool is_race_due() const { return since_race_ >= between_races_; }

  void wait_for_circuit(double seconds, const Expansion& expansion) {
    // Evenly spaced successors come in runs, which no circuit lists as quickly, so those count against it.
    std::uint64_t successors = 0;
    for (const Expansion::Run& run : expansion.runs)
      successors += std::min<std::uint64_t>(run.count, 1U << 16U);
    spent_ += successors <= 2 * expansion.runs.size() ? seconds : -seconds;
    if (spent_ >= next_try_) {
      circuit_ =
          choice_.engine_for_expansion(spent_, seconds / static_cast<double>(expansion.runs.size() + 1));
      next_try_ = 2 * spent_;
    }
    constexpr double most_seconds = 60;
    is_waiting_ = !circuit_ && spent_ > -10 * next_try_ && spent_ < most_seconds;
  }

  // Races grow rarer while their winner stays the same.
  void note_race(bool circuit_wins) {
    constexpr std::size_t longest_pause = 1024;
    const bool is_confirmed = std::exchange(circuit_leads_, circuit_wins) == circuit_wins;
    between_races_ = is_confirmed ? std::min(4 * between_races_ + 1, longest_pause) : 0;
    since_race_ = 0;
  }

  const CircuitChoice& choice_;
  std::unique_ptr<Engine> words_;
  std::unique_ptr<circuit::LaneEngine> circuit_;
  double spent_ = 0;  // seconds on words
  double next_try_ = 0.01;
  bool is_waiting_ = true;
  bool circuit_leads_ = false;
  std::size_t since_race_ = 0;
  std::size_t between_races_ = 0;
};

}  // namespace

std::unique_ptr<Engine> racing_engine(const Model& model, const CircuitChoice& choice,
                                      std::unique_ptr<Engine> words) {
  return std::make_unique<RacingEngine>(model, choice, std::move(words));
}

}  // namespace gdlz::compiled
