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
  Expander(const Circuit& circuit, const ExpansionPlan& plan)
      : plan_(plan),
        coding_(circuit.coding),
        width_(words_for(plan.facts)),
        state_width_(words_for(coding_.props()) + coding_.variables().size()),
        sources_(lanes * width_),
        row_(width_),
        in_(padded(plan.facts)),
        moving_(padded(plan.facts) + plan.moves),
        found_(padded(plan.moves + ExpansionPlan::first_legal)),
        out_(padded(plan.facts + 1)),
        work_(plan.work_slots),
        legal_(plan.moves + 1),
        seats_(circuit.choices.size()) {
    for (std::size_t agent = 0, end = 0; agent < seats_.size(); ++agent)
      seats_[agent].moves_end = end += circuit.choices[agent].size();
  }

  // False, with the expansion left unfinished, if a state has no code or meets a fault.
  bool expand(const RowList& states, Expansion& expansion) {
    const std::size_t found = plan_.moves + ExpansionPlan::first_legal;
    expansion.clear();
    waiting_ = 0;
    is_sound_ = true;
    for (std::size_t first = 0; first < states.size() && is_sound_; first += lanes) {
      const std::size_t count = std::min(lanes, states.size() - first);
      if (!load(states, first, count)) return false;
      std::fill(found_.data() + found, found_.data() + padded(found), Plane{});
      plan_.survey->run(0, in_.data(), found_.data(), work_.data());
      if (Bits::any_below(found_[ExpansionPlan::surveyed_fault], count)) return false;
      found_.transpose(words_for(found));
      for (std::size_t lane = 0; lane < count; ++lane) add_source(lane, expansion);
    }
    if (waiting_ > 0) advance(expansion);
    return is_sound_;
  }

  bool all_have_one_goal(const RowList& states) {
    for (std::size_t first = 0; first < states.size(); first += lanes) {
      const std::size_t count = std::min(lanes, states.size() - first);
      if (!load(states, first, count)) return false;
      plan_.goal_check->run(0, in_.data(), found_.data(), work_.data());
      if (Bits::any_below(found_[0], count)) return false;
    }
    return true;
  }

 private:
  using Plane = typename Lanes::Plane;
  using Bits = Planes<Lanes>;
  static constexpr std::size_t lanes = Bits::lanes;

  // An agent's legal moves lie in `legal_` from `first` up to `end`, and the one at `taken` is being made.
  struct Seat {
    std::size_t moves_end = 0;
    std::size_t first = 0;
    std::size_t end = 0;
    std::size_t taken = 0;
  };

  bool load(const RowList& states, std::size_t first, std::size_t count) {
    for (std::size_t lane = 0; lane < count; ++lane) {
      if (!coding_.encode(states[first + lane], sources_.data() + lane * width_)) return false;
      put(in_, lane, lane);
    }
    in_.transpose(width_);
    return true;
  }

  void put(Bits& planes, std::size_t lane, std::size_t source) {
    const Word* facts = sources_.data() + source * width_;
    for (std::size_t word = 0, width = width_; word < width; ++word)
      planes.row_word(lane, word) = static_cast<std::uint64_t>(facts[word]);
  }

  void add_source(std::size_t lane, Expansion& expansion) {
    const bool terminal = (found_.row_word(lane, 0) >> ExpansionPlan::surveyed_terminal & 1U) != 0;
    std::uint32_t* last = legal_.data();
    for (std::size_t word = 0; word < words_for(plan_.moves + ExpansionPlan::first_legal) && !terminal;
         ++word) {
      for (std::uint64_t bits = found_.row_word(lane, word); bits != 0; bits &= bits - 1) {
        *last++ = static_cast<std::uint32_t>(
            word * word_bits + static_cast<std::size_t>(std::countr_zero(bits)) - ExpansionPlan::first_legal);
      }
    }
    *last = std::numeric_limits<std::uint32_t>::max();
    std::uint64_t moves = 1;
    for (std::size_t at = 0; Seat & seat : seats_) {
      seat.first = seat.taken = at;
      while (legal_[at] < seat.moves_end) ++at;
      seat.end = at;
      expansion.choices.push_back(at - seat.first);
      moves = std::min<std::uint64_t>(moves * (at - seat.first), limits::tried_values + 1);
    }
    if (moves > expansion.most_moves.value_or(moves)) moves = 0;
    if (moves > limits::tried_values)
      throw LimitReached(fmt::format("a state has more than {} joint actions", limits::tried_values));
    for (; moves > 0; --moves) add_move(lane, expansion);
    expansion.end_source(terminal);
  }

  // Adds the joint action that the seats have taken, and steps on to the next one.
  void add_move(std::size_t source, Expansion& expansion) {
    Plane* chosen = moving_.data() + padded(plan_.facts);
    const std::size_t lane = waiting_;
    if (lane == 0) std::fill_n(chosen, plan_.moves, Plane{});
    put(moving_, lane, source);
    bool carries = true;
    for (auto seat = seats_.rbegin(); seat != seats_.rend(); ++seat) {
      chosen[legal_[seat->taken]][lane / word_bits] |= std::uint64_t{1} << (lane % word_bits);
      const std::size_t next = seat->taken + (carries ? 1 : 0);
      carries = next == seat->end;
      seat->taken = carries ? seat->first : next;
    }
    expansion.runs.push_back({expansion.runs.size(), 1});
    if (++waiting_ == lanes) advance(expansion);
  }

  void advance(Expansion& expansion) {
    moving_.transpose(width_);
    plan_.advance->run(0, moving_.data(), out_.data(), work_.data());
    is_sound_ = is_sound_ && !Bits::any_below(out_[plan_.facts], waiting_);
    std::fill(out_.data() + plan_.facts, out_.data() + padded(plan_.facts), Plane{});
    out_.transpose(width_);
    const bool is_coded = !coding_.variables().empty();
    for (std::size_t lane = 0, width = width_, count = std::exchange(waiting_, 0); lane < count; ++lane) {
      Word* state = expansion.rows.add(state_width_);
      Word* facts = is_coded ? row_.data() : state;
      for (std::size_t word = 0; word < width; ++word)
        facts[word] = static_cast<Word>(out_.row_word(lane, word));
      if (is_coded) coding_.decode(facts, state);
    }
  }

  const ExpansionPlan& plan_;
  const Coding& coding_;
  std::size_t width_;  // of a row of facts
  std::size_t state_width_;
  std::vector<Word> sources_;  // the facts of each lane's state
  std::vector<Word> row_;
  Bits in_;
  Bits moving_;
  Bits found_;
  Bits out_;
  Bits work_;
  std::vector<std::uint32_t> legal_;  // of one state, and then a sentinel
  std::vector<Seat> seats_;
  std::size_t waiting_ = 0;
  bool is_sound_ = true;
};

}  // namespace gdlz::circuit
