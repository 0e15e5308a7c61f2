#include "engine.hpp"

#include "gdlz/kernel/base/limits.hpp"

namespace gdlz::compiled {
namespace {

// Where a program gives up, the state or match is done again by the plain Engine, which lists and
// samples actions in the same order.
class CompiledEngine final : public Engine {
 public:
  CompiledEngine(const Model& model, const Programs& programs)
      : Engine(model),
        programs_(programs),
        width_(model.layout().state_width()),
        move_(model.layout().move_width()),
        work_(width_),
        states_(2 * width_),
        rewards_(model.agents()) {
    for (const Programs::OfAgent& own : programs.agents) {
      seats_.push_back({&own, std::vector<Word>(own.record_words()),
                        move_.data() + seats_.size() * model.layout().action_width});
    }
  }

  std::string name() const override { return programs_.terminal.is_native() ? "native x86-64" : "bytecode"; }

  void expand(const RowList& states, Expansion& expansion) override {
    expansion.clear();
    for (std::size_t i = 0; i < states.size(); ++i) {
      const std::size_t rows = expansion.rows.size();
      const std::size_t runs = expansion.runs.size();
      if (states[i].size() == width_ && expand_words(states[i].data(), expansion)) continue;
      expansion.rows.truncate(rows);
      expansion.runs.resize(runs);
      expand_one(states[i], expansion);
    }
  }

  void playouts(const RowList& starts, const PlayoutOptions& options, Random& random,
                std::span<Tally> tallies) override {
    for (std::size_t i = 0; i < starts.size(); ++i) {
      for (std::uint64_t match = 0; match < options.count; ++match) {
        Random attempt = random;
        if (starts[i].size() == width_ && play_words(starts[i], options, attempt, tallies[i])) {
          random = attempt;
        } else {
          play_one(starts[i], options, random, tallies[i]);
        }
      }
    }
  }

 private:
  struct Seat {
    const Programs::OfAgent* own;
    std::vector<Word> records;
    Word* action;  // in move_
    Word count = 0;

    // Writes the action at `position` of a record's offer.
    const Programs::Choice& take(const Word* record, Word position) const {
      const Programs::Choice& choice = own->choices[static_cast<std::size_t>(record[Records::offer])];
      for (std::size_t i = 0; i < choice.action.size(); ++i) action[i] = choice.action[i];
      for (std::size_t i = choice.open.size(); i-- > 1; position /= record[Records::size(i)]) {
        action[choice.open[i]] = record[Records::low(i)] + position % record[Records::size(i)];
      }
      if (!choice.open.empty()) action[choice.open[0]] = record[Records::low(0)] + position;
      return choice;
    }

    const Programs::Choice& take(Word number) const {
      const Word* record = records.data();
      Word before = 0;
      for (; record[Records::total] <= number; record += own->record_width) before = record[Records::total];
      return take(record, number - before);
    }
  };

  bool expand_words(const Word* state, Expansion& expansion) {
    const Word terminal = programs_.terminal(state);
    if (terminal == gave_up) return false;
    if (terminal == 0) {
      // The last agent with a choice runs fastest.
      std::size_t lead = 0;
      double moves = 1;
      for (Seat& seat : seats_) {
        seat.count = seat.own->offers(state, nullptr, seat.records.data());
        if (seat.count <= 0) return false;
        if (seat.count == 1) seat.take(seat.records.data(), 0);
        if (seat.count > 1) lead = static_cast<std::size_t>(&seat - seats_.data());
        moves *= static_cast<double>(seat.count);
      }
      if (expansion.most_moves && moves > static_cast<double>(*expansion.most_moves)) return false;
      if (!expand_from(0, lead, state, expansion, expansion.runs.size() + limits::tried_values)) return false;
    }
    for (const Seat& seat : seats_)
      expansion.choices.push_back(terminal == 0 ? static_cast<std::uint64_t>(seat.count) : 0);
    expansion.end_source(terminal != 0);
    return true;
  }

  bool expand_from(std::size_t agent, std::size_t lead, const Word* state, Expansion& expansion,
                   std::size_t most_runs) {
    while (agent < lead && seats_[agent].count == 1) ++agent;
    const Seat& seat = seats_[agent];
    if (agent < lead) {
      for (Word number = 0; number < seat.count; ++number) {
        seat.take(number);
        if (!expand_from(agent + 1, lead, state, expansion, most_runs)) return false;
      }
      return true;
    }
    Word before = 0;
    for (const Word* record = seat.records.data(); before < seat.count; record += seat.own->record_width) {
      const Word count = record[Records::total] - std::exchange(before, record[Records::total]);
      for (Word position = 0; position < count;) {
        const Programs::Choice& choice = seat.take(record, position);
        const Word run = choice.is_affine ? record[Records::size(choice.open.size() - 1)] : 1;
        expansion.runs.push_back({expansion.rows.size(), static_cast<std::uint64_t>(run)});
        if (expansion.runs.size() > most_runs || !add_successor(choice, state, expansion)) return false;
        position += run;
        if (run == 1) continue;
        seat.action[choice.open.back()] += run - 1;
        if (!add_successor(choice, state, expansion)) return false;
      }
    }
    return true;
  }

  bool add_successor(const Programs::Choice& choice, const Word* state, Expansion& expansion) {
    return choice.update(state, move_.data(), expansion.rows.add(width_), work_.data()) != gave_up;
  }

  bool play_words(View start, const PlayoutOptions& options, Random& random, Tally& tally) {
    constexpr std::uint64_t steps_between_checks = 1U << 14U;
    const Word* state = start.data();
    std::uint64_t steps = 0;
    for (Word terminal = 0; (terminal = programs_.terminal(state)) != 1; ++steps) {
      if (terminal == gave_up) return false;
      if (steps == options.max_steps) {
        ++tally.cut_off;
        tally.steps += steps;
        return true;
      }
      if ((steps + 1) % steps_between_checks == 0 && options.budget != nullptr) options.budget->check_time();
      const Program* update = nullptr;
      for (Seat& seat : seats_) {
        const Word count = seat.own->offers(state, nullptr, seat.records.data());
        if (count <= 0) return false;
        const Programs::Choice& choice =
            seat.take(count == 1 ? 0 : static_cast<Word>(random.below(static_cast<std::uint64_t>(count))));
        if (count > 1 || update == nullptr) update = &choice.update;
      }
      Word* next = states_.data() + (steps % 2) * width_;
      if (update == nullptr || (*update)(state, move_.data(), next, work_.data()) == gave_up) return false;
      state = next;
    }
    for (std::size_t agent = 0; agent < seats_.size(); ++agent) {
      rewards_[agent] = seats_[agent].own->reward(state);
      if (rewards_[agent] == gave_up) return false;
    }
    for (std::size_t agent = 0; agent < seats_.size(); ++agent)
      tally.rewards[agent] += static_cast<double>(rewards_[agent]);
    ++tally.ended;
    tally.steps += steps;
    return true;
  }

  const Programs& programs_;
  std::size_t width_;
  std::vector<Word> move_;
  std::vector<Word> work_;
  std::vector<Word> states_;
  std::vector<Word> rewards_;
  std::vector<Seat> seats_;
};

}  // namespace

std::unique_ptr<Engine> make_engine(const Model& model, const Programs& programs) {
  return std::make_unique<CompiledEngine>(model, programs);
}

}  // namespace gdlz::compiled
