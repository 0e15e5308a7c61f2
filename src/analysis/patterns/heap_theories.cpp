#include <fmt/format.h>

#include <deque>

#include "account.hpp"
#include "choices.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "theories.hpp"

namespace gdlz::patterns {

namespace {

// A heap game with a pattern, which games with the same arena share.
class Solved {
 public:
  Solved(HeapGame game, std::shared_ptr<const Pattern> pattern, const Model& model)
      : game_(std::move(game)), pattern_(std::move(pattern)), model_(model) {}

  const HeapGame& game() const { return game_; }
  const Pattern& pattern() const { return *pattern_; }
  Values position(View state) const { return on_tracks(game_.heaps, model_, state); }

  bool covers(View state, std::size_t phase) const {
    const Values heaps = position(state);
    return is_within(game_.heaps, heaps) &&
           pattern_->automata.accepts(pattern_->arena.phases[phase].domain, heaps);
  }
  bool is_lost(View state, std::size_t phase) const {
    return pattern_->automata.accepts(pattern_->lost[phase], position(state));
  }
  Integer grundy(View state) const {
    return pattern_->automata.solutions(pattern_->lost[0], position(state), 1).at(0).at(nim_heap());
  }

  // With a Grundy pattern, those that leave this value.
  void add_winning_moves(View state, std::size_t phase, const std::optional<Integer>& value, std::size_t most,
                         std::vector<Action>& actions) {
    Values heaps = position(state);
    if (value) heaps[nim_heap()] = *value;
    for (std::size_t i = 0; const HeapGame::Step& step : game_.phases[phase].steps) {
      auto choices = choices_.find({phase, i++});
      if (choices == choices_.end())
        choices = choices_
                      .try_emplace({phase, i - 1}, game_, step.rule, model_.formulas(), pattern_->automata,
                                   good_after(*pattern_, step.to, step.keeps_turn))
                      .first;
      choices->second.add(heaps, most, actions);
    }
  }

 private:
  Track nim_heap() const { return static_cast<Track>(game_.heaps.size()); }

  HeapGame game_;
  std::shared_ptr<const Pattern> pattern_;
  const Model& model_;
  std::map<std::pair<std::size_t, std::size_t>, Choices> choices_;  // by phase and step
};

// Once it is proved, a pattern is used without a limit of time.
std::shared_ptr<const Pattern> kept(Pattern pattern) {
  pattern.automata.set_budget({.interrupted = pattern.automata.budget().interrupted});
  return std::make_shared<Pattern>(std::move(pattern));
}

void describe(Theory& theory, const std::string& subject, const Pattern& pattern,
              const Signature& signature) {
  theory.account.push_back(fmt::format("{}: {}.", subject, how_found(pattern)));
  if (const std::optional<std::string> words = in_words(pattern, signature)) theory.account.push_back(*words);
  theory.searched += pattern.searched;
}

class WholeTheory final : public Theory {
 public:
  WholeTheory(const std::shared_ptr<const Pattern>& pattern, const Model& model,
              std::optional<Impartial> impartial)
      : model_(model), whole_(pattern->game, pattern, model), impartial_(std::move(impartial)) {
    method = "pattern";
    describe(*this, "The lost positions", *pattern, model.signature());
  }

  void add_grundy(const std::shared_ptr<const Pattern>& pattern) {
    describe(*this, "The Grundy values", *pattern, model_.signature());
    values_.emplace(pattern->game, pattern, model_);
  }

  bool covers(View state) override { return phase_of(state) && whole_.covers(state, *phase_of(state)); }
  Agent mover(View state) override {
    return impartial_ ? impartial_->mover_in(model_, state).value()
                      : whole_.game().phases[phase_of(state).value()].mover;
  }
  Agent winner(View state) override {
    return whole_.is_lost(state, phase_of(state).value()) ? 1 - mover(state) : mover(state);
  }
  std::optional<Integer> grundy(View state) override {
    if (impartial_ && whole_.is_lost(state, 0)) return 0;
    return values_ && values_->covers(state, 0) ? std::optional(values_->grundy(state)) : std::nullopt;
  }
  std::vector<Action> winning_moves(View state, std::size_t most) override {
    std::vector<Action> actions;
    whole_.add_winning_moves(state, phase_of(state).value(), {}, most, actions);
    return actions;
  }
  std::string dot() const override { return dot_of(whole_.pattern(), model_.signature()); }

 private:
  std::optional<std::size_t> phase_of(View state) const {
    if (impartial_ && !impartial_->mover_in(model_, state)) return {};
    const std::vector<HeapGame::Phase>& phases = whole_.game().phases;
    const auto found = std::ranges::find_if(
        phases, [&](const HeapGame::Phase& phase) { return holds_in(phase.fixed, model_, state); });
    return found != phases.end() ? std::optional<std::size_t>(found - phases.begin()) : std::nullopt;
  }

  const Model& model_;
  Solved whole_;
  std::optional<Impartial> impartial_;
  std::optional<Solved> values_;
};

class SumTheory final : public Theory {
 public:
  SumTheory(Modeller& modeller, const std::vector<Pattern>& parts, Impartial impartial, const Budget& budget)
      : model_(modeller.model()), impartial_(std::move(impartial)) {
    constexpr std::size_t most_described = 3;
    method = "sum";
    account.push_back(fmt::format(
        "The game is a sum of {}, so it is lost exactly when the xor of their Grundy values is 0.",
        counted(parts.size(), "part")));
    std::vector<std::pair<const Arena*, std::shared_ptr<const Pattern>>> known;
    for (const Pattern& part : parts) {
      auto same = std::ranges::find_if(known, [&](const auto& entry) { return *entry.first == part.arena; });
      if (same == known.end()) {
        same = known.emplace(same, &part.arena, kept(find_pattern({part}, modeller, true, budget)));
        const auto alike = static_cast<std::size_t>(std::ranges::count(parts, part.arena, &Pattern::arena));
        const std::string name = print(model_.signature(), part.game.heaps[0].variable);
        if (known.size() <= most_described)
          describe(*this,
                   fmt::format("The part with {}{}", name,
                               alike > 1 ? fmt::format(", and {} like it", alike - 1) : ""),
                   *same->second, model_.signature());
      }
      parts_.emplace_back(part.game, same->second, model_);
    }
  }

  bool covers(View state) override {
    return impartial_.mover_in(model_, state) &&
           std::ranges::all_of(parts_, [&](const Solved& part) { return part.covers(state, 0); });
  }
  Agent mover(View state) override { return impartial_.mover_in(model_, state).value(); }
  Agent winner(View state) override { return grundy(state) == Integer() ? 1 - mover(state) : mover(state); }
  std::optional<Integer> grundy(View state) override {
    Integer total;
    for (const Solved& part : parts_) total = total ^ part.grundy(state);
    return total;
  }
  std::vector<Action> winning_moves(View state, std::size_t most) override {
    const Integer total = grundy(state).value();
    std::vector<Action> actions;
    for (Solved& part : parts_) {
      if (actions.size() < most) part.add_winning_moves(state, 0, part.grundy(state) ^ total, most, actions);
    }
    return actions;
  }
  std::string dot() const override { return dot_of(parts_[0].pattern(), model_.signature()); }

 private:
  const Model& model_;
  Impartial impartial_;
  std::deque<Solved> parts_;
};

}  // namespace

std::unique_ptr<Theory> theory_of_whole(Modeller& modeller, const RuleSet& rules, const Budget& budget) {
  const std::shared_ptr<const Pattern> pattern = kept(find_pattern_of_whole(modeller, budget));
  auto theory = std::make_unique<WholeTheory>(pattern, modeller.model(), std::nullopt);
  std::vector<Assignment> turns;
  theory->wins_only_at_end = true;
  for (const HeapGame::Phase& phase : pattern->game.phases) {
    if (!phase.terminal->is(Kind::False)) turns.push_back(phase.fixed);
    for (Expr wins : {phase.mover_wins, phase.other_wins})
      theory->wins_only_at_end =
          theory->wins_only_at_end && (wins->is(Kind::False) || wins == phase.terminal);
  }
  theory->prizes = prizes_of(modeller.reader(), rules, turns);
  return theory;
}

std::unique_ptr<Theory> theory_of_sum(Modeller& modeller, bool with_grundy, const RuleSet& rules,
                                      const Budget& budget) {
  constexpr double seconds_for_grundy = 0.4;
  std::optional<Impartial> impartial;
  const Casting cast = [&](const std::vector<Heap>& heaps) {
    Relaxation relaxation = modeller.relaxation_for(heaps);
    impartial = as_impartial(modeller.reader(), modeller.model(), modeller.start(), relaxation);
    std::vector<HeapGame> parts = impartial && impartial->last_mover_wins
                                      ? modeller.as_parts(heaps, *impartial)
                                      : std::vector<HeapGame>();
    if (parts.empty()) throw NoPattern("the game is not impartial");
    return parts;
  };
  const std::vector<Pattern> parts =
      with_proved_bounds(modeller, modeller.guess_heaps(small_heap), cast, budget);
  const Impartial game = impartial.value();
  std::unique_ptr<Theory> theory;
  if (parts.size() > 1) {
    // Where a part's Grundy values have no pattern, the whole may still have one.
    theory = std::make_unique<SumTheory>(modeller, parts, game, share_of(budget, 0.5));
  } else {
    const std::vector<Pattern> forms = forms_of(modeller, cast, budget);
    auto whole = std::make_unique<WholeTheory>(kept(find_pattern(forms, modeller, false, budget)),
                                               modeller.model(), game);
    const Budget brief = limited_to(budget, seconds_for_grundy);
    try {
      if (with_grundy && !whole->grundy(modeller.start()))
        whole->add_grundy(kept(find_pattern(forms, modeller, true, brief)));
    } catch (const std::runtime_error&) {
      whole->account.emplace_back("No pattern of the Grundy values was found.");
    }
    theory = std::move(whole);
  }
  theory->prizes = prizes_of(modeller.reader(), rules, game.markers);
  theory->wins_only_at_end = game.wins_only_at_end;
  return theory;
}

}  // namespace gdlz::patterns
