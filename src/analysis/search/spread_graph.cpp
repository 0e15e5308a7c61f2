#include "gdlz/analysis/search/spread_graph.hpp"

#include <cstring>
#include <numeric>

#include "gdlz/analysis/search/sweep.hpp"
#include "spread_part.hpp"

namespace gdlz {
namespace {

static_assert(std::endian::native == std::endian::little, "an edge is kept as the first bytes of its number");

unsigned bits_below(std::uint64_t count) {
  return static_cast<unsigned>(std::bit_width(std::max(count, std::uint64_t{1}) - 1));
}
std::uint64_t lowest(std::uint64_t word, std::size_t bits) {
  return bits < word_bits ? word & ((std::uint64_t{1} << bits) - 1) : word;
}

bool every_state(StateId /*id*/) { return true; }

}  // namespace

SpreadGraph::SpreadGraph(const Path& prefix, const SearchOptions& options, const Sharing& sharing)
    : GameGraph(prefix, options.budget, *sharing.ranks),
      space_(prefix),
      crew_(space_, options.threads, ranks()) {
  {
    Sweep sweep(space_, options, sharing);
    sweep.finish();
    packing_ = std::make_unique<Packing>(sweep.packing());
    parts_.reserve(crew_.size());
    for (KeyList& keys : sweep.release_keys()) {
      const StateId first = parts_.empty() ? 0 : parts_.back().end();
      parts_.emplace_back(*packing_, std::move(keys), first, crew_.engine(parts_.size()), crew_.workers());
    }
  }
  count_moves();
  add_edges();
}

SpreadGraph::~SpreadGraph() = default;

// It also counts the edges into each state, so that they can then be written straight to their places.
void SpreadGraph::count_moves() {
  terminal_.resize(parts_.back().end());
  choices_.resize(size() * model().agents());
  first_edge_.resize(size() + 1);
  const auto send_some = [this](Part& part, std::span<const StateId> states) {
    const std::span<const StateId> batch = states.first(part.expand(states));
    for (std::size_t i = 0; i < batch.size(); ++i)
      terminal_[batch[i]] = part.expansion.sources[i].terminal ? 1 : 0;
    if (std::ranges::any_of(part.expansion.choices, [](std::uint64_t count) { return count > UINT32_MAX; }))
      throw LimitReached("a state has too many moves");
    std::ranges::transform(part.expansion.choices, choices_.data() + batch[0] * model().agents(),
                           [](std::uint64_t count) { return static_cast<std::uint32_t>(count); });
    for (const StateId id : batch) budget().check_memory(moves(id));
    part.post_successors(batch, [](StateId /*id*/, std::size_t /*move*/) { return 0; });
    return batch.size();
  };
  const HearWord count = [this](StateId id, std::uint64_t /*word*/) {
    ++first_edge_[id];
    return false;
  };
  wave(front_of(every_state), send_some,
       [&](Part& part, Parcel::Words mail) { part.hear_of_successors(mail, count); });
}

void SpreadGraph::add_edges() {
  std::size_t most_moves = 0;
  for (StateId id = 0; id < size(); ++id) {
    transitions_ += moves(id);
    most_moves = std::max(most_moves, moves(id));
  }
  move_bits_ = bits_below(ranks().most(most_moves));
  worker_bits_ = bits_below(crew_.workers());
  const std::size_t bits = bits_below(ranks().most(size())) + move_bits_ + worker_bits_;
  if (bits > word_bits || move_bits_ >= std::numeric_limits<std::uint32_t>::digits)
    throw LimitReached("a state has too many moves");
  edge_bytes_ = (bits + CHAR_BIT - 1) / CHAR_BIT;

  // Each state's edges are written from their end, which leaves its entry at their start.
  std::inclusive_scan(first_edge_.begin(), first_edge_.end(), first_edge_.begin());
  budget().check_memory(first_edge_.back() * edge_bytes_);
  edges_.resize(first_edge_.back() * edge_bytes_ + sizeof(std::uint64_t));
  const auto edge_for = [this](StateId id, std::size_t move) {
    return (std::uint64_t{id} << move_bits_ | move) << worker_bits_ | crew_.worker(member_for(id));
  };
  tell_successors(front_of(every_state), edge_for, [this](StateId id, std::uint64_t edge) {
    std::memcpy(&edges_[--first_edge_[id] * edge_bytes_], &edge, edge_bytes_);
    return false;
  });
}

std::size_t SpreadGraph::member_for(StateId id) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(parts_, id, {}, &Part::end) - parts_.begin());
}

std::optional<StateId> SpreadGraph::find(View state) const {
  boost::container::small_vector<KeyWord, 8> key(packing_->words());
  if (!packing_->pack(state, key.data())) return {};
  const std::size_t member = parts_[0].owner_of(key.data()) - crew_.worker(0);
  return member < parts_.size() ? parts_[member].find(key.data()) : std::nullopt;
}

State SpreadGraph::state(StateId id) const { return packing_->state_of(parts_[member_for(id)].key(id)); }

SpreadGraph::Front SpreadGraph::front_of(const Wanted& wanted) const {
  Front front;
  for (const Part& part : parts_) {
    front.emplace_back();
    for (StateId id = part.first(); id < part.end(); ++id) {
      if (wanted(id)) front.back().push_back(id);
    }
  }
  return front;
}

void SpreadGraph::add_to(Front& front, StateId id) const {
  front.resize(parts_.size());
  front[member_for(id)].push_back(id);
}

bool SpreadGraph::is_empty(const Front& front) const {
  return !ranks().any(!std::ranges::all_of(front, &std::vector<StateId>::empty));
}

SpreadGraph::Front SpreadGraph::wave(
    const Front& tellers, const std::function<std::size_t(Part&, std::span<const StateId>)>& send_some,
    const std::function<void(Part&, Parcel::Words)>& take) const {
  std::size_t states = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    parts_[i].take = &take;
    parts_[i].tellers = i < tellers.size() ? tellers[i] : std::span<const StateId>();
    states += parts_[i].tellers.size();
  }
  do {
    crew_.run(parts_.size(), states, [&](std::size_t i) {
      Part& part = parts_[i];
      for (; !part.tellers.empty() && !is_full(part.outboxes); budget().check_time())
        part.tellers = part.tellers.subspan(send_some(part, part.tellers));
    });
    crew_.deliver(parts_, states);
  } while (ranks().any(std::ranges::any_of(parts_, [](const Part& part) { return !part.tellers.empty(); })));
  Front next;
  for (Part& part : parts_) next.push_back(std::exchange(part.next_front, {}));
  return next;
}

SpreadGraph::Front SpreadGraph::tell_successors(const Front& tellers, const WordFor& word_for,
                                                const HearWord& hear) const {
  const auto send_some = [&](Part& part, std::span<const StateId> states) {
    const std::size_t count = part.expand(states);
    part.post_successors(states.first(count), word_for);
    return count;
  };
  return wave(tellers, send_some,
              [&](Part& part, Parcel::Words mail) { part.hear_of_successors(mail, hear); });
}

// A message is an edge without its worker, and then the length of the news and the news, if there is any.
SpreadGraph::Front SpreadGraph::tell_predecessors(const Front& tellers, const Hear& hear,
                                                  const Say& say) const {
  const auto send_some = [&](Part& part, std::span<const StateId> states) {
    constexpr std::size_t between_looks = 4096;
    std::size_t count = 0;
    for (std::size_t words = 0; count < states.size() && words < between_looks; ++words) {
      // A front comes in no order, so the edges of the states after this one are fetched ahead.
      constexpr std::size_t ahead = 4;
      if (count + 2 * ahead < states.size()) {
        __builtin_prefetch(&first_edge_[states[count + 2 * ahead]]);
        __builtin_prefetch(&edges_[first_edge_[states[count + ahead]] * edge_bytes_]);
      }
      const StateId id = states[count++];
      part.news.assign(say ? 1 : 0, 0);
      if (say) {
        say(id, part.news);
        part.news[0] = part.news.size() - 1;
      }
      for (std::size_t at = first_edge_[id]; at < first_edge_[id + 1]; ++at, words += 1 + part.news.size()) {
        std::uint64_t edge = 0;
        std::memcpy(&edge, &edges_[at * edge_bytes_], sizeof(edge));
        edge = lowest(edge, edge_bytes_ * CHAR_BIT);
        KeyList& mail = part.outboxes[lowest(edge, worker_bits_)].keys;
        mail.push_back(edge >> worker_bits_);
        for (const std::uint64_t word : part.news) mail.push_back(word);
      }
    }
    return count;
  };
  const auto take = [&](Part& part, Parcel::Words mail) {
    for (std::size_t at = 0; at < mail.size();) {
      const std::uint64_t edge = mail[at++];
      const std::size_t length = say ? mail[at++] : 0;
      const auto id = static_cast<StateId>(edge >> move_bits_);
      if (hear(id, lowest(edge, move_bits_), mail.subspan(at, length))) part.next_front.push_back(id);
      at += length;
    }
  };
  return wave(tellers, send_some, take);
}

GameGraph::Successors SpreadGraph::after(View state, const ValueOf& value_of) const {
  RowList source;
  source.push_back(state);
  Expansion expansion;
  crew_.engine(0).expand(source, expansion);
  Parcel own;
  std::size_t move = 0;
  for (const Expansion::Run& run : expansion.runs) {
    for (std::uint64_t i = 0; i < run.count; ++i, ++move) {
      const std::optional<StateId> id = find(expansion.state_in(run, i));
      if (!id) continue;
      own.put(move);
      own.put(value_of(*id));
    }
  }
  Successors found{std::move(expansion.choices), std::vector<std::uint64_t>(move)};
  for (Parcel& parcel : ranks().gather(own)) {
    while (!parcel.is_spent()) {
      move = parcel.take();
      found.values.at(move) = parcel.take();
    }
  }
  return found;
}

void SpreadGraph::for_each_edge(const ValueOf& value_of,
                                const std::function<void(StateId, std::size_t, std::uint64_t)>& visit) const {
  const auto hear = [&](StateId id, std::size_t move, Parcel::Words news) {
    visit(id, move, news[0]);
    return false;
  };
  tell_predecessors(front_of(every_state), hear,
                    [&](StateId id, std::vector<std::uint64_t>& news) { news.push_back(value_of(id)); });
}

}  // namespace gdlz
