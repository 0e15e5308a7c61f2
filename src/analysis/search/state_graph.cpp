#include "gdlz/analysis/search/state_graph.hpp"

#include <cassert>
#include <thread>

#include "gdlz/analysis/search/sweep.hpp"
#include "gdlz/kernel/base/memory.hpp"
#include "gdlz/kernel/base/threads.hpp"

namespace gdlz {

// A state's id is the number of keys before its own in the set.
class StateGraph::Index {
 public:
  explicit Index(const Sweep& sweep) : packing(sweep.packing()), set_(packing, sweep.states()) {
    const std::size_t words = packing.words();
    sweep.for_each_key([&](const KeyWord* key) { set_.insert(key, set_.hash(key)); });
    sweep.for_each_key([&](const KeyWord* key) { size_ = std::max(size_, position(key) / word_bits + 1); });
    blocks_.resize(size_);
    sweep.for_each_key([&](const KeyWord* key) {
      blocks_[position(key) / word_bits].held |= static_cast<KeyWord>(bit_of(position(key)));
    });
    size_ = 0;
    for (Block& block : blocks_)
      block.before = static_cast<StateId>(
          std::exchange(size_, size_ + static_cast<std::size_t>(std::popcount(block.held))));
    keys_.resize(size_ * words);
    sweep.for_each_key(
        [&](const KeyWord* key) { std::copy_n(key, words, keys_.data() + id_of(key) * words); });
  }

  std::size_t bytes() const {
    return set_.bytes() + packing.bytes() + keys_.size() * sizeof(KeyWord) + blocks_.size() * sizeof(Block);
  }
  const KeyWord* key(StateId id) const { return keys_.data() + id * packing.words(); }
  bool holds(const KeyWord* key) const { return set_.holds(position(key)); }
  StateId id_of(const KeyWord* key) const {
    const std::size_t at = position(key);
    const Block& block = blocks_[at / word_bits];
    return block.before +
           static_cast<StateId>(std::popcount(block.held & (static_cast<KeyWord>(bit_of(at)) - 1)));
  }

  Packing packing;

 private:
  struct Block {
    KeyWord held = 0;
    StateId before = 0;
  };

  std::size_t position(const KeyWord* key) const {
    return set_.position(key, set_.is_dense() ? 0 : set_.hash(key));
  }

  KeySet set_;
  std::size_t size_ = 0;
  std::vector<Block> blocks_;
  std::vector<KeyWord> keys_;
};

StateGraph::StateGraph(const Path& prefix, const SearchOptions& options, const Sharing& sharing)
    : GameGraph(prefix, options.budget, Ranks::alone()) {
  assert(sharing.ranks->is_alone());
  std::size_t transitions = 0;
  {
    const Space space(prefix);
    Sweep sweep(space, options, sharing);
    sweep.finish();
    constexpr std::size_t bytes_for_a_state = 48;
    const std::size_t most = std::numeric_limits<std::size_t>::max() / 8;
    budget().check_memory(std::min(sweep.counts().transitions, most) * sizeof(StateId) +
                          sweep.states() *
                              (bytes_for_a_state + 3 * sizeof(KeyWord) * sweep.packing().words()));
    index_ = std::make_unique<Index>(sweep);
    terminal_.resize(sweep.states());
    transitions = sweep.counts().transitions;
  }
  // The edges take up memory only as they are written, after the arrays for the states have been allocated.
  require_memory(transitions * sizeof(StateId) +
                 size() * (sizeof(std::size_t) + model().agents() * sizeof(std::uint32_t)));
  edges_.resize(transitions, boost::container::default_init);
  root_ = find(prefix.last_state()).value();
  add_edges(options);
  find_components();
}

StateGraph::~StateGraph() = default;

std::optional<StateId> StateGraph::find(View state) const {
  boost::container::small_vector<KeyWord, 8> key(index_->packing.words());
  if (!index_->packing.pack(state, key.data()) || !index_->holds(key.data())) return {};
  return index_->id_of(key.data());
}

State StateGraph::state(StateId id) const { return index_->packing.state_of(index_->key(id)); }

GameGraph::Successors StateGraph::after(View state, const ValueOf& value_of) const {
  const StateId id = find(state).value();
  Successors found{{choices(id).begin(), choices(id).end()}};
  for (const StateId next : successors(id)) found.values.push_back(value_of(next));
  return found;
}

void StateGraph::for_each_edge(const ValueOf& value_of,
                               const std::function<void(StateId, std::size_t, std::uint64_t)>& visit) const {
  for (StateId id = 0; id < size(); ++id) {
    for (std::size_t move = 0; const StateId next : successors(id)) visit(id, move++, value_of(next));
  }
}

void StateGraph::add_edges(const SearchOptions& options) {
  const Packing& packing = index_->packing;
  const std::size_t threads =
      model().is_concurrent() && !packing.is_numbering() && size() > 4 * Shard::batch_size ? options.threads
                                                                                           : 1;
  choices_.resize(size() * model().agents());
  first_edge_.resize(size() + 1);
  // Threads take batches in turn, and each waits for the one before to say where its edges start.
  std::atomic<std::size_t> next_batch = 0;
  std::atomic<std::size_t> placed = 0;
  std::atomic<bool> stopped = false;
  const auto work = [&] {
    const std::unique_ptr<Engine> engine = model().engine();
    RowList batch;
    Expansion expansion;
    std::vector<KeyWord> scratch(2 * packing.words());
    for (std::size_t from = 0; (from = next_batch.fetch_add(Shard::batch_size)) < size();) {
      budget().check_time();
      batch.truncate(0);
      for (std::size_t id = from; id < std::min(size(), from + Shard::batch_size); ++id)
        packing.unpack(index_->key(static_cast<StateId>(id)), batch);
      engine->expand(batch, expansion);
      while (placed.load(std::memory_order_acquire) != from) {
        if (stopped) return;
        std::this_thread::yield();
      }
      StateId* edge = edges_.data() + first_edge_[from];
      for (std::size_t i = 0; i < batch.size(); ++i) {
        terminal_[from + i] = expansion.sources[i].terminal ? 1 : 0;
        first_edge_[from + i + 1] = first_edge_[from + i];
        for (const Expansion::Run& run : expansion.runs_of(i)) first_edge_[from + i + 1] += run.count;
      }
      placed.store(from + batch.size(), std::memory_order_release);
      std::ranges::transform(expansion.choices, choices_.data() + from * model().agents(),
                             [](std::uint64_t count) { return static_cast<std::uint32_t>(count); });
      for (const Expansion::Run& run : expansion.runs) {
        packing.keys_of(expansion, run, scratch.data(),
                        [&](KeyWord* key, const KeyWord* stride, std::uint64_t count) {
                          for (; count > 0; --count) {
                            *edge++ = index_->id_of(key);
                            for (std::size_t i = 0; i < packing.words(); ++i) key[i] += stride[i];
                          }
                        });
      }
    }
  };
  run_on_threads(threads, [&](std::size_t /*thread*/) {
    try {
      work();
    } catch (...) {
      stopped = true;
      throw;
    }
  });
}

}  // namespace gdlz
