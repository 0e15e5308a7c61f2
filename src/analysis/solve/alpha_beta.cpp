#include "gdlz/analysis/solve/alpha_beta.hpp"

#include "duel/prover.hpp"
#include "turn_moves.hpp"

namespace gdlz {

namespace {

using duel::Inquiry;
using duel::Score;

// What the position after a move must be worth, if the move is to keep a score for its mover.
class Demand {
 public:
  static Demand for_lead(Agent mover, Score lead) {
    return {mover, duel::at_least(mover == 0 ? lead : -lead)};
  }
  static Demand for_score(Agent mover, Score score) {
    const Score own = mover == 0 ? score : -score;
    return {mover, own == 0 ? duel::at_least(0) : duel::later(own)};
  }

  Score threshold() const { return mover_ == 0 ? own_ : duel::opposite(own_); }
  bool is_met(const Inquiry& decided) const { return (decided.bounds.lower >= threshold()) == (mover_ == 0); }

 private:
  Demand(Agent mover, Score own) : mover_(mover), own_(own) {}

  Agent mover_;
  Score own_;
};

}  // namespace

struct AlphaBeta::Parts {
  Keepers keepers(const Path& path, const TurnMoves& turn, const Demand& demand, std::uint64_t extra) {
    std::vector<Inquiry> inquiries;
    for (const Move& move : turn.moves) inquiries.push_back({followed_by(path, move)});
    return find_keepers(
        inquiries.size(), extra, [&] { return prover.work(); },
        [&](std::size_t number, std::uint64_t effort) {
          return prover.try_to_decide(inquiries[number], demand.threshold(), effort)
                     ? std::optional(demand.is_met(inquiries[number]))
                     : std::nullopt;
        });
  }

  // The first in the order of actions, so that no line depends on the threads. It avoids a known state if it
  // can.
  const Move& first_keeper(const Path& path, const TurnMoves& turn, const Demand& demand,
                           const RowSet& known) {
    std::vector<const Move*> moves;
    for (const Move& move : turn.moves) moves.push_back(&move);
    const Path from(path.model(), path.last_state());
    std::ranges::stable_partition(
        moves, [&](const Move* move) { return !known.find(followed_by(from, *move).last_state()); });
    for (const Move* move : std::span(moves).first(moves.size() - 1)) {
      Inquiry inquiry{followed_by(path, *move)};
      prover.decide(inquiry, demand.threshold());
      if (demand.is_met(inquiry)) return *move;
    }
    return *moves.back();
  }

  duel::Prover prover;
};

AlphaBeta::AlphaBeta(const Path& start, const SearchOptions& options, const AlphaBetaOptions& own)
    : parts_(new Parts{{start, options, own}}) {}

AlphaBeta::~AlphaBeta() = default;

void AlphaBeta::set_budget(const Budget& budget) { parts_->prover.set_budget(budget); }
void AlphaBeta::set_impatient(bool is_impatient) { parts_->prover.set_impatient(is_impatient); }
std::size_t AlphaBeta::symmetries() const { return parts_->prover.symmetries(); }

Answer AlphaBeta::answer(const Path& path) {
  constexpr std::uint64_t least_extra = 20'000'000;
  constexpr std::uint64_t times_the_value = 4;
  const Model& model = path.model();
  duel::Prover& prover = parts_->prover;
  Answer answer{.best = std::vector<ActionSet>(model.agents()), .method = "alpha-beta", .states = 1};
  if (path.complete()) {
    answer.winners = model.winners(path.last_state());
    answer.values = model.rewards(path.last_state());
    return answer;
  }
  Inquiry inquiry{path};
  const Score lead = prover.lead(inquiry);
  const duel::Outcome outcome = prover.outcomes().outcome_of(lead);
  const TurnMoves turn(path);
  const Keepers best = parts_->keepers(path, turn, Demand::for_lead(turn.mover, lead),
                                       least_extra + times_the_value * prover.work());
  answer.winners = outcome.winners;
  answer.values = outcome.rewards;
  answer.best = turn.actions_in(best.numbers);
  answer.has_all_best = best.are_all;
  answer.states = prover.expanded();
  return answer;
}

Path AlphaBeta::line(Path path) {
  constexpr std::size_t longest_draw = 10'000;
  if (path.complete()) return path;
  Inquiry inquiry{path};
  RowSet known;
  for (Score score = parts_->prover.score(inquiry); !path.complete() && !known.find(path.last_state());
       score += duel::sign_of(score)) {
    if (known.insert(path.last_state()) == longest_draw) throw Unsuited("play goes on for too long");
    const TurnMoves turn(path);
    path.play(parts_->first_keeper(path, turn, Demand::for_score(turn.mover, score), known));
  }
  return path;
}

AlphaBeta::Advice AlphaBeta::advice(const Path& path) {
  duel::Prover& prover = parts_->prover;
  Inquiry inquiry{path};
  const Score lead = prover.lead(inquiry);
  const TurnMoves turn(path);
  const auto move_for = [&](Score score) {
    return turn.moves[parts_->keepers(path, turn, Demand::for_score(turn.mover, score), 0).numbers.at(0)];
  };
  // A bound that has been proved is a plan with an end, so that play by it never goes round in circles.
  Advice advice{move_for(turn.mover == 0 ? inquiry.bounds.lower : inquiry.bounds.upper),
                prover.outcomes().outcome_of(lead).rewards};
  try {
    if (lead != 0) advice.move = move_for(prover.score(inquiry));
  } catch (const LimitReached&) {
    const duel::Bounds widest = prover.outcomes().widest();
    if (lead == duel::lead_of(turn.mover == 0 ? widest.lower : widest.upper)) throw;
  }
  return advice;
}

}  // namespace gdlz
