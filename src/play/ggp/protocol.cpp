#include "protocol.hpp"

#include <fmt/format.h>

#include <charconv>
#include <set>

namespace gdlz::ggp {
namespace {

double seconds_of(const SExpr& clock) {
  constexpr double longest = 1e6;
  double seconds = 0;
  const auto [end, fault] = std::from_chars(clock.text.begin(), clock.text.end(), seconds);
  if (fault != std::errc() || end != clock.text.end() || !(seconds >= 0))
    throw Error("a clock is a number of seconds");
  return std::min(seconds, longest);
}

// The deadline for an answer. It leaves a quarter of the clock, at most 1 s, for the reply to reach the
// server.
Clock::time_point deadline_of(Clock::time_point received, double clock) {
  return received + std::chrono::duration_cast<Clock::duration>(
                        std::chrono::duration<double>(clock - std::min(1.0, clock / 4)));
}

// As the game prints it.
std::string percept_text(const SExpr& term) {
  std::string text = term.word();
  for (std::size_t i = 1; i < term.items.size(); ++i) text += " " + percept_text(term[i]);
  return term.items.size() > 1 ? "(" + text + ")" : text;
}

// GDL-II has (PLAY match turn move percepts), and an older (PLAY match percepts) that takes our answer as
// played.
News hidden_news(const SExpr& message, Seat& seat) {
  News news{seat.last_answer(), {}};
  if (message.items.size() == 5)
    news.actions =
        message[2].text == "0" ? std::vector<std::string>() : std::vector{std::string(message[3].text)};
  else if (message.items.size() != 3)
    throw Error("a play message of GDL-II has the match, the turn, the last move and the percepts");
  std::set<std::string> percepts;
  for (const SExpr& percept : message.items.back().items) percepts.insert(percept_text(percept));
  news.percepts.assign(percepts.begin(), percepts.end());
  return news;
}

}  // namespace

std::string Protocol::answer(const std::string& text) {
  const Clock::time_point received = Clock::now();
  const SourcePtr source = make_source("<message>", text);
  const std::vector<SExpr> messages = read_sexprs(source);
  static const std::map<std::string, std::size_t> least_items{{"info", 1}, {"preview", 3}, {"start", 6},
                                                              {"play", 3}, {"stop", 2},    {"abort", 2}};
  const std::string verb = messages.size() == 1 ? messages[0].word() : "";
  if (!least_items.contains(verb)) throw Error("this is no message of the protocol");
  const SExpr& message = messages[0];
  if (message.items.size() < least_items.at(verb))
    throw Error(fmt::format("this {} message is too short", verb));
  if (verb == "start") return start(message, received);
  if (verb == "play") return play(message, received);
  std::unique_lock lock(mutex_);
  if (verb == "info")
    return fmt::format("( ( name gdlz ) ( status {} ) )", match_.empty() ? "available" : "busy");
  if (verb == "preview") return match_.empty() ? "ready" : "busy";
  if (message[1].text != match_) return "busy";
  lock.unlock();
  leave_match();
  return verb == "stop" ? "done" : "aborted";
}

std::string Protocol::start(const SExpr& message, Clock::time_point received) {
  if (!message[3].is_list()) throw Error("the rules of a start message are a list");
  const Clock::time_point deadline = deadline_of(received, seconds_of(message[4]));
  const double play_clock = seconds_of(message[5]);
  const SourcePtr rules =
      make_source("<rules>", std::string(message[3].text.substr(1, message[3].text.size() - 2)));
  std::unique_lock lock(mutex_);
  if (!match_.empty()) return "busy";
  match_ = message[1].text;
  play_clock_ = play_clock;
  joining_ = std::async(std::launch::async, [this, rules, role = std::string(message[2].text)] {
    return std::make_shared<Seat>(rules, role, options_);
  });
  const Joining joining = joining_;
  lock.unlock();
  try {
    options_.log(fmt::format("match {}: playing {}", message[1].text, message[2].text));
    if (const auto seat = seat_of(joining, deadline)) seat->wait_until_ready(deadline);
    return "ready";
  } catch (const std::exception& fault) {
    options_.log(fmt::format("the match cannot be played: {}", fault.what()));
    leave_match();
    return "busy";
  }
}

std::string Protocol::play(const SExpr& message, Clock::time_point received) {
  std::unique_lock lock(mutex_);
  if (message[1].text != match_) return "busy";
  const Clock::time_point deadline = deadline_of(received, play_clock_);
  const Joining joining = joining_;
  lock.unlock();
  const auto seat = seat_of(joining, deadline);
  if (!seat) return "nil";
  if (seat->hides_information()) return seat->choose(hidden_news(message, *seat), deadline);
  News news;
  for (const SExpr& action : message[2].items) news.actions.emplace_back(action.text);
  return seat->choose(std::move(news), deadline);
}

std::shared_ptr<Seat> Protocol::seat_of(const Joining& joining, Clock::time_point deadline) {
  return joining.wait_until(deadline) == std::future_status::ready ? joining.get() : nullptr;
}

// The seat's threads may take a while to stop, and nobody waits for that.
void Protocol::leave_match() {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(match_, "").empty()) return;
  std::erase_if(leaving_, [](const std::future<void>& one) {
    return one.wait_for(Clock::duration()) == std::future_status::ready;
  });
  leaving_.push_back(std::async(std::launch::async, [joining = std::move(joining_)]() mutable {
    std::exchange(joining, {}).get()->leave();
  }));
}

}  // namespace gdlz::ggp
