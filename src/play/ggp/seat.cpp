#include "seat.hpp"

#include <fmt/format.h>

#include "gdlz/languages/kif/kif.hpp"

namespace gdlz::ggp {

Seat::Seat(const SourcePtr& rules, const std::string& role, ServerOptions options)
    : options_(std::move(options)), spelling_(rules) {
  options_.player.interrupted = &left_;
  const std::shared_ptr<const Model> model = kif::load(rules, {.evaluation = kif::Evaluation::Direct});
  const std::vector<std::string> roles = model->signature().agent_names();
  agent_ = static_cast<Agent>(std::ranges::find(roles, lower_case(role)) - roles.begin());
  if (agent_ == roles.size()) throw Error(fmt::format("the game has no role '{}'", role));

  direct_ = reasoner_for(model);
  compiler_ = std::jthread([this, rules] { compile(rules); });
  thinker_ = std::jthread([this] { think(); });
}

Seat::~Seat() { leave(); }

std::shared_ptr<Seat::Reasoner> Seat::reasoner_for(const std::shared_ptr<const Model>& model) const {
  auto reasoner = std::make_shared<Reasoner>(Reasoner{model, Path(*model)});
  if (model->signature().hides_information)
    reasoner->observer = std::make_unique<Observer>(*model, agent_, options_.player);
  else
    reasoner->player = endgame_player(*model, options_.player);
  return reasoner;
}

void Seat::leave() {
  const std::scoped_lock lock(mutex_);
  left_ = true;
  changed_.notify_all();
}

void Seat::compile(const SourcePtr& rules) {
  std::shared_ptr<Reasoner> reasoner;
  try {
    const auto model =
        kif::load(rules, {.evaluation = kif::Evaluation::Ground, .budget = {.interrupted = &left_}});
    reasoner = reasoner_for(model);
  } catch (const std::exception& fault) {
    if (!left_) options_.log(fmt::format("playing without a circuit: {}", fault.what()));
  }
  const std::scoped_lock lock(mutex_);
  compiled_ = reasoner;
  is_ready_ = true;
  changed_.notify_all();
}

void Seat::wait_until_ready(Clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  changed_.wait_until(lock, deadline, [&] { return is_ready_ || left_; });
}

std::vector<std::string> Seat::last_answer() {
  const std::scoped_lock lock(mutex_);
  return asked_ == 0 ? std::vector<std::string>() : std::vector{answer_};
}

std::string Seat::choose(News news, Clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  if (!news.actions.empty()) moves_.push_back(std::move(news));
  const std::uint64_t turn = ++asked_;
  deadline_ = deadline;
  answer_ = "nil";
  changed_.notify_all();
  changed_.wait_until(lock, deadline, [&] { return answered_ >= turn || left_; });
  return answer_;
}

void Seat::think() {
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [&] { return answered_ < asked_ || left_; });
    if (left_) return;
    const auto [reasoner, moves, turn, deadline] =
        std::tuple(compiled_ ? compiled_ : direct_, moves_, asked_, deadline_);
    lock.unlock();
    try {
      const Decision decision = decide(*reasoner, moves, turn, deadline);
      const std::string action = decision.action.str(reasoner->model->signature());
      offer(turn, action);
      options_.log(fmt::format("move {}: {} ({})", moves.size() + 1, action, decision.basis));
    } catch (const std::exception& fault) {
      options_.log(fmt::format("no move was searched for: {}", fault.what()));
    }
    lock.lock();
    // A joint move that could not be played is forgotten, so that the right one can still follow.
    if (asked_ == turn && !reasoner->observer)
      moves_.resize(std::min(moves_.size(), reasoner->path.length()));
    answered_ = turn;
    changed_.notify_all();
  }
}

void Seat::catch_up(Path& path, const std::vector<News>& moves) {
  const Model& model = path.model();
  while (path.length() < moves.size()) {
    const std::vector<std::string>& texts = moves[path.length()].actions;
    if (texts.size() != model.agents() || path.complete())
      throw Error("the joint move does not fit the match");
    Move move = model.layout().blank_move();
    for (Agent agent = 0; agent < model.agents(); ++agent) {
      const Action action = model.read_action(texts[agent], {}).action;
      const ActionSet legal = model.legal_actions(path.last_state(), agent);
      if (!legal.contains(action)) throw illegal_action(model, agent, action, legal, {});
      model.layout().set_action(move, agent, action);
    }
    path.play(move);
  }
}

Decision Seat::decide(Reasoner& reasoner, const std::vector<News>& moves, std::uint64_t turn,
                      Clock::time_point deadline) {
  constexpr double share_for_search = 0.9;
  const auto seconds = [&] {
    return share_for_search * std::chrono::duration<double>(deadline - Clock::now()).count();
  };
  const Model& model = *reasoner.model;
  if (reasoner.observer) {
    std::vector<Sighting> sightings;
    for (const auto& [actions, percepts] : moves)
      sightings.push_back({model.read_action(actions[0], {}).action, percepts});
    return reasoner.observer->choose(sightings, {}, seconds());
  }
  Path& path = reasoner.path;
  catch_up(path, moves);
  const ActionSet legal = model.legal_actions(path.last_state(), agent_);
  if (legal.empty() || path.complete()) throw Error("there is no move to make");
  offer(turn, legal.at(0).str(model.signature()));
  return reasoner.player->choose(path, agent_, seconds());
}

void Seat::offer(std::uint64_t turn, const std::string& action) {
  std::string spelt = spelling_.of_move(action);
  const std::scoped_lock lock(mutex_);
  if (turn == asked_) answer_ = std::move(spelt);
}

}  // namespace gdlz::ggp
