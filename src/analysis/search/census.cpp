#include "gdlz/analysis/search/census.hpp"

#include "census_taker.hpp"
#include "gdlz/analysis/search/crew.hpp"

namespace gdlz {
namespace {

class Counting {
 public:
  Counting(const Space& space, const SearchOptions& options, const Packing& packing)
      : budget_(options.budget),
        layer_{packing, packing},
        census_{.has_won = std::vector<bool>(space.model().agents())},
        crew_(space, options.threads) {
    takers_.reserve(crew_.size());
    while (takers_.size() < crew_.size())
      takers_.emplace_back(space.model(), takers_.size(), crew_.size(), layer_, budget_);
    takers_[0].add_initial_state();
  }

  Census run() {
    for (std::size_t before = 1;;) {
      std::size_t size = 0;
      for (const CensusTaker& taker : takers_) size += taker.next().size();
      if (size == 0) return std::move(census_);
      for (CensusTaker& taker : takers_) taker.step_on();
      layer_.from = layer_.to;
      layer_.is_repeat = false;
      // Layers mostly grow more slowly than the one before did.
      constexpr double most_growth = 2;
      const double growth = std::min(most_growth, static_cast<double>(size) / static_cast<double>(before));
      do {
        expand_layer(size, static_cast<std::size_t>(growth * static_cast<double>(size)));
        layer_.is_repeat = true;
      } while (widen());
      add_layer();
      before = size;
    }
  }

 private:
  void expand_layer(std::size_t size, std::size_t expected) {
    if (layer_.to.is_numbering()) throw NoCensus();
    crew_.run(takers_.size(), size,
              [&](std::size_t i) { takers_[i].begin_layer(expected / takers_.size()); });
    crew_.expand_layer(takers_, size, [this] { check_budget(); });
  }

  // States of the next layer may still prove to have been seen, so they are not added to the others.
  void check_budget() {
    std::size_t bytes = 0;
    std::size_t found = 0;
    census_.states = 0;
    for (const CensusTaker& taker : takers_) {
      census_.states += taker.states();
      found += taker.next().size();
      bytes += taker.bytes();
    }
    budget_.check(std::max(census_.states, std::uint64_t{found}), bytes);
  }

  // True if the next layer's keys or counts were too narrow.
  bool widen() {
    bool is_wider = false;
    for (const CensusTaker& taker : takers_) {
      if (!taker.needs.any() || layer_.to.is_numbering()) continue;
      layer_.to = layer_.to.widened(taker.needs);
      is_wider = true;
    }
    if (std::ranges::none_of(takers_, &CountingSet::has_overflowed, &CensusTaker::next)) return is_wider;
    ++layer_.count_words;
    return true;
  }

  void add_layer() {
    for (const CensusTaker& taker : takers_) {
      census_.transitions += taker.transitions;
      census_.terminal += taker.terminal;
      census_.paths += taker.complete_paths();
      for (Agent agent = 0; agent < taker.has_won.size(); ++agent)
        census_.has_won[agent] = census_.has_won[agent] || taker.has_won[agent];
    }
  }

  const Budget& budget_;
  CensusLayer layer_;
  Census census_;
  Crew crew_;
  std::vector<CensusTaker> takers_;
};

}  // namespace

std::optional<Census> take_census(const Model& model, const SearchOptions& options) try {
  const Packing packing(packed_props(model), model.layout().vars, model.initial());
  const Space game{Path(model)};
  return Counting(game, options, packing).run();
} catch (const NoCensus&) {
  return {};
} catch (const Error&) {
  return {};
}

}  // namespace gdlz
