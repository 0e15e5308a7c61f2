#include "table.hpp"

#include <utility>

namespace gdlz::patterns {

namespace {

constexpr Table::Value pending = -3;
// A move may make a heap longer by this many digits and still be seen.
constexpr std::size_t spare_digits = 2;
constexpr std::size_t most_digits = 48;

}  // namespace

// One position that is being evaluated. Its successors are read off the automaton of each move, digit by
// digit.
class Table::Position {
 public:
  Position(Table& table, const Point& point, std::size_t depth)
      : table_(table), point_(point), depth_(depth), length_(table.digits_ + spare_digits) {
    for (std::size_t track = 0; track < table.sides_.size(); ++track) {
      Word rest = point[track];
      for (std::size_t place = length_; place-- > 0;) {
        for (digits_[track][place] = 0; rest >= table.places_[place]; rest -= table.places_[place])
          ++digits_[track][place];
      }
    }
  }

  Value value_in(std::size_t phase) {
    const PhaseRunners& runners = table_.runners_[phase];
    if (!is_in(runners.domain)) return outside;
    if (is_in(runners.terminal)) return is_in(runners.mover_wins) ? 1 : 0;
    for (std::size_t i = 0; i < runners.moves.size() && !is_won_; ++i) {
      move_ = &table_.arena_.phases[phase].moves[i];
      runner_ = &runners.moves[i];
      spell_for(*runner_);
      next_ = point_;
      for (const Track track : move_->changed) next_[static_cast<std::size_t>(track)] = 0;
      walk(length_, 0);
    }
    if (is_won_ || is_open_) return is_won_ ? 1 : unknown;
    return static_cast<Value>(std::find(reached_.begin(), reached_.end(), false) - reached_.begin());
  }

 private:
  void spell_for(const Runner& runner) {
    std::fill_n(letters_.begin(), length_, 0);
    for (std::size_t track = 0; track < table_.sides_.size(); ++track) {
      for (std::size_t place = 0; place < length_ && runner.units[track] != 0; ++place)
        letters_[place] += runner.units[track] * digits_[track][place];
    }
  }

  bool is_in(const Runner& set) {
    spell_for(set);
    std::uint32_t state = 0;
    for (std::size_t place = length_; place-- > 0 && state != set.dead;)
      state = set.automaton->step(state, letters_[place]);
    return set.automaton->accepts[state] != 0;
  }

  void walk(std::size_t places_left, std::uint32_t state) {
    constexpr std::size_t between_looks = 1U << 16U;
    if (++table_.steps_ % between_looks == 0) table_.automata_.budget().check_time();
    if (places_left == 0) return runner_->automaton->accepts[state] != 0 ? visit() : void();
    const std::size_t place = places_left - 1;
    for (const auto& [share, digits] : runner_->choices) {
      const std::uint32_t to = runner_->automaton->step(state, letters_[place] + share);
      if (to == runner_->dead) continue;
      for (const Track track : move_->changed)
        next_[static_cast<std::size_t>(track)] +=
            digits[static_cast<std::size_t>(track)] * table_.places_[place];
      walk(place, to);
      if (is_won_) return;
      for (const Track track : move_->changed)
        next_[static_cast<std::size_t>(track)] -=
            digits[static_cast<std::size_t>(track)] * table_.places_[place];
    }
  }

  void visit() {
    const Value value = table_.value_of(move_->to, next_, depth_ + 1);
    if (value < 0) {
      is_open_ = true;
    } else if (table_.of_grundy_) {
      if (std::cmp_less_equal(reached_.size(), value))
        reached_.resize(2 * static_cast<std::size_t>(value) + 1);
      reached_[static_cast<std::size_t>(value)] = true;
    } else {
      is_won_ = (value == 1) == move_->keeps_turn;
    }
  }

  Table& table_;
  Point point_;
  std::size_t depth_;
  std::size_t length_;
  std::array<std::array<std::uint8_t, most_digits>, most_tracks> digits_;  // by track, then place
  std::array<std::size_t, most_digits> letters_;
  const Arena::Move* move_ = nullptr;
  const Runner* runner_ = nullptr;
  Point next_{};
  bool is_won_ = false;
  bool is_open_ = false;
  std::vector<bool> reached_;  // the Grundy values of the successors
};

double Table::size_for(const Arena& arena, const Numeration& numeration, std::size_t digits) {
  const double extent = numeration.places(digits + 1).back().to_double();
  constexpr double largest = 1e12;
  auto size = static_cast<double>(arena.phases.size());
  for (const std::optional<Word>& top : arena.tops)
    size *= top ? std::min(extent, static_cast<double>(*top + 1)) : extent;
  return extent > largest || digits + spare_digits > most_digits ? largest : size;
}

Table::Table(const Arena& arena, const Automata& automata, std::size_t digits, bool of_grundy)
    : arena_(arena), automata_(automata), digits_(digits), of_grundy_(of_grundy) {
  for (const Integer& place : automata.numeration().places(digits + spare_digits))
    places_.push_back(place.word());
  std::size_t size = arena.phases.size();
  for (const std::optional<Word>& top : arena.tops)
    size *= static_cast<std::size_t>(sides_.emplace_back(top ? std::min(extent(), *top + 1) : extent()));
  for (const Arena::Phase& phase : arena.phases) {
    runners_.push_back(
        {runner_for(phase.domain, {}), runner_for(phase.terminal, {}), runner_for(phase.mover_wins, {})});
    for (const Arena::Move& move : phase.moves)
      runners_.back().moves.push_back(runner_for(move.relation, move.changed));
  }
  values_.assign(size, pending);
  for (std::size_t index = 0; index < size; ++index) {
    Point point{};
    std::size_t rest = index / arena.phases.size();
    for (std::size_t track = 0; track < sides_.size(); rest /= static_cast<std::size_t>(sides_[track++]))
      point[track] = static_cast<Word>(rest) % sides_[track];
    highest_ = std::max(highest_, value_of(index % arena.phases.size(), point, 0));
  }
}

Table::Runner Table::runner_for(const Dfa& automaton, const Tracks& changed) const {
  const auto unit_of = [&](Track track) -> std::size_t {
    const auto found = std::ranges::find(automaton.tracks, track);
    return found == automaton.tracks.end()
               ? 0
               : automata_.letters_for(static_cast<std::size_t>(found - automaton.tracks.begin()));
  };
  Runner runner{&automaton, automaton.dead_state(), {}, {{0, {}}}};
  for (std::size_t track = 0; track < sides_.size(); ++track)
    runner.units[track] = unit_of(static_cast<Track>(track));
  for (const Track track : changed) {
    const std::size_t lower = runner.choices.size();
    for (std::size_t i = lower; i < lower * static_cast<std::size_t>(automata_.numeration().digits); ++i) {
      auto choice = runner.choices[i - lower];
      choice.first += unit_of(after(track));
      ++choice.second[static_cast<std::size_t>(track)];
      runner.choices.push_back(choice);
    }
  }
  return runner;
}

std::optional<std::size_t> Table::index_of(std::size_t phase, const Point& point) const {
  Word index = 0;
  for (std::size_t track = sides_.size(); track-- > 0;) {
    if (point[track] >= sides_[track]) return {};
    index = index * sides_[track] + point[track];
  }
  return static_cast<std::size_t>(index) * runners_.size() + phase;
}

Table::Value Table::at(std::size_t phase, const Point& point) const {
  const std::optional<std::size_t> index = index_of(phase, point);
  return index ? values_[*index] : unknown;
}

Table::Value Table::value_of(std::size_t phase, const Point& point, std::size_t depth) {
  constexpr std::size_t deepest = 400;
  const std::optional<std::size_t> index = index_of(phase, point);
  if (!index) return unknown;
  if (values_[*index] == pending)
    values_[*index] = depth > deepest ? unknown : Position(*this, point, depth).value_in(phase);
  return values_[*index];
}

}  // namespace gdlz::patterns
