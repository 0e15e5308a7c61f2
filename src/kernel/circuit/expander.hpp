#pragma once

#include <fmt/format.h>

#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/model/engine.hpp"
#include "plan.hpp"
#include "planes.hpp"

namespace gdlz::circuit {

// Engine::expand: first a lane for each state, to find its moves, and then a lane for each move.
template <class Lanes>
class Expander {
 public:
  Expander(const Circuit& circuit, const Plan& plan)
      : plan_(plan),
        width_(words_for(plan.facts)),
        in_(padded(plan.facts) + plan.moves),
        found_(padded(plan.moves + 1)),
        out_(padded(plan.facts)),
        work_(plan.work_slots) {
    for (Agent agent = 0; agent < circuit.choices.size(); ++agent)
      owners_.resize(owners_.size() + circuit.choices[agent].size(), agent);
    legal_.resize(circuit.choices.size());
  }

  void expand(const RowList& states, Expansion& expansion) {
    expansion.clear();
    waiting_ = 0;
    for (std::size_t first = 0; first < states.size(); first += lanes) {
      const std::size_t count = std::min(lanes, states.size() - first);
      for (std::size_t lane = 0; lane < count; ++lane) put(lane, states[first + lane]);
      in_.transpose(width_);
      std::fill(found_.data() + plan_.moves + 1, found_.data() + padded(plan_.moves + 1), Plane{});
      plan_.survey->run(0, in_.data(), found_.data(), work_.data());
      found_.transpose(words_for(plan_.moves + 1));
      for (std::size_t lane = 0; lane < count; ++lane) add_source(lane, states[first + lane], expansion);
      if (waiting_ > 0) advance(expansion);
    }
  }

 private:
  using Plane = typename Lanes::Plane;
  static constexpr std::size_t lanes = Planes<Lanes>::lanes;

  void put(std::size_t lane, View state) {
    for (std::size_t word = 0; word < width_; ++word)
      in_.row_word(lane, word) = static_cast<std::uint64_t>(state[word]);
  }

  void add_source(std::size_t lane, View state, Expansion& expansion) {
    const bool terminal = (found_.row_word(lane, 0) & 1U) != 0;
    for (auto& own : legal_) own.clear();
    for (std::size_t word = 0; word < words_for(plan_.moves + 1) && !terminal; ++word) {
      for (std::uint64_t bits = found_.row_word(lane, word); bits != 0; bits &= bits - 1) {
        const std::size_t move = word * word_bits + static_cast<std::size_t>(std::countr_zero(bits)) - 1;
        legal_[owners_[move]].push_back(move);
      }
    }
    std::uint64_t moves = 1;
    for (const auto& own : legal_) {
      expansion.choices.push_back(own.size());
      moves = std::min<std::uint64_t>(moves * own.size(), limits::tried_values + 1);
    }
    if (moves > expansion.most_moves.value_or(moves)) moves = 0;
    if (moves > limits::tried_values)
      throw LimitReached(fmt::format("a state has more than {} joint actions", limits::tried_values));
    for (std::uint64_t number = 0; number < moves; ++number) add_move(state, number, expansion);
    expansion.end_source(terminal);
  }

  void add_move(View state, std::uint64_t number, Expansion& expansion) {
    Plane* chosen = in_.data() + padded(plan_.facts);
    if (waiting_ == 0) std::fill_n(chosen, plan_.moves, Plane{});
    put(waiting_, state);
    for (auto own = legal_.rbegin(); own != legal_.rend(); ++own) {
      const std::size_t count = own->size();
      const std::uint64_t rest = number < count || count == 1 ? (count == 1 ? number : 0) : number / count;
      chosen[(*own)[number - rest * count]][waiting_ / word_bits] |= std::uint64_t{1}
                                                                     << (waiting_ % word_bits);
      number = rest;
    }
    expansion.runs.push_back({expansion.runs.size(), 1});
    if (++waiting_ == lanes) advance(expansion);
  }

  void advance(Expansion& expansion) {
    in_.transpose(width_);
    std::fill(out_.data() + plan_.facts, out_.data() + padded(plan_.facts), Plane{});
    plan_.advance->run(0, in_.data(), out_.data(), work_.data());
    out_.transpose(width_);
    for (std::size_t lane = 0; lane < waiting_; ++lane) {
      Word* row = expansion.rows.add(width_);
      for (std::size_t word = 0; word < width_; ++word)
        row[word] = static_cast<Word>(out_.row_word(lane, word));
    }
    waiting_ = 0;
  }

  const Plan& plan_;
  std::size_t width_;
  Planes<Lanes> in_;
  Planes<Lanes> found_;
  Planes<Lanes> out_;
  Planes<Lanes> work_;
  std::vector<Agent> owners_;                    // by move
  std::vector<std::vector<std::size_t>> legal_;  // by agent
  std::size_t waiting_ = 0;
};

}  // namespace gdlz::circuit
