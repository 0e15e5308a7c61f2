#include "gdlz/analysis/solve/answer.hpp"

#include <cmath>

#include "detours.hpp"
#include "gdlz/analysis/solve/parts.hpp"
#include "gdlz/kernel/base/memory.hpp"
#include "gdlz/kernel/circuit/source.hpp"
#include "line.hpp"
#include "puzzle.hpp"
#include "race.hpp"
#include "whole_answers.hpp"

namespace gdlz {

namespace {

// Two agents, a circuit and no large numbers: a pattern is then unlikely, and a search without the graph
// quick.
bool is_on_a_board(const Model& model) {
  constexpr std::uint32_t most_bits = 8;
  const circuit::Circuit* circuit = model.agents() == 2 ? circuit::circuit_of(model) : nullptr;
  return circuit != nullptr && std::ranges::all_of(circuit->coding.variables(), [](const auto& variable) {
           return variable.is_unary || variable.bits <= most_bits;
         });
}

// The methods for one position, and what each has done so far.
class Methods {
 public:
  Methods(const Path& path, const SearchOptions& options, Wanted wanted, const Sharing& sharing)
      : path_(path), model_(path.model()), options_(options), wanted_(wanted), sharing_(sharing) {}

  Answer by(Method method) try {
    switch (method) {
      case Method::Cheapest: return cheapest();
      case Method::Search: return on_the_graph(options_);
      case Method::AlphaBeta: return by_alpha_beta(false);
      case Method::Parts: return by_parts(false);
      case Method::BreadthFirst: return solve_puzzle(path_, options_);
      case Method::Pattern: break;
    }
    if (std::optional<Answer> answer = by_pattern(options_.budget.timeout.value_or(60)))
      return std::move(*answer);
    throw LimitReached("there is no proved pattern: " + *no_pattern_);
  } catch (const Unsuited& obstacle) {
    throw LimitReached(std::string("that method does not fit the game: ") + obstacle.what());
  }

 private:
  static constexpr std::uint64_t very_few_states = 20'000;
  static constexpr std::uint64_t few_states = 500'000;
  // Up to here the state graph is worth finishing for what only it tells: a Grundy value, or every best move.
  static constexpr std::uint64_t some_states = 5'000'000;

  Answer on_the_graph(const SearchOptions& options) const {
    return sharing_.ranks->together([&] { return by_search(path_, options, wanted_, sharing_); });
  }

  Answer cheapest() {
    const View state = path_.last_state();
    const bool may_have_pattern = model_.rules() != nullptr && model_.agents() == 2;
    const auto pattern = [&] {
      return may_have_pattern && !no_pattern_
                 ? by_pattern(patterns::seconds_for_a_pattern(model_, state, options_.budget))
                 : std::nullopt;
    };
    if (may_have_pattern && patterns::likely_transitions(model_, state) > patterns::few_transitions) {
      if (std::optional<Answer> answer = pattern()) return std::move(*answer);
    }
    const auto brief = [&]() -> std::optional<Answer> {
      if (has_tried_ || patterns::is_impartial(model_, state)) return {};
      try_without_the_graph();
      return so_far_ && (so_far_->has_all_best || so_far_->states > some_states) ? so_far_ : std::nullopt;
    };
    const auto early = [&] { return is_on_a_board(model_) ? brief() : std::nullopt; };
    const auto longer = [&] {
      try_without_the_graph();
      return so_far_;
    };
    try {
      return with_detours(
          options_,
          {{very_few_states, early}, {few_states, pattern}, {few_states, brief}, {some_states, longer}},
          [&](const SearchOptions& options) { return on_the_graph(options); });
    } catch (const LimitReached& limit) {
      if (so_far_) return std::move(*so_far_);
      options_.budget.check_time();
      if (options_.budget.max_states <= few_states && !no_pattern_) throw;
      std::optional<Answer> answer = pattern();
      if (!answer) answer = after_the_graph();
      if (answer) return std::move(*answer);
      if (model_.layout().vars == 0 || !no_pattern_) throw LimitReached(limit.what());
      throw LimitReached(std::string(limit.what()) + "; and there is no proved pattern: " + *no_pattern_);
    } catch (const MemoryCapReached&) {
      if (std::optional<Answer> answer = so_far_ ? so_far_ : after_the_graph()) return std::move(*answer);
      throw;
    }
  }

  // Nothing at a limit that another method may keep within.
  std::optional<Answer> attempted(const std::function<Answer()>& method) {
    try {
      return method();
    } catch (const LimitReached&) {
      options_.budget.check_time();
    } catch (const MemoryCapReached&) {
      return {};
    }
    return {};
  }

  void try_without_the_graph() {
    if (std::exchange(has_tried_, true)) return;
    const auto impatient = [&] { return attempted([&] { return by_alpha_beta(true); }); };
    so_far_ = attempted([&] {
      if (model_.agents() != 1) return by_parts(true);
      // Depth first, a long solution is met much sooner, though it is not known to be the shortest.
      std::deque<Detour> detours;
      if (wanted_ == Wanted::Answer) detours.push_back({some_states, impatient});
      return with_detours(options_, detours,
                          [&](const SearchOptions& options) { return solve_puzzle(path_, options); });
    });
    if (!so_far_ && model_.agents() == 2 && !has_had_all_it_may_) so_far_ = impatient();
  }

  std::optional<Answer> after_the_graph() {
    if (options_.budget.max_states <= few_states || has_had_all_it_may_) return {};
    return attempted([&] { return by_alpha_beta(false); });
  }

  Answer by_alpha_beta(bool is_impatient) try {
    AlphaBeta search(path_, options_);
    search.set_impatient(is_impatient);
    Answer answer = search.answer(path_);
    if (wanted_ == Wanted::Line) answer.line = search.line(path_);
    return answer;
  } catch (const Impatient&) {
    throw;
  } catch (const LimitReached&) {
    has_had_all_it_may_ = true;
    throw;
  }

  Answer by_parts(bool with_a_rival) {
    PartsSolver solver(model_, options_.budget);
    std::optional<Answer> answer = with_a_rival ? race(solver, path_, options_) : solver.answer(path_);
    if (!answer) {
      has_had_all_it_may_ = true;
      throw LimitReached("neither parts nor alpha-beta solved the game");
    }
    const Agent winner = answer->winners.at(0);
    add_line(*answer, false, [&](const Path& path) { return solver.answer(path, false).best[winner].at(0); });
    return std::move(*answer);
  }

  std::optional<Answer> by_pattern(double seconds) {
    const patterns::Found found =
        patterns::find_theory(model_, path_.last_state(), true, seconds, options_.budget);
    no_pattern_ = found.obstacle;
    if (!found.theory) return {};
    Answer answer = by_theory(path_, *found.theory);
    add_line(answer, model_.layout().vars > 0 && answer.method != "parts",
             [&](const Path& path) -> std::optional<Action> {
               if (found.theory->mover(path.last_state()) != answer.winners[0]) return {};
               return found.theory->winning_moves(path.last_state(), 1).at(0);
             });
    return answer;
  }

  // Patterns and parts tell who wins, but not how soon. A search does, if the game is not too large.
  void add_line(Answer& answer, bool has_heaps,
                const std::function<std::optional<Action>(const Path&)>& winning_move) {
    constexpr double most_transitions = 3e8;
    constexpr std::uint64_t times_the_answer = 10;
    constexpr double share_of_the_time = 0.5;
    if (wanted_ != Wanted::Line) return;
    SearchOptions brief = options_;
    brief.budget.max_states =
        std::min(some_states + times_the_answer * answer.states, brief.budget.max_states);
    if (const auto timeout = brief.budget.timeout)
      brief.budget.timeout = std::lerp(brief.budget.clock.seconds(), *timeout, share_of_the_time);
    const auto by_graph = [&] { return by_search(path_, brief, wanted_); };
    const auto by_bounds = [&] { return Answer{.line = AlphaBeta(path_, brief).line(path_)}; };
    if (!has_heaps || patterns::likely_transitions(model_, path_.last_state()) <= most_transitions) {
      if (std::optional<Answer> exact = has_heaps ? attempted(by_graph) : attempted(by_bounds))
        answer.line = std::move(exact->line);
    }
    answer.has_best_pace = answer.line.has_value();
    if (!answer.line) answer.line = winning_line(path_, answer.winners[0], winning_move, options_.budget);
  }

  const Path& path_;
  const Model& model_;
  const SearchOptions& options_;
  Wanted wanted_;
  const Sharing& sharing_;
  std::optional<std::string> no_pattern_;  // why not, once one was looked for
  std::optional<Answer> so_far_;
  bool has_tried_ = false;
  bool has_had_all_it_may_ = false;  // alpha-beta
};

}  // namespace

Answer solve(const Path& path, const SearchOptions& options, Method method, Wanted wanted,
             const Sharing& sharing) {
  require_open_information(path.model());
  if (method != Method::Cheapest && method != Method::Search) sharing.leave_to_first("this method");
  Answer answer =
      Methods(path, options, wanted, sharing).by(sharing.ranks->is_first() ? method : Method::Search);
  sharing.ranks->leave_to_first();
  if (wanted != Wanted::Line) answer.line.reset();
  return answer;
}

}  // namespace gdlz
