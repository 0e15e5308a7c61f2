#include "tree_search.hpp"

#include <cmath>

#include "gdlz/kernel/circuit/source.hpp"

namespace gdlz {
namespace {

using Id = SearchTree::Id;

constexpr std::uint64_t longest_playout = 2000;
// A round has this many leaves at first, and one more for so many visits of the root, up to a leaf a lane.
constexpr std::size_t fewest_leaves = 32;
constexpr std::size_t visits_for_a_leaf = 256;

}  // namespace

TreeSearch::TreeSearch(const Model& model, std::uint64_t seed, std::size_t max_bytes)
    : model_(model),
      engine_(model.engine()),
      random_(seed),
      max_bytes_(max_bytes),
      tree_(model, model.initial()),
      rewards_(model.agents()) {
  expansion_.most_moves = SearchTree::most_children;
  // Calls without states make a circuit's code now, and not in the time for the first move.
  Random unused(0);
  engine_->expand(batch_, expansion_);
  engine_->playouts(batch_, {}, unused, {});
}

std::uint64_t TreeSearch::run(View root, const Budget& budget) {
  if (tree_.states[0] != root) tree_ = tree_.moved_to(root);
  playouts_ = 0;
  if (tree_.nodes[0].children == 0) {
    to_expand_ = {0};
    expand_leaves();
  }
  try {
    while (tree_.nodes[0].outcome == SearchTree::unproved) {
      budget.check_time();
      if (engine_->lanes() == 1) seek_faster_engine(budget);
      round(budget);
    }
  } catch (const LimitReached&) {
    // The time is up, and the round that it cut short counts for nothing.
    seconds_searched_ += budget.clock.seconds();
  }
  return playouts_;
}

// A circuit may take as long to build as the search has run without it, and half of the time that is left.
void TreeSearch::seek_faster_engine(const Budget& budget) {
  const double now = budget.clock.seconds();
  if (seconds_searched_ + now < next_seeking_) return;
  next_seeking_ = 2 * (seconds_searched_ + now);
  const double left = budget.timeout ? *budget.timeout - now : next_seeking_;
  if (auto faster = circuit::faster_playout_engine(model_, {.seconds = std::min(next_seeking_, left)}))
    engine_ = std::move(faster);
}

void TreeSearch::round(const Budget& budget) {
  const std::size_t width =
      std::min(std::max(fewest_leaves, tree_.nodes[0].visits / visits_for_a_leaf), engine_->lanes());
  visits_.clear();
  visit_ends_.clear();
  leaves_.clear();
  to_expand_.clear();
  while (leaves_.size() < width) {
    const Id leaf = leaves_.emplace_back(descend());
    visit_ends_.push_back(visits_.size());
    const SearchTree::Node& node = tree_.nodes[leaf];
    // A vector that doubles holds its old room too for a moment, so a third of the limit is the last safe
    // size.
    if (node.outcome == SearchTree::unproved && node.visits > 1 && 3 * tree_.bytes() < max_bytes_ &&
        std::ranges::count(to_expand_, leaf) == 0) {
      to_expand_.push_back(leaf);
    }
  }
  expand_leaves();

  batch_.truncate(0);
  for (const Id leaf : leaves_) {
    if (tree_.nodes[leaf].outcome == SearchTree::unproved) batch_.push_back(tree_.states[leaf]);
  }
  tallies_.resize(width, Tally(model_.agents()));
  std::ranges::for_each(tallies_, &Tally::clear);
  const std::uint64_t each = std::max<std::size_t>(1, engine_->lanes() / fewest_leaves);
  engine_->playouts(batch_, {each, longest_playout, &budget}, random_, tallies_);
  playouts_ += each * batch_.size();

  boost::container::small_vector<const Tally*, fewest_leaves> tally_of;
  const Tally* next = tallies_.data();
  for (const Id leaf : leaves_)
    tally_of.push_back(tree_.nodes[leaf].outcome == SearchTree::unproved ? next++ : nullptr);
  for (std::size_t i = 0, first = 0; i < leaves_.size(); first = visit_ends_[i++]) {
    back_up(leaves_[i], std::span(visits_).subspan(first, visit_ends_[i] - first), tally_of[i]);
  }
}

// Walks from the root to a leaf, with virtual loss: a visit is counted now and its reward after the playouts,
// which steers the round's other descents elsewhere.
Id TreeSearch::descend() {
  for (Id id = 0;;) {
    SearchTree::Node& node = tree_.nodes[id];
    ++node.visits;
    if (node.children == 0 || node.outcome != SearchTree::unproved) return id;
    Id child = 0;
    std::size_t first_arm = node.first_arm;
    for (Agent agent = 0; agent < model_.agents(); ++agent) {
      const std::uint32_t count = tree_.counts[node.first_count + agent];
      if (count == 1) continue;
      const std::uint32_t arm = tree_.is_chance(agent) ? static_cast<std::uint32_t>(random_.below(count))
                                                       : select(node, agent, first_arm, count);
      SearchTree::Arm& chosen = tree_.arms[first_arm + arm];
      chosen.visits += 1;
      child = child * count + arm;
      first_arm += count;
    }
    visits_.push_back({id, child});
    id = node.first_child + child;
  }
}

std::uint32_t TreeSearch::select(const SearchTree::Node& node, Agent agent, std::size_t first_arm,
                                 std::uint32_t count) {
  // A visit that stands for many playouts is surer, and needs less exploring.
  const float weight = engine_->lanes() > fewest_leaves ? 0.25F : 0.6F;
  const float spread = greatest_reward_ > least_reward_ ? greatest_reward_ - least_reward_ : 1;
  const float exploration = weight * spread * std::sqrt(std::log(static_cast<float>(node.visits)));
  const bool moves_alone = count == node.children;
  std::uint32_t best = 0;
  float best_score = std::numeric_limits<float>::lowest();
  const auto start = node.visits <= count + 1 ? static_cast<std::uint32_t>(random_.below(count)) : 0;
  for (std::uint32_t step = 0; step < count; ++step) {
    const std::uint32_t arm = start + step < count ? start + step : start + step - count;
    const SearchTree::Arm& stats = tree_.arms[first_arm + arm];
    if (stats.visits == 0) return arm;
    float score = stats.total / stats.visits + exploration / std::sqrt(stats.visits);
    if (score <= best_score) continue;
    if (const SearchTree::Node& child = tree_.nodes[node.first_child + arm];
        moves_alone && child.outcome != SearchTree::unproved) {
      // A proved loss is taken only when nothing else is left.
      const float reward = tree_.result(child, agent).gain;
      score = reward <= least_reward_ ? reward - spread : reward;
    }
    if (score > best_score) best = arm;
    best_score = std::max(best_score, score);
  }
  return best;
}

void TreeSearch::expand_leaves() {
  if (to_expand_.empty()) return;
  batch_.truncate(0);
  for (const Id leaf : to_expand_) batch_.push_back(tree_.states[leaf]);
  engine_->expand(batch_, expansion_);
  for (std::size_t source = 0; source < to_expand_.size(); ++source) {
    if (!expansion_.sources[source].terminal) tree_.expand(to_expand_[source], expansion_, source);
  }
}

void TreeSearch::settle_terminal(Id leaf) {
  // With rewards of its own, a game may have a better win than the first one found.
  const bool wins_pay_most = model_.rules() == nullptr || !model_.rules()->defines(Kind::Reward);
  const View state = tree_.states[leaf];
  const std::vector<Integer> rewards = model_.rewards(state);
  tree_.nodes[leaf].outcome = static_cast<Id>(tree_.results.size() / model_.agents());
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    const Integer& reward = rewards[agent];
    tree_.results.push_back({reward, static_cast<float>(reward.to_double() - origin(agent)),
                             wins_pay_most && reward == 100 && model_.wins(state, agent)});
  }
}

void TreeSearch::back_up(Id leaf, std::span<const Visit> visits, const Tally* tally) {
  const auto mean = [&](Agent agent) { return tally->rewards[agent] / static_cast<double>(tally->ended); };
  if (origins_.empty() && tally != nullptr && tally->ended > 0) {
    // Large rewards are measured from the first mean, to keep the precision of floats. Small ones need no
    // offset.
    constexpr double large = 1e4;
    for (Agent agent = 0; agent < model_.agents(); ++agent)
      origins_.push_back(std::abs(mean(agent)) > large ? mean(agent) : 0);
  }
  if (tally != nullptr && tally->steps == 0 && tree_.nodes[leaf].outcome == SearchTree::unproved)
    settle_terminal(leaf);
  const float draw = model_.agents() - model_.signature().chance.size() > 1 ? 50 : 0;
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    if (tree_.is_chance(agent)) continue;
    if (tally == nullptr) {
      rewards_[agent] = tree_.result(tree_.nodes[leaf], agent).gain;
    } else if (tally->ended == 0) {
      rewards_[agent] = greatest_reward_ >= least_reward_ ? (least_reward_ + greatest_reward_) / 2 : draw;
      continue;
    } else {
      rewards_[agent] = static_cast<float>(mean(agent) - origin(agent));
    }
    least_reward_ = std::min(least_reward_, rewards_[agent]);
    greatest_reward_ = std::max(greatest_reward_, rewards_[agent]);
  }
  bool proving = tree_.nodes[leaf].outcome != SearchTree::unproved;
  for (auto visit = visits.rbegin(); visit != visits.rend(); ++visit) {
    const SearchTree::Node& node = tree_.nodes[visit->node];
    std::size_t first_arm = node.first_arm;
    Id later = node.children;
    for (Agent agent = 0; agent < model_.agents(); ++agent) {
      const std::uint32_t count = tree_.counts[node.first_count + agent];
      if (count == 1) continue;
      later /= count;
      tree_.arms[first_arm + (count == node.children ? visit->child : visit->child / later % count)].total +=
          rewards_[agent];
      first_arm += count;
    }
    if (proving && node.outcome == SearchTree::unproved) tree_.try_to_prove(visit->node);
    proving = proving && node.outcome != SearchTree::unproved;
  }
}

}  // namespace gdlz
