#include "gdlz/analysis/search/census.hpp"

#include "census_taker.hpp"
#include "gdlz/analysis/search/checkpoint.hpp"
#include "gdlz/analysis/search/crew.hpp"

namespace gdlz {
namespace {

class Counting {
 public:
  Counting(const Space& space, const SearchOptions& options, const Sharing& sharing, const Packing& packing)
      : budget_(options.budget),
        ranks_(*sharing.ranks),
        checkpoint_(sharing),
        layer_{packing, packing},
        own_{.has_won = std::vector<bool>(space.model().agents())},
        crew_(space, options.threads, ranks_) {
    takers_.reserve(crew_.size());
    while (takers_.size() < crew_.size())
      takers_.emplace_back(space.model(), crew_.worker(takers_.size()), crew_.workers(), layer_, budget_);
    if (std::optional<Parcel> head = checkpoint_.resume()) {
      resume(*head);
      return;
    }
    if (ranks_.is_first()) takers_[0].post_initial_state();
    crew_.deliver(takers_, 1);
  }

  std::optional<Census> run() {
    for (std::uint64_t size = found(); size > 0;) {
      try {
        ranks_.together([&] { count_layer(size); });
      } catch (const Error&) {
        checkpoint_.discard();
        return {};
      }
      size = found();
      if (size == 0 ? checkpoint_.is_kept() : checkpoint_.is_due()) save(size);
    }
    return total();
  }

 private:
  // The size of the next layer.
  std::uint64_t found() const {
    std::uint64_t size = 0;
    for (const CensusTaker& taker : takers_) size += taker.next().size();
    return ranks_.sum(size);
  }

  void count_layer(std::uint64_t size) {
    for (CensusTaker& taker : takers_) taker.step_on();
    layer_.from = layer_.to;
    layer_.is_repeat = false;
    // Layers mostly grow more slowly than the one before did.
    constexpr double most_growth = 2;
    const double growth = std::min(most_growth, static_cast<double>(size) / static_cast<double>(before_));
    do {
      if (layer_.to.is_numbering()) throw NoCensus();
      begin_layer(size, static_cast<std::size_t>(growth * static_cast<double>(size)));
      crew_.expand_layer(takers_, size / ranks_.size(), [this] { check_budget(); });
      layer_.is_repeat = true;
    } while (widen());
    add_layer();
    before_ = size;
    ++depth_;
  }

  void begin_layer(std::size_t size, std::size_t expected) {
    crew_.run(takers_.size(), size,
              [&](std::size_t i) { takers_[i].begin_layer(expected / crew_.workers()); });
  }

  // States of the next layer may still prove to have been seen, so they are not added to the others.
  void check_budget() {
    std::size_t bytes = 0;
    std::uint64_t states = 0;
    for (const CensusTaker& taker : takers_) {
      states += taker.states();
      bytes += taker.bytes();
    }
    ranks_.note_states(states);
    states = ranks_.sum(states);
    budget_.check(std::max(states, found()), bytes);
  }

  // True if the next layer's keys or counts were too narrow.
  bool widen() {
    const std::optional<Packing> wider = crew_.widened(layer_.to, takers_);
    if (wider) layer_.to = *wider;
    const bool overflows =
        ranks_.any(std::ranges::any_of(takers_, &CountingSet::has_overflowed, &CensusTaker::next));
    if (overflows) ++layer_.count_words;
    return wider || overflows;
  }

  void add_layer() {
    own_.states = 0;
    for (const CensusTaker& taker : takers_) {
      own_.states += taker.states();
      own_.transitions += taker.transitions;
      own_.terminal += taker.terminal;
      own_.paths += taker.complete_paths();
      for (Agent agent = 0; agent < taker.has_won.size(); ++agent)
        own_.has_won[agent] = own_.has_won[agent] || taker.has_won[agent];
    }
  }

  Census total() const {
    Parcel own;
    own_.write(own);
    Census all{.has_won = std::vector<bool>(own_.has_won.size())};
    for (Parcel& parcel : ranks_.gather(own)) all.add_from(parcel);
    return all;
  }

  // The checkpoint has a section for the next layer, and one for the fingerprints if that is not empty.
  void save(std::uint64_t size) {
    Parcel head;
    for (const std::uint64_t word : {depth_, before_, size, std::uint64_t{layer_.count_words}})
      head.put(word);
    total().write(head);
    layer_.to.write(head);
    checkpoint_.save(head, [&] {
      if (size == 0) return;
      write_sets(&CensusTaker::next);
      write_sets(&CensusTaker::fingerprints);
    });
  }

  void write_sets(const CountingSet& (CensusTaker::*set_of)() const) {
    std::size_t taker = 0;
    std::size_t slot = 0;
    checkpoint_.write_section([&](Parcel& piece) {
      for (; taker < takers_.size(); ++taker, slot = 0) {
        for (const CountingSet& set = (takers_[taker].*set_of)(); slot < set.slots(); ++slot) {
          if (piece.size() >= Checkpoint::piece_words) return;
          const KeyWord* entry = set.entry(slot);
          for (std::size_t i = 0; entry != nullptr && i < set.shape().words(); ++i) piece.put(entry[i]);
        }
      }
    });
  }

  void resume(Parcel& head) {
    depth_ = head.take();
    before_ = head.take();
    const std::uint64_t size = head.take();
    layer_.count_words = head.take();
    Census saved = own_;
    saved.add_from(head);
    if (ranks_.is_first()) own_ = saved;
    layer_.to.read(head);
    checkpoint_.tell_of_resuming(depth_, saved.states);
    budget_.check_states(saved.states);
    if (size == 0) return;
    begin_layer(size, size);
    for (CensusTaker& taker : takers_) taker.expect_fingerprints(saved.states / crew_.workers());
    for (const auto post : {&CensusTaker::post_entries, &CensusTaker::post_fingerprints}) {
      checkpoint_.read_section([&](Parcel& piece) {
        (takers_[0].*post)(piece.words());
        crew_.deliver(takers_, piece.size());
        check_budget();
      });
    }
  }

  const Budget& budget_;
  Ranks& ranks_;
  Checkpoint checkpoint_;
  CensusLayer layer_;
  std::uint64_t depth_ = 0;   // of the next layer
  std::uint64_t before_ = 1;  // the size of the one before it
  Census own_;                // this rank's part
  Crew crew_;
  std::vector<CensusTaker> takers_;
};

}  // namespace

void Census::write(Parcel& parcel) const {
  for (const std::uint64_t count : {states, transitions, terminal}) parcel.put(count);
  parcel.put_integer(paths);
  for (const bool wins : has_won) parcel.put(wins ? 1 : 0);
}

void Census::add_from(Parcel& parcel) {
  for (std::uint64_t* count : {&states, &transitions, &terminal}) *count += parcel.take();
  paths += parcel.take_integer();
  for (auto&& wins : has_won) wins = parcel.take() != 0 || wins;
}

std::optional<Census> take_census(const Model& model, const SearchOptions& options, const Sharing& sharing) {
  const Packing packing(packed_props(model), model.layout().vars, model.initial());
  if (packing.is_numbering()) return {};
  const Space game{Path(model)};
  return Counting(game, options, sharing, packing).run();
}

}  // namespace gdlz
