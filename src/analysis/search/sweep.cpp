#include "gdlz/analysis/search/sweep.hpp"

#include <cassert>

namespace gdlz {
namespace {

constexpr std::uint64_t most_states = 4'000'000'000;

bool comes_before(View a, View b) { return std::ranges::lexicographical_compare(a, b); }

}  // namespace

Sweep::Sweep(const Space& space, const SearchOptions& options)
    : space_(space), options_(options), crew_(space, options.threads) {
  const State start = space.start();
  packing_ = std::make_unique<Packing>(packed_props(space.model()), space.vars(), start);
  options_.budget.max_states = std::min(options_.budget.max_states, most_states);
  start_shards();
  std::vector<KeyWord> key(packing_->words());
  packing_->pack(start, key.data());
  add(key.data());
  close_layer();
}

void Sweep::start_shards() {
  const std::size_t count = packing_->is_numbering() ? 1 : crew_.size();
  shards_.clear();
  shards_.reserve(count);
  for (std::size_t i = 0; i < count; ++i) shards_.emplace_back(*packing_, i, count, options_.budget);
}

void Sweep::add(const KeyWord* key) {
  shards_[shards_[0].owner_of(key)].add(key, KeySet::hash(key, packing_->words()));
}

void Sweep::close_layer() {
  for (Shard& shard : shards_) {
    shard.cursor = shard.layers.back();
    shard.layers.push_back(static_cast<std::uint32_t>(shard.size()));
  }
}

std::uint64_t Sweep::states() const {
  std::uint64_t total = 0;
  for (const Shard& shard : shards_) total += shard.size();
  return total;
}

std::size_t Sweep::bytes() const {
  std::size_t total = packing_->bytes();
  for (const Shard& shard : shards_) total += shard.bytes();
  return total;
}

std::size_t Sweep::layer_size(std::size_t depth) const {
  std::size_t total = 0;
  for (const Shard& shard : shards_) total += shard.layers[depth + 1] - shard.layers[depth];
  return total;
}

SweepCounts Sweep::counts() const { return counts_; }

void Sweep::for_each_key(const std::function<void(const KeyWord*)>& visit) const {
  for (const Shard& shard : shards_) {
    for (std::size_t number = 0; number < shard.size(); ++number) visit(shard.key(number));
  }
}

std::optional<Path> Sweep::find(const Filter& wanted) {
  std::exception_ptr limit;
  while (layer_size(depth_) > 0) {
    if (wanted && !std::exchange(scanned_, true)) {
      try {
        if (std::optional<State> found = least_in(depth_, wanted)) return path_to(std::move(*found), depth_);
      } catch (const Error& error) {
        throw_located(error, depth_, wanted);
      }
    }
    if (limit) break;
    try {
      expand_layer();
    } catch (const LimitReached&) {
      if (!wanted || (options_.budget.interrupted != nullptr && *options_.budget.interrupted)) throw;
      limit = std::current_exception();
    } catch (const Error& error) {
      throw_located(error, depth_,
                    [](const RowList& states, Engine& engine, std::vector<std::size_t>& /*hits*/) {
                      Expansion expansion;
                      engine.expand(states, expansion);
                    });
    }
    close_layer();
    ++depth_;
    scanned_ = false;
  }
  if (limit) std::rethrow_exception(limit);
  return {};
}

void Sweep::expand_layer() {
  const std::size_t size = layer_size(depth_);
  while (true) {
    crew_.expand_layer(shards_, size, [this] { options_.budget.check(states(), bytes()); });
    if (std::ranges::none_of(shards_, &Packing::Needs::any, &Shard::needs)) break;
    repack();
  }
  for (Shard& shard : shards_) {
    const SweepCounts own = std::exchange(shard.counts, {});
    counts_ = {counts_.transitions + own.transitions, counts_.terminal + own.terminal,
               counts_.descends && own.descends, counts_.ascends && own.ascends};
  }
}

// Rewrites the closed layers with wider keys. What the open layer has found is dropped, to be found again.
void Sweep::repack() {
  auto wider = std::make_unique<Packing>(*packing_);
  for (const Shard& shard : shards_) {
    if (!wider->is_numbering()) *wider = wider->widened(shard.needs);
  }
  // Serial numbers are not ordered as the packed keys were, so what was seen of that order no longer holds.
  if (wider->is_numbering()) counts_.descends = counts_.ascends = false;
  const std::unique_ptr<Packing> narrower = std::exchange(packing_, std::move(wider));
  std::vector<Shard> old = std::move(shards_);
  start_shards();
  std::vector<KeyWord> key(packing_->words());
  for (std::size_t depth = 0; depth <= depth_; ++depth) {
    for (Shard& shard : old) {
      for (std::size_t from = shard.layers[depth]; from < shard.layers[depth + 1];
           from += Shard::batch_size) {
        const RowList& batch = shard.unpack(from, shard.layers[depth + 1]);
        for (std::size_t i = 0; i < batch.size(); ++i) {
          [[maybe_unused]] const bool fits = packing_->pack(batch[i], key.data());
          assert(fits && View(packing_->state_of(key.data())) == batch[i] &&
                 "a wider packing keeps every state");
          add(key.data());
        }
      }
    }
    close_layer();
  }
}

std::optional<State> Sweep::least_in(std::size_t depth, const Filter& wanted) {
  boost::container::small_vector<std::optional<State>, 2> least(shards_.size());
  crew_.run(shards_.size(), layer_size(depth), [&](std::size_t i) {
    Shard& shard = shards_[i];
    std::vector<std::size_t> hits;
    for (std::size_t from = shard.layers[depth]; from < shard.layers[depth + 1]; from += Shard::batch_size) {
      const RowList& batch = shard.unpack(from, shard.layers[depth + 1]);
      hits.clear();
      wanted(batch, crew_.engine(i), hits);
      for (const std::size_t hit : hits) {
        if (!least[i] || comes_before(batch[hit], *least[i])) least[i] = batch[hit].copy();
      }
    }
  });
  return *std::ranges::min_element(
      least, [](const auto& a, const auto& b) { return a && (!b || comes_before(*a, *b)); });
}

Path Sweep::path_to(State state, std::size_t depth) {
  RowList route;
  route.push_back(state);
  while (depth-- > 0) {
    // The layer is expanded again, which spares a link from every state to its parent.
    const Filter leads_there = [&](const RowList& states, Engine& engine, std::vector<std::size_t>& hits) {
      thread_local Expansion expansion;
      engine.expand(states, expansion);
      for (std::size_t source = 0; source < states.size(); ++source) {
        if (find_successor(expansion, source, state)) hits.push_back(source);
      }
    };
    state = least_in(depth, leads_there).value();
    route.push_back(state);
  }
  Path path = space_.prefix();
  for (std::size_t at = route.size(); at-- > 1;)
    space_.extend(path, route[at], route[at - 1], crew_.engine(0));
  return path;
}

void Sweep::throw_located(const Error& error, std::size_t depth, const Filter& failing) {
  const auto error_in = [&](View state, Engine& engine) -> std::optional<Error> {
    RowList one;
    one.push_back(state);
    std::vector<std::size_t> ignored;
    try {
      failing(one, engine, ignored);
    } catch (const Error& own) {
      return own;
    }
    return {};
  };
  const std::optional<State> state =
      least_in(depth, [&](const RowList& states, Engine& engine, std::vector<std::size_t>& hits) {
        for (std::size_t i = 0; i < states.size(); ++i) {
          if (error_in(states[i], engine)) hits.push_back(i);
        }
      });
  if (!state) throw Error(error.diagnostics());
  throw path_to(*state, depth).locate(error_in(*state, crew_.engine(0)).value_or(error));
}

}  // namespace gdlz
