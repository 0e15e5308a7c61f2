#include "searcher.hpp"

namespace gdlz::duel {

namespace {

constexpr std::size_t deepest = 3000;
constexpr std::uint32_t most_assumptions = 1U << 22U;
constexpr std::uint64_t between_reports = 2048;
constexpr float worth_sharing = 200;
constexpr float cheap_share = 0.5F;  // of the usual work

// The best for the side that needs an end, of the scores with which it misses the threshold.
Score held_off(Score threshold) {
  return threshold > 0 ? ended(lead_of(threshold) - 1) : -held_off(opposite(threshold));
}

}  // namespace

Searcher::Searcher(const Board& board, Common& common, Ordering ordering)
    : common_(common),
      positions_(board.positions()),
      ordering_(std::move(ordering)),
      assumptions_(board.width),
      widest_(common.outcomes.widest()) {}

Bounds Searcher::known(const Node& node) const {
  if (node.is_decided) return {node.score, node.score};
  Bounds bounds = common_.table.find(node);
  bounds.narrow(widest_);
  return bounds;
}

Bounds Searcher::look_up(View state) {
  depth_ = 0;
  positions_->load(state, root_);
  return known(root_.nodes[0]);
}

std::optional<Score> Searcher::test(View state, Score threshold, bool has_company) {
  has_company_ = has_company;
  assumptions_.truncate(0);
  look_up(state);
  std::optional<Score> bound;
  try {
    bound = search(root_.nodes[0], threshold, 0).bound;
    report();
  } catch (const Stopped&) {
    return bound;
  }
  return bound;
}

std::vector<State> Searcher::trail() const {
  std::vector<State> states;
  for (std::size_t depth = 0; depth < depth_; ++depth)
    states.push_back(positions_->state_of(*frames_[depth]->node));
  return states;
}

void Searcher::report() {
  const std::uint64_t work = common_.work += work_ - std::exchange(reported_work_, work_);
  const std::uint64_t stored = common_.stored += std::exchange(stored_, 0);
  common_.budget.check_states(common_.expanded += std::exchange(expanded_, 0));
  common_.budget.check_time();
  if (common_.budget.progress && std::this_thread::get_id() == common_.caller)
    common_.budget.progress(common_.expanded);
  if (work >= common_.last_work || stored >= common_.table.room() || common_.is_over) throw Stopped();
}

void Searcher::store(const Bits* key, std::uint64_t hash, Score bound, Score threshold, std::uint64_t work) {
  stored_ += common_.table.store(key, hash, Bounds::from(bound, threshold), work) ? 1U : 0U;
}

Searcher::Result Searcher::search(const Node& node, Score threshold, std::size_t depth) {
  if (const Bounds bounds = known(node); bounds.decide(threshold)) return {bounds.against(threshold)};
  // Any other threshold changes with each move, until it is one of these. So no question comes up twice.
  const bool may_repeat = ignores_length(threshold);
  const std::uint32_t own = assumptions_.size();
  if (may_repeat) {
    if (const std::uint32_t assumed = assumptions_.find(node); assumed != Assumptions::none) {
      if (!common_.has_repeated) common_.outcomes.admit_endless();
      if (!common_.has_repeated) common_.has_repeated = true;
      return {held_off(threshold), assumed};
    }
    assumptions_.push(node);
  }
  if (depth == deepest || own == most_assumptions) throw TooDeep();
  if (work_ - reported_work_ >= between_reports) report();
  if (depth == frames_.size()) frames_.push_back(std::make_unique<Frame>());
  Frame& frame = *frames_[depth];
  frame.node = &node;
  const std::uint64_t work_before = work_;
  Result result = search_moves(frame, later(threshold), depth);
  if (std::abs(result.bound) % unit == 1) throw TooDeep();
  result.bound = earlier(result.bound);
  const std::uint64_t work = work_ - work_before;
  constexpr float memory = 1.0F / 16;
  frame.usual_work += (static_cast<float>(work) - frame.usual_work) * memory;

  // A proof that play ends well leans on nothing, and refutes what was assumed below it.
  const bool is_held_off = (result.bound >= threshold) != (threshold > 0);
  if (is_held_off && result.leans_on < own) return result;
  for (std::uint32_t other = own + 1; is_held_off && other < assumptions_.size(); ++other)
    store(assumptions_.key(other), assumptions_.hash(other), held_off(threshold), threshold, 1);
  assumptions_.truncate(own);
  store(node.key, node.hash, result.bound, threshold, work);
  return {result.bound};
}

// The threshold and the result are those of the children.
Searcher::Result Searcher::search_moves(Frame& frame, Score threshold, std::size_t depth) {
  const Node& node = *frame.node;
  depth_ = depth + 1;
  positions_->expand(node, frame.children);
  ++expanded_;
  work_ += frame.children.nodes.size();
  for (const Node& child : frame.children.nodes) {
    if (!child.is_decided) common_.table.prefetch(child);
  }
  const bool wants_more = node.mover == 0;
  Result result{wants_more ? Bounds().lower : Bounds().upper};
  const auto suffices = [&](Score bound) {
    result.bound = wants_more ? std::max(result.bound, bound) : std::min(result.bound, bound);
    return (bound >= threshold) == wants_more;
  };
  std::vector<Candidate>& open = frame.open;
  open.clear();
  for (const Node& child : frame.children.nodes) {
    if (const Bounds bounds = known(child); !bounds.decide(threshold)) {
      open.push_back({&child, 0, false});
    } else if (suffices(bounds.against(threshold))) {
      return result;
    }
  }
  const Ordering::Occasion occasion{node,
                                    depth == 0 ? 0 : ordering_.hash_of_move(*frames_[depth - 1]->node, node)};
  if (open.size() > 1) {
    for (Candidate& candidate : open) candidate.promise = ordering_.promise(occasion, *candidate.node);
  }
  const bool shares = has_company_ && frame.usual_work > worth_sharing && open.size() > 1;
  for (std::size_t tried = 0; tried < open.size();) {
    Candidate& next = open[tried];
    std::swap(next, *std::ranges::max_element(std::span(open).subspan(tried), {}, &Candidate::promise));
    if (shares && tried > 0 && !next.was_put_off &&
        common_.busy[next.node->hash % common_.busy.size()].load(std::memory_order_relaxed) ==
            next.node->hash) {
      next = {next.node, std::numeric_limits<float>::lowest(), true};
      continue;
    }
    const std::uint64_t before = work_;
    const Result reply = shares ? search_in_company(*next.node, threshold, depth + 1)
                                : search(*next.node, threshold, depth + 1);
    result.leans_on = std::min(result.leans_on, reply.leans_on);
    if (suffices(reply.bound)) {
      learn(occasion, open, tried, static_cast<float>(work_ - before) < frame.usual_work * cheap_share);
      break;
    }
    ++tried;
  }
  return result;
}

// A refutation gains on the moves that failed before it, and a cheap one also on its close rivals.
void Searcher::learn(const Ordering::Occasion& occasion, std::span<const Candidate> moves,
                     std::size_t refutation, bool was_cheap) {
  constexpr float margin = 10;
  const Candidate& best = moves[refutation];
  for (std::size_t i = 0; i < (was_cheap ? moves.size() : refutation); ++i) {
    if (i < refutation || (i > refutation && !best.was_put_off && best.promise - moves[i].promise < margin))
      ordering_.prefer(occasion, *best.node, *moves[i].node);
  }
}

// A mark that an exception leaves behind only changes the order of moves.
Searcher::Result Searcher::search_in_company(const Node& node, Score threshold, std::size_t depth) {
  std::atomic<std::uint64_t>& mark = common_.busy[node.hash % common_.busy.size()];
  mark.store(node.hash, std::memory_order_relaxed);
  const Result result = search(node, threshold, depth);
  mark.store(0, std::memory_order_relaxed);
  return result;
}

}  // namespace gdlz::duel
