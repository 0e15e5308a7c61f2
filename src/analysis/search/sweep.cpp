#include "gdlz/analysis/search/sweep.hpp"

#include <cassert>

namespace gdlz {
namespace {

constexpr std::uint64_t most_states_for_a_rank = 4'000'000'000;

}  // namespace

Sweep::Sweep(const Space& space, const SearchOptions& options, const Sharing& sharing)
    : space_(space),
      options_(options),
      ranks_(*sharing.ranks),
      checkpoint_(sharing),
      crew_(space, options.threads, ranks_) {
  const State start = space.start();
  packing_ =
      std::make_unique<Packing>(packed_props(space.model()), space.vars(), start,
                                sharing.is_shared() ? Packing::Odd::KeptWhole : Packing::Odd::Numbered);
  options_.budget.max_states = std::min(options_.budget.max_states, most_states_for_a_rank * ranks_.size());
  if (std::optional<Parcel> head = checkpoint_.resume()) {
    resume(*head);
    return;
  }
  start_shards();
  std::vector<KeyWord> key(packing_->words());
  packing_->pack(start, key.data());
  shards_[0].post(key.data());
  crew_.deliver(shards_, 1);
  close_layer();
}

void Sweep::start_shards() {
  const bool is_single = packing_->is_numbering();
  shards_.clear();
  shards_.reserve(crew_.size());
  for (std::size_t i = 0; i < (is_single ? 1 : crew_.size()); ++i)
    shards_.emplace_back(*packing_, crew_.worker(i), is_single ? 1 : crew_.workers(), options_.budget);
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
  ranks_.note_states(total);
  return ranks_.sum(total);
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

SweepCounts Sweep::counts() const {
  Parcel own;
  counts_.write(own);
  SweepCounts all;
  for (Parcel& parcel : ranks_.gather(own)) all += SweepCounts::read(parcel);
  return all;
}

void Sweep::for_each_key(const std::function<void(const KeyWord*)>& visit) const {
  for (const Shard& shard : shards_) {
    for (std::size_t number = 0; number < shard.size(); ++number) visit(shard.key(number));
  }
}

std::vector<KeyList> Sweep::release_keys() {
  std::vector<KeyList> keys;
  for (Shard& shard : shards_) keys.push_back(shard.release_keys());
  shards_.clear();
  return keys;
}

std::optional<Path> Sweep::find(const Filter& wanted) {
  std::exception_ptr limit;
  for (bool goes_on = ranks_.any(layer_size(depth_) > 0); goes_on;) {
    if (wanted && !std::exchange(scanned_, true)) {
      if (std::optional<Path> found = scan_layer(wanted)) return found;
    }
    if (limit) break;
    try {
      ranks_.together([this] { expand_layer(); });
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
    goes_on = ranks_.any(layer_size(depth_) > 0);
    if (!limit && (!goes_on || checkpoint_.is_due())) save();
  }
  if (limit) std::rethrow_exception(limit);
  return {};
}

std::optional<Path> Sweep::scan_layer(const Filter& wanted) try {
  return ranks_.together([&] {
    std::optional<State> found = least_in(depth_, wanted);
    return found ? std::optional(path_to(std::move(*found), depth_)) : std::nullopt;
  });
} catch (const Error& error) {
  throw_located(error, depth_, wanted);
}

void Sweep::expand_layer() {
  while (true) {
    crew_.expand_layer(shards_, layer_size(depth_), [this] {
      space_.agree_on_numbers(ranks_);
      options_.budget.check(states(), bytes());
    });
    std::optional<Packing> wider = crew_.widened(*packing_, shards_);
    if (!wider) break;
    repack(std::move(*wider));
  }
  for (Shard& shard : shards_) counts_ += std::exchange(shard.counts, {});
}

// Rewrites the closed layers with wider keys. What the open layer has found is dropped, to be found again.
void Sweep::repack(Packing wider) {
  // Keys without fields are ordered in another way, so what was seen of the order no longer holds.
  if (!wider.has_fields()) counts_.descends = counts_.ascends = false;
  const std::unique_ptr<Packing> narrower =
      std::exchange(packing_, std::make_unique<Packing>(std::move(wider)));
  std::vector<Shard> old = std::move(shards_);
  start_shards();
  std::vector<KeyWord> key(packing_->words());
  for (std::size_t depth = 0; depth <= depth_; ++depth) {
    for (Shard& shard : old) {
      const std::size_t end = shard.layers[depth + 1];
      for (std::size_t from = shard.layers[depth]; ranks_.any(from < end); crew_.deliver(shards_, 0)) {
        for (; from < end && !is_full(shards_[0].outboxes); from += Shard::batch_size) {
          const RowList& batch = shard.unpack(from, end);
          for (std::size_t i = 0; i < batch.size(); ++i) {
            [[maybe_unused]] const bool fits = packing_->pack(batch[i], key.data());
            assert(fits && View(packing_->state_of(key.data())) == batch[i] &&
                   "a wider packing keeps every state");
            shards_[0].post(key.data());
          }
        }
      }
    }
    close_layer();
  }
}

std::optional<State> Sweep::least_in(std::size_t depth, const Filter& wanted) {
  const auto keep_least = [this](std::optional<State>& least, View state) {
    if (!least || space_.comes_before(state, *least)) least = state.copy();
  };
  boost::container::small_vector<std::optional<State>, 2> by_shard(shards_.size());
  crew_.run(shards_.size(), layer_size(depth), [&](std::size_t i) {
    Shard& shard = shards_[i];
    std::vector<std::size_t> hits;
    for (std::size_t from = shard.layers[depth]; from < shard.layers[depth + 1]; from += Shard::batch_size) {
      const RowList& batch = shard.unpack(from, shard.layers[depth + 1]);
      hits.clear();
      wanted(batch, crew_.engine(i), hits);
      for (const std::size_t hit : hits) keep_least(by_shard[i], batch[hit]);
    }
  });
  Parcel own;
  for (const std::optional<State>& state : by_shard) {
    if (state) own.put_row(*state);
  }
  std::optional<State> least;
  if (!ranks_.any(own.size() > 0)) return least;
  for (Parcel& parcel : ranks_.gather(own)) {
    while (!parcel.is_spent()) keep_least(least, parcel.take_row());
  }
  return least;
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
