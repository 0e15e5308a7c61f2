#include "sums.hpp"

#include "gdlz/analysis/solve/alpha_beta.hpp"

namespace gdlz::parts {

namespace {

// Mirror images mostly meet near the start.
constexpr std::size_t depth_of_mirrors = 5;

}  // namespace

void SumSearch::count(std::size_t depth) {
  constexpr std::size_t deepest = 2000;
  constexpr std::uint64_t between_checks = 256;
  constexpr std::size_t for_a_value = 32;
  if (depth >= deepest) throw Unsuited("play goes on for too long");
  if (searched_ >= last_) throw Stopped();
  if (++searched_ % between_checks != 0) return;
  // A list that grows is there twice for a moment.
  budget_.check(searched_,
                (pieces_->bytes() + sums_.bytes()) / 2 * 3 + forms_.bytes() + values_.size() * for_a_value);
}

Form SumSearch::form_of(Piece piece, std::size_t depth) {
  if (const auto known = values_.find(piece); known != values_.end()) return known->second;
  count(depth);
  Forms::Options options;
  for (const Agent agent : {0U, 1U}) {
    std::vector<Pieces::Option> moves;
    pieces_->options(piece, agent, moves);
    for (const Pieces::Option& move : moves) {
      Form total = Forms::zero;
      for (const Piece rest : pieces_->after(piece, move.move, true))
        total = forms_.sum(total, form_of(rest, depth + 1));
      options.at(agent).push_back(total);
    }
  }
  const Form form = forms_.canonical(std::move(options));
  return values_[piece] = form;
}

// Two values become one where that is quick to work out.
void SumSearch::add(Sum& sum, Form form) {
  constexpr std::uint32_t most_pairs = 2000;
  for (auto term = sum.begin(); term != sum.end() && form != Forms::zero; ++term) {
    if (!is_form(*term)) continue;
    const Form other = number_of(*term);
    const bool cancels = other == forms_.negative(form);
    if (!cancels && forms_.size(form) * forms_.size(other) > most_pairs) continue;
    sum.erase(term);
    if (!cancels) add(sum, forms_.sum(form, other));
    return;
  }
  if (form != Forms::zero) sum.insert(std::ranges::lower_bound(sum, 2 * Term{form} + 1), 2 * Term{form} + 1);
}

void SumSearch::add(Sum& sum, const PieceList& pieces, std::size_t depth) {
  for (const Piece piece : pieces) {
    if (game_.last_mover_wins && pieces_->facts(piece) <= small_piece_) {
      add(sum, form_of(piece, depth));
    } else {
      sum.insert(std::ranges::lower_bound(sum, 2 * Term{piece}), 2 * Term{piece});
    }
  }
}

std::optional<bool> SumSearch::known(const Sum& sum, Agent mover) const {
  if (sum.empty()) return !game_.last_mover_wins;
  if (sum.size() == 1 && is_form(sum[0])) return forms_.wins_first(number_of(sum[0]), mover);
  const std::optional<std::size_t> number = sums_.find(sum);
  return number ? results_[*number].at(mover) : std::nullopt;
}

// Whoever wins each term as the second to move wins the sum so, by answering in the term that was played in.
// All but the largest piece are cheap to solve alone.
std::optional<bool> SumSearch::by_terms(const Sum& sum, Agent mover, std::size_t depth) {
  const auto largest = std::ranges::max_element(
      sum, {}, [&](Term term) { return is_form(term) ? 0 : pieces_->facts(number_of(term)); });
  Sum rest = sum;
  rest.erase(rest.begin() + (largest - sum.begin()));
  const auto largest_gives = [&](Agent agent, bool result) { return known({*largest}, agent) == result; };
  const bool may_start = wins_first(rest, mover, depth + 1);
  if (!may_start && largest_gives(mover, false)) return false;
  if (!wins_first(rest, 1 - mover, depth + 1) && largest_gives(mover, true)) return true;
  if (may_start && largest_gives(1 - mover, false)) return true;
  return {};
}

std::vector<SumSearch::Try> SumSearch::tries(const Sum& sum, Agent mover) {
  std::vector<Try> found;
  for (std::size_t i = 0; i < sum.size(); ++i) {
    if (i > 0 && sum[i] == sum[i - 1]) continue;
    if (is_form(sum[i])) {
      // What is small enough to have a value is seldom urgent.
      for (const Form option : forms_.options(number_of(sum[i]), mover))
        found.push_back({i, option, std::numeric_limits<int>::min()});
      continue;
    }
    options_.clear();
    pieces_->options(number_of(sum[i]), mover, options_);
    for (const Pieces::Option& option : options_) found.push_back({i, option.move, option.promise});
  }
  std::ranges::stable_sort(found, std::greater(), &Try::promise);
  return found;
}

bool SumSearch::wins_first(const Sum& sum, Agent mover, std::size_t depth) {
  std::optional<bool> result = known(sum, mover);
  if (result) return *result;
  count(depth);
  if (game_.last_mover_wins && sum.size() > 1) result = by_terms(sum, mover, depth);
  if (!result) {
    const std::vector<Try> all = tries(sum, mover);
    result = (all.empty() && !game_.last_mover_wins) || std::ranges::any_of(all, [&](const Try& move) {
               Sum next = sum;
               next.erase(next.begin() + static_cast<std::ptrdiff_t>(move.term));
               if (is_form(sum[move.term])) {
                 add(next, move.option);
               } else {
                 add(next, pieces_->after(number_of(sum[move.term]), move.option, depth < depth_of_mirrors),
                     depth);
               }
               return !wins_first(next, 1 - mover, depth + 1);
             });
  }
  const std::size_t number = sums_.insert(sum);
  results_.resize(sums_.size());
  results_[number].at(mover) = result;
  return *result;
}

std::optional<Agent> SumSearch::winner(View state, std::uint64_t effort) try {
  last_ = searched_ + effort;
  const Row facts = game_.facts_of(state);
  const Agent mover = game_.mover_in(facts);
  Sum sum;
  add(sum, pieces_->split(facts), 0);
  return wins_first(sum, mover, 0) ? mover : 1 - mover;
} catch (const Stopped&) {
  return {};
}

}  // namespace gdlz::parts
