#include "prover.hpp"

#include "gdlz/analysis/search/space.hpp"

namespace gdlz::duel {

namespace {

constexpr std::uint64_t patience = 20'000'000;
constexpr Score furthest_horizon = 1000;

// The fault, with the moves that lead to it.
Error located(const RuleFault& fault, Path path, std::vector<State> trail) {
  if (trail.empty() || trail.back() != fault.state) trail.push_back(fault.state);
  const Space space(path);
  const std::unique_ptr<Engine> engine = space.engine();
  for (std::size_t stage = 1; stage < trail.size(); ++stage)
    space.extend(path, trail[stage - 1], trail[stage], *engine);
  return path.locate(fault.error);
}

}  // namespace

Prover::Prover(const Path& start, const SearchOptions& options, const AlphaBetaOptions& own)
    : options_(options), own_(own), outcomes_(start.model()) {
  const Model& model = start.model();
  if (model.agents() > 2 || !model.signature().chance.empty())
    throw Unsuited("it is for one agent or two, without chance");
  if (!model.is_concurrent()) options_.threads = 1;
  try {
    set_up(start, true);
  } catch (const CircuitFault&) {
    set_up(start, false);
  }
}

// At a limit, the prover stays as it was.
void Prover::set_up(const Path& start, bool with_circuit) {
  std::unique_ptr<Board> board =
      with_circuit ? circuit_board(start.model(), outcomes_, own_, options_.budget) : nullptr;
  const bool has_circuit = board != nullptr;
  if (!has_circuit) board = plain_board(start.model(), start.last_state(), outcomes_);
  Ordering ordering(board->width);
  try {
    ordering = learn_from_playouts(*board, start.last_state(), options_.budget);
  } catch (const RuleFault& fault) {
    throw located(fault, start, fault.trail);
  }
  outcomes_.settle();
  auto common = std::make_unique<Common>(
      board->width, std::min(own_.table_bytes, options_.budget.max_bytes / 2), outcomes_);
  common->budget = options_.budget;
  if (common_) {
    common->work = work();
    common->expanded = expanded();
  }
  std::deque<Searcher> searchers;
  searchers.emplace_back(*board, *common, std::move(ordering));
  searchers_ = std::move(searchers);
  common_ = std::move(common);
  board_ = std::move(board);
  has_circuit_ = has_circuit;
}

void Prover::set_budget(const Budget& budget) {
  options_.budget = common_->budget = budget;
  common_->expanded = 0;
}

// A thread's search starts again when the table has grown or others join. The table takes it back to where it
// was.
std::optional<Score> Prover::search(const Path& path, Score threshold, std::uint64_t effort) {
  const std::uint64_t first = work();
  std::optional<Score> bound;
  std::mutex mutex;
  common_->caller = std::this_thread::get_id();
  while (!bound && work() - first < effort) {
    if (is_impatient_ && work() >= patience &&
        (common_->has_repeated || !has_circuit_ || path.model().agents() == 1))
      throw Impatient();
    const bool in_company = options_.threads > 1 && work() - first >= own_.work_before_threads;
    common_->last_work =
        first + (in_company || options_.threads == 1 ? effort : std::min(effort, own_.work_before_threads));
    if (is_impatient_ && work() < patience) common_->last_work = std::min(common_->last_work, patience);
    common_->is_over = false;
    const auto run = [&](std::size_t member) {
      try {
        const std::optional<Score> found = searchers_[member].test(path.last_state(), threshold, in_company);
        common_->is_over = true;
        const std::scoped_lock lock(mutex);
        if (found) bound = found;
      } catch (const RuleFault& fault) {
        common_->is_over = true;
        throw located(fault, path, searchers_[member].trail());
      } catch (...) {
        common_->is_over = true;
        throw;
      }
    };
    if (in_company && !team_) team_ = std::make_unique<Team>(options_.threads);
    while (in_company && searchers_.size() < options_.threads)
      searchers_.emplace_back(*board_, *common_, searchers_[0].ordering());
    in_company ? team_->run(run) : run(0);
    if (common_->stored >= common_->table.room()) common_->table.grow();
  }
  return bound;
}

bool Prover::attempt(Inquiry& inquiry, Score threshold, std::uint64_t effort) {
  if (inquiry.bounds.decide(threshold)) return true;
  try {
    const std::optional<Score> bound = search(inquiry.path, threshold, effort);
    if (bound) inquiry.bounds.narrow(Bounds::from(*bound, threshold));
    inquiry.bounds.narrow(searchers_[0].look_up(inquiry.path.last_state()));
  } catch (const CircuitFault&) {
    set_up(inquiry.path, false);
  }
  return inquiry.bounds.decide(threshold);
}

// Depth first, a search may never come back from a poor move. Iterative deepening finds a short win all the
// same.
void Prover::look_for_a_quick_end(Inquiry& inquiry, Score threshold, std::uint64_t effort) {
  if (!outcomes_.has_top()) return;
  const Score top = ended(lead_of(outcomes_.widest().upper));
  const std::uint64_t last = work() + effort;
  for (; !inquiry.bounds.decide(threshold) && inquiry.horizon < furthest_horizon;
       inquiry.horizon += 1 + inquiry.horizon / 8) {
    for (const Score quick : {top - inquiry.horizon, opposite(top - inquiry.horizon)}) {
      if (work() >= last || !attempt(inquiry, quick, last - work())) return;
    }
  }
}

bool Prover::try_to_decide(Inquiry& inquiry, Score threshold, std::uint64_t effort) {
  constexpr std::uint64_t share_for_quick_ends = 12;
  try {
    if (!inquiry.is_bottomless && attempt(inquiry, threshold, effort)) return true;
  } catch (const TooDeep&) {
    inquiry.is_bottomless = true;
  }
  look_for_a_quick_end(inquiry, threshold, inquiry.is_bottomless ? effort : effort / share_for_quick_ends);
  if (inquiry.bounds.decide(threshold)) return true;
  if (inquiry.is_bottomless && (!outcomes_.has_top() || inquiry.horizon >= furthest_horizon)) throw TooDeep();
  return false;
}

bool Prover::decide(Inquiry& inquiry, Score threshold) {
  constexpr std::uint64_t most_effort = std::uint64_t{1} << 50U;
  // Where the threshold has a horizon of its own, no other is needed.
  const bool is_quick = outcomes_.has_top() && !ignores_length(threshold) &&
                        std::abs(lead_of(threshold)) == lead_of(outcomes_.widest().upper);
  for (std::uint64_t effort = first_effort;
       is_quick ? !attempt(inquiry, threshold, most_effort) : !try_to_decide(inquiry, threshold, effort);)
    effort = std::min(most_effort, effort * effort_growth);
  return inquiry.bounds.lower >= threshold;
}

Score Prover::lead(Inquiry& inquiry) {
  while (true) {
    const Score least = lead_of(inquiry.bounds.lower);
    const Score most = lead_of(inquiry.bounds.upper);
    if (least == most) return least;
    const Score asked = least <= 0 && most >= 0 ? std::min(most, 1) : least + (most - least + 1) / 2;
    decide(inquiry, at_least(asked));
  }
}

// From the short side, since a search with a distant horizon may cost far more.
Score Prover::score(Inquiry& inquiry) {
  const Score ahead = lead(inquiry);
  while (ahead != 0 && inquiry.bounds.lower < inquiry.bounds.upper) {
    const Score least = moves_of(ahead > 0 ? inquiry.bounds.upper : inquiry.bounds.lower);
    const Score most = moves_of(ahead > 0 ? inquiry.bounds.lower : inquiry.bounds.upper);
    const Score within = ended(std::abs(ahead)) - (least + std::min((most - least) / 2, 1 + least / 2));
    decide(inquiry, ahead > 0 ? within : opposite(within));
  }
  return inquiry.bounds.lower;
}

}  // namespace gdlz::duel
