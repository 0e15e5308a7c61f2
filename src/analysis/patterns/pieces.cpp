// Games such as Kayles, whose parts arise in play.

#include <fmt/format.h>

#include <boost/container_hash/hash.hpp>
#include <boost/pending/disjoint_sets.hpp>

#include "theories.hpp"

namespace gdlz::patterns {

namespace {

// A move, by the propositions that are still fresh, which is to say not used up.
struct Option {
  using Facts = boost::container::small_vector<std::uint32_t, 4>;
  Facts needs;
  Facts blockers;  // which must be used up first
  Facts takes;

  bool operator==(const Option&) const = default;
};

// The moves that may still be played in a piece, with its facts numbered in the order of their first use. So
// a row of five is the same piece wherever it lies.
using Piece = std::vector<Option>;

struct PieceHash {
  std::size_t operator()(const Piece& piece) const {
    std::size_t hash = 0;
    for (const Option& option : piece) {
      for (const Option::Facts* facts : {&option.needs, &option.blockers, &option.takes})
        boost::hash_combine(hash, boost::hash_range(facts->begin(), facts->end()));
    }
    return hash;
  }
};

template <class Visit>
void for_each_fact(auto& option, Visit visit) {
  for (auto* facts : {&option.needs, &option.blockers, &option.takes})
    std::for_each(facts->begin(), facts->end(), visit);
}

Piece without(const Piece& piece, const std::function<bool(std::uint32_t)>& is_gone) {
  Piece rest;
  rest.reserve(piece.size());
  for (const Option& option : piece) {
    if (std::ranges::any_of(option.needs, is_gone)) continue;
    rest.push_back(option);
    for (Option::Facts* facts : {&rest.back().blockers, &rest.back().takes})
      facts->erase(std::remove_if(facts->begin(), facts->end(), is_gone), facts->end());
  }
  return rest;
}

// Moves that touch no fact in common can never affect each other.
std::vector<Piece> split(Piece options) {
  std::uint32_t facts = 0;
  for (const Option& option : options)
    for_each_fact(option, [&](std::uint32_t fact) { facts = std::max(facts, fact + 1); });
  boost::disjoint_sets_with_storage<> joined(facts);
  for (const Option& option : options)
    for_each_fact(option, [&](std::uint32_t fact) { joined.union_set(option.needs[0], fact); });
  std::vector<Piece> pieces;
  std::vector<std::uint32_t> sizes;
  std::vector<std::uint32_t> piece_of(facts, UINT32_MAX);
  std::vector<std::uint32_t> numbers(facts, UINT32_MAX);
  for (Option& option : options) {
    std::uint32_t& piece = piece_of[joined.find_set(option.needs[0])];
    if (piece == UINT32_MAX) {
      piece = static_cast<std::uint32_t>(pieces.size());
      pieces.emplace_back();
      sizes.push_back(0);
    }
    for_each_fact(option, [&](std::uint32_t& fact) {
      if (numbers[fact] == UINT32_MAX) numbers[fact] = sizes[piece]++;
      fact = numbers[fact];
    });
    pieces[piece].push_back(std::move(option));
  }
  return pieces;
}

// The propositions of a guard, each with the value that it asks for.
Substitution literals_of(Formulas& formulas, Expr guard) {
  Substitution literals;
  for (Expr literal : conjuncts_of(guard)) {
    Expr fact = literal->is(Kind::Not) ? literal->last() : literal;
    Expr value = formulas.truth(fact == literal);
    if (!fact->is(Kind::Prop) || literals.try_emplace(fact, value).first->second != value)
      throw NoPattern("a move asks for more than some propositions");
  }
  return literals;
}

// The game must end exactly when no move is left.
void require_normal_end(TurnReader& reader, const Turn& turn, const Budget& budget) {
  constexpr std::size_t most_facts = 12;
  Formulas& formulas = reader.formulas();
  Simplifier simplifier(formulas);
  const auto truth_with = [&](Expr formula, const Substitution& values) {
    return decide(simplifier.assumed(), simplifier.substitute(formula, values));
  };
  const NoPattern other_end("the game does not end just when no move is left");
  Substitution forced;  // by there being no move
  for (const MoveRule& move : turn.moves) {
    budget.check_time();
    const Substitution literals = literals_of(formulas, move.guard);
    if (truth_with(turn.terminal, literals) != false) throw NoPattern(other_end);
    if (literals.size() == 1) forced[literals.begin()->first] = simplifier.negate(literals.begin()->second);
  }
  for (Expr condition : conjuncts_of(simplifier.substitute(turn.terminal, forced))) {
    const Slots facts = reader.slots_in(condition);
    if (facts.size() > most_facts) throw NoPattern(other_end);
    for (std::size_t bits = 0; bits < std::size_t{1} << facts.size(); ++bits) {
      budget.check_time();
      Substitution values = forced;
      for (std::size_t bit = 0; Expr fact : facts) values[fact] = formulas.truth((bits >> bit++ & 1U) != 0);
      const auto is_legal = [&](const MoveRule& move) {
        return std::ranges::all_of(literals_of(formulas, move.guard), [&](const auto& literal) {
          return values.contains(literal.first) && values[literal.first] == literal.second;
        });
      };
      if (truth_with(condition, values) != true && std::ranges::none_of(turn.moves, is_legal))
        throw NoPattern(other_end);
    }
  }
}

class PieceTheory final : public Theory {
 public:
  PieceTheory(TurnReader& reader, Impartial game, const Model& model, View start, Budget budget)
      : model_(model), game_(std::move(game)), budget_(std::move(budget)) {
    for (const MoveRule& move : game_.turn.moves) {
      if (!move.parameters.empty() || !move.clash->is(Kind::False))
        throw NoPattern("a move has a parameter with many values");
      for (const auto& [target, value] : move.changes) {
        const bool is_constant = value->is(Kind::True) || value->is(Kind::False);
        if (!is_constant ||
            spent_.try_emplace(target->symbol, value->is(Kind::True)).first->second != value->is(Kind::True))
          throw NoPattern("moves do not use propositions up");
      }
      literals_.push_back(literals_of(reader.formulas(), move.guard));
    }
    require_normal_end(reader, game_.turn, budget_);
    value_of(options_in(start));
    budget_ = {.interrupted = budget_.interrupted};
    method = "parts";
    searched = values_.size();
    account.push_back(
        fmt::format("The game falls into pieces that no move joins, and the Grundy values of {} decide it.",
                    counted(searched, "distinct piece")));
  }

  // A state with more facts than the start may be far harder.
  bool covers(View state) override {
    return game_.mover_in(model_, state) &&
           std::ranges::all_of(split(options_in(state)),
                               [&](const Piece& piece) { return values_.contains(piece); });
  }
  Agent mover(View state) override { return game_.mover_in(model_, state).value(); }
  Agent winner(View state) override { return grundy(state) == Integer() ? 1 - mover(state) : mover(state); }
  std::optional<Integer> grundy(View state) override { return value_of(options_in(state)); }

  std::vector<Action> winning_moves(View state, std::size_t most) override {
    std::vector<const MoveRule*> moves;
    const Piece options = options_in(state, &moves);
    std::vector<Action> actions;
    for (std::size_t i = 0; i < options.size() && actions.size() < most; ++i) {
      if (!options[i].blockers.empty() || value_after(options, options[i]) != 0) continue;
      actions.push_back({moves[i]->symbol, {}});
      for (Expr argument : moves[i]->arguments) actions.back().arguments.push_back(argument->value);
    }
    return actions;
  }

 private:
  Piece options_in(View state, std::vector<const MoveRule*>* moves = nullptr) const {
    const auto is_fresh = [&](std::uint32_t slot) {
      return spent_.contains(slot) && Layout::prop(state, slot) != spent_.at(slot);
    };
    Piece options;
    for (std::size_t i = 0; i < literals_.size(); ++i) {
      Option option;
      bool may_come = true;
      for (const auto& [fact, value] : literals_[i]) {
        const bool is_met = Layout::prop(state, fact->symbol) == value->is(Kind::True);
        if (is_fresh(fact->symbol)) (is_met ? option.needs : option.blockers).push_back(fact->symbol);
        may_come = may_come && (is_met || is_fresh(fact->symbol));
      }
      if (!may_come) continue;
      for (const auto& change : game_.turn.moves[i].changes) {
        if (is_fresh(change.first->symbol)) option.takes.push_back(change.first->symbol);
      }
      if (std::ranges::find_first_of(option.needs, option.takes) == option.needs.end())
        throw NoPattern("a move may use nothing up");
      for (Option::Facts* facts : {&option.needs, &option.blockers}) std::sort(facts->begin(), facts->end());
      options.push_back(std::move(option));
      if (moves != nullptr) moves->push_back(&game_.turn.moves[i]);
    }
    return options;
  }

  std::size_t value_after(const Piece& options, const Option& played) {
    return value_of(
        without(options, [&](std::uint32_t fact) { return std::ranges::count(played.takes, fact) > 0; }));
  }

  std::size_t value_of(Piece options) {
    std::size_t total = 0;
    for (Piece& piece : split(std::move(options))) {
      auto known = values_.find(piece);
      if (known == values_.end()) {
        std::set<std::size_t> reached;
        for (const Option& option : piece) {
          budget_.check(values_.size(), bytes_);
          if (option.blockers.empty()) reached.insert(value_after(piece, option));
        }
        std::size_t least_missing = 0;
        while (reached.contains(least_missing)) ++least_missing;
        bytes_ += piece.capacity() * sizeof(Option);
        known = values_.emplace(std::move(piece), least_missing).first;
      }
      total ^= known->second;
    }
    return total;
  }

  const Model& model_;
  Impartial game_;
  Budget budget_;
  std::map<std::uint32_t, bool> spent_;  // by slot: the value that moves give it
  std::vector<Substitution> literals_;   // by move
  std::unordered_map<Piece, std::size_t, PieceHash> values_;
  std::size_t bytes_ = 0;
};

}  // namespace

std::unique_ptr<Theory> theory_of_pieces(TurnReader& reader, const Impartial& game, const Model& model,
                                         View start, const Budget& budget) {
  return std::make_unique<PieceTheory>(reader, game, model, start, budget);
}

}  // namespace gdlz::patterns
