#pragma once

#include "gdlz/kernel/model/engine.hpp"
#include "plan.hpp"
#include "planes.hpp"
#include "strays.hpp"

namespace gdlz::circuit {

struct MatchJob {
  const RowList& starts;                              // as facts
  std::span<const std::optional<std::size_t>> turns;  // by start; those without one are left out
  const PlayoutOptions& options;
  Random& random;
  std::span<Tally> tallies;
  std::function<void(const Stray&)> finish;
  std::vector<LaneRecord>* record = nullptr;  // while a stray is being finished, the last match is its own
};

// Random matches, one in each lane. All lanes are in the same turn, so a match joins when its turn comes
// round. A lane that has ended keeps its last state aside, to be scored with others.
template <class Lanes>
class Matches {
 public:
  Matches(const Circuit& circuit, const MatchPlan& plan)
      : coding_(circuit.coding),
        plan_(plan),
        state_(plan.facts),
        next_(plan.facts),
        ended_states_(plan.facts),
        scores_(plan.rewards.size() + 1),
        work_(plan.work_slots),
        recorded_(lanes) {
    constexpr std::size_t overhead = 150;
    const std::size_t refill = plan.scoring->gates + 2 * plan.changing_facts.size() + overhead;
    patience_ = lanes * refill / (plan.turns[0].code->gates + overhead);
    for (const MatchPlan::Reward& reward : plan.rewards) values_.push_back(reward.value.to_double());
  }

  void play(const MatchJob& job) {
    line_up(job);
    RandomPlanes<Lanes> random(job.random);
    Plane active{};
    Plane ended{};
    std::uint64_t idleness = 0;
    for (std::size_t turn = 0;; turn = turn + 1 < plan_.turns.size() ? turn + 1 : 0) {
      const std::uint64_t playing = Bits::count(active);
      idleness += lanes - playing;
      if (playing == 0 || (!queues_[turn].empty() && (idleness >= patience_ || !Bits::any(ended)))) {
        if (Bits::any(ended)) score(job, ended);
        if (playing == 0 && std::ranges::all_of(queues_, &Queue::empty)) return;
        if (playing == 0 && queues_[turn].empty()) continue;
        if (playing < lanes) refill(job, queues_[turn], active);
        idleness = 0;
      }
      step(job, plan_.turns[turn], random, active, ended);
    }
  }

 private:
  using Plane = typename Lanes::Plane;
  using Bits = Planes<Lanes>;
  static constexpr std::size_t lanes = Bits::lanes;

  struct Waiting {
    std::size_t start;
    std::uint64_t matches;
  };
  using Queue = std::vector<Waiting>;
  // The lanes of one word that began together.
  struct Claim {
    std::size_t start;
    std::size_t word;
    std::uint64_t bits;
    std::uint64_t tick;
  };

  void line_up(const MatchJob& job) {
    queues_.resize(plan_.turns.size());
    for (Queue& queue : queues_) queue.clear();
    claims_.clear();
    for (std::size_t start = 0; start < job.starts.size() && job.options.count > 0; ++start) {
      if (const std::optional<std::size_t> turn = job.turns[start])
        queues_[*turn].push_back({start, job.options.count});
    }
  }

  void refill(const MatchJob& job, Queue& queue, Plane& active) {
    keep_lanes(state_.data(), active);
    for (std::size_t word = 0; word < Lanes::words && !queue.empty();) {
      auto& [start, matches] = queue.back();
      Plane taken{};
      for (; word < Lanes::words && matches > 0; word += matches > 0 ? 1 : 0) {
        std::uint64_t bits = ~active[word];
        if (std::cmp_greater(std::popcount(bits), matches)) bits = lowest_bits(bits, matches);
        matches -= static_cast<std::uint64_t>(std::popcount(bits));
        taken[word] = bits;
        if (bits != 0) claims_.push_back({start, word, bits, tick_});
      }
      active |= taken;
      const View state = job.starts[start];
      for (std::size_t i = 0; i < state.size(); ++i) {
        for_each_bit(static_cast<std::uint64_t>(state[i]), i,
                     [&](std::size_t fact) { state_[fact] |= taken; });
      }
      if (job.record != nullptr) for_each_lane(taken, [&](std::size_t lane) { recorded_[lane] = {}; });
      if (matches == 0) queue.pop_back();
    }
  }

  // A plane may alias anything, so these two take copies of what their loops would otherwise read anew.
  void keep_lanes(Plane* state, Plane kept) const {
    for (const std::uint32_t fact : plan_.changing_facts) state[fact] &= kept;
  }
  void copy_lanes(const Plane* from, Plane* to, Plane copied) const {
    for (const std::uint32_t fact : plan_.scored_facts)
      to[fact] = (from[fact] & copied) | (to[fact] & ~copied);
  }

  void step(const MatchJob& job, const MatchPlan::Turn& turn, RandomPlanes<Lanes>& random, Plane& active,
            Plane& ended) {
    constexpr std::uint64_t between_checks = 64;
    if (tick_ % between_checks == 0 && job.options.budget != nullptr) job.options.budget->check_time();
    turn.code->run(0, state_.data(), next_.data(), work_.data());
    if (job.record != nullptr) record_states(active);
    if (const Plane ending = active & work_[MatchPlan::terminal_slot]; Bits::any(ending)) {
      copy_lanes(state_.data(), ended_states_.data(), ending);
      ended |= ending;
      active &= ~ending;
    }
    if (const Plane stuck = active & work_[MatchPlan::stuck_slot]; Bits::any(stuck))
      hand_over(job, stuck, active, state_, nullptr);
    if (!claims_.empty() && tick_ - claims_.front().tick >= job.options.max_steps) cut_off(job, active);
    const std::uint64_t playing = Bits::count(active);
    if (job.starts.size() == 1) {
      job.tallies[0].steps += playing;
    } else {
      for (const Claim& claim : claims_)
        job.tallies[claim.start].steps +=
            static_cast<std::uint64_t>(std::popcount(claim.bits & active[claim.word]));
    }
    if (playing > 0) {
      for (const MatchPlan::Draw& draw : turn.draws) draw_ranks(draw, random, active);
      turn.code->run(1, state_.data(), next_.data(), work_.data());
      if (const Plane faulty = active & work_[MatchPlan::move_fault_slot]; Bits::any(faulty))
        hand_over(job, faulty, active, state_, &turn);
      std::swap(state_, next_);
    }
    ++tick_;
  }

  // Draws a uniform rank in each active lane by rejection sampling: a lane draws as many bits as its greatest
  // rank has, and draws again while the result exceeds that rank.
  void draw_ranks(const MatchPlan::Draw& draw, RandomPlanes<Lanes>& shared, const Plane& active) {
    const Plane* greatest = work_.data() + draw.first;
    const Plane* is_used = greatest + draw.width;
    Plane* rank = work_.data() + draw.first + 2 * draw.width;
    std::size_t width = draw.width;
    for (; width > 0 && !Bits::any(is_used[width - 1] & active); --width) rank[width - 1] = Plane{};
    // A copy stays in registers.
    RandomPlanes<Lanes> random = shared;
    Plane pending = active;
    do {
      Plane exceeds{};
      for (std::size_t digit = 0; digit < width; ++digit) {
        Plane bits;
        random.draw(bits);
        bits &= is_used[digit];
        rank[digit] = (bits & pending) | (rank[digit] & ~pending);
        exceeds = (bits & ~greatest[digit]) | (exceeds & ~(bits ^ greatest[digit]));
      }
      pending &= exceeds;
    } while (Bits::any(pending));
    shared = random;
  }

  void cut_off(const MatchJob& job, Plane& active) {
    for (Claim& claim : claims_) {
      if (tick_ - claim.tick < job.options.max_steps) break;
      const std::uint64_t bits = claim.bits & active[claim.word];
      job.tallies[claim.start].cut_off += static_cast<std::uint64_t>(std::popcount(bits));
      active[claim.word] &= ~bits;
      claim.bits &= ~bits;
      if (job.record != nullptr)
        for_each_bit(bits, claim.word, [&](std::size_t lane) { job.record->push_back(recorded_[lane]); });
    }
  }

  void score(const MatchJob& job, Plane& ended) {
    plan_.scoring->run(0, ended_states_.data(), scores_.data(), work_.data());
    if (const Plane faulty = ended & scores_[0]; Bits::any(faulty))
      hand_over(job, faulty, ended, ended_states_, nullptr);
    if (job.record != nullptr) record_rewards(job, ended);
    const auto add = [&](Tally& tally, const auto& count_in) {
      tally.ended += count_in(ended);
      for (std::size_t i = 0; i < values_.size(); ++i)
        tally.rewards[plan_.rewards[i].agent] += values_[i] * static_cast<double>(count_in(scores_[i + 1]));
    };
    if (job.starts.size() == 1)
      add(job.tallies[0], [&](const Plane& plane) { return Bits::count(plane & ended); });
    for (Claim& claim : claims_) {
      const std::uint64_t bits = claim.bits & ended[claim.word];
      if (job.starts.size() > 1 && bits != 0) {
        add(job.tallies[claim.start], [&](const Plane& plane) {
          return static_cast<std::uint64_t>(std::popcount(plane[claim.word] & bits));
        });
      }
      claim.bits &= ~bits;
    }
    std::erase_if(claims_, [](const Claim& claim) { return claim.bits == 0; });
    ended = Plane{};
  }

  static std::uint64_t lowest_bits(std::uint64_t bits, std::uint64_t count) {
    std::uint64_t rest = bits;
    for (; count > 0; --count) rest &= rest - 1;
    return bits ^ rest;
  }

  static void for_each_bit(std::uint64_t bits, std::size_t word, const auto& visit) {
    for (; bits != 0; bits &= bits - 1)
      visit(word * word_bits + static_cast<std::size_t>(std::countr_zero(bits)));
  }
  static void for_each_lane(const Plane& plane, const auto& visit) {
    for (std::size_t word = 0; word < Lanes::words; ++word) for_each_bit(plane[word], word, visit);
  }
  static bool has_lane(const Plane& plane, std::size_t lane) {
    return (plane[lane / word_bits] >> (lane % word_bits) & 1U) != 0;
  }

  State state_in(Bits& planes, std::size_t lane) const {
    Row facts = plan_.constant_facts;
    for (const std::uint32_t fact : plan_.changing_facts)
      facts[fact / word_bits] |= has_lane(planes[fact], lane) ? bit_of(fact) : 0;
    return coding_.decode(facts);
  }

  [[gnu::noinline]] void record_states(const Plane& active) {
    for_each_lane(active,
                  [&](std::size_t lane) { recorded_[lane].states.push_back(state_in(state_, lane)); });
  }

  [[gnu::noinline]] void record_rewards(const MatchJob& job, const Plane& ended) {
    for_each_lane(ended, [&](std::size_t lane) {
      LaneRecord& match = job.record->emplace_back(recorded_[lane]);
      match.rewards.resize(job.tallies[0].rewards.size());
      for (std::size_t i = 0; i < values_.size(); ++i)
        match.rewards[plan_.rewards[i].agent] += has_lane(scores_[i + 1], lane) ? plan_.rewards[i].value : 0;
    });
  }

  // Takes some lanes out of a set, and has their matches finished one by one. Given a turn, they have drawn a
  // move.
  [[gnu::noinline]] void hand_over(const MatchJob& job, const Plane& strays, Plane& from, Bits& states,
                                   const MatchPlan::Turn* turn) {
    for (Claim& claim : claims_) {
      for_each_bit(claim.bits & strays[claim.word], claim.word, [&](std::size_t lane) {
        // A match that has ended may have waited past the limit of steps, which no longer concerns it.
        Stray stray{
            claim.start, std::min(tick_ - claim.tick, job.options.max_steps), state_in(states, lane), {}};
        if (turn != nullptr) stray.ranks = ranks_in(*turn, lane, job.tallies[0].rewards.size());
        if (job.record != nullptr) job.record->push_back(recorded_[lane]);
        job.finish(stray);
      });
      claim.bits &= ~strays[claim.word];
    }
    std::erase_if(claims_, [](const Claim& claim) { return claim.bits == 0; });
    from &= ~strays;
  }

  std::vector<std::size_t> ranks_in(const MatchPlan::Turn& turn, std::size_t lane, std::size_t agents) {
    std::vector<std::size_t> ranks(agents);
    for (const MatchPlan::Draw& draw : turn.draws) {
      for (std::size_t digit = 0; digit < draw.width; ++digit)
        ranks[draw.agent] |=
            has_lane(work_[draw.first + 2 * draw.width + digit], lane) ? std::size_t{1} << digit : 0;
    }
    return ranks;
  }

  const Coding& coding_;
  const MatchPlan& plan_;
  Bits state_;
  Bits next_;
  Bits ended_states_;
  Bits scores_;
  Bits work_;
  std::vector<double> values_;
  std::vector<Queue> queues_;  // by turn
  std::vector<Claim> claims_;  // oldest first
  std::vector<LaneRecord> recorded_;
  std::uint64_t tick_ = 0;
  std::uint64_t patience_ = 0;  // idle lane-steps that cost as much as a refill
};

}  // namespace gdlz::circuit
