#pragma once

#include <functional>

#include "gdlz/play/players/player.hpp"

// Plays KIF games for a game server, over the HTTP match protocol of general game playing. Server takes the
// requests, Protocol answers their messages, and a Seat plays one match. The Seat thinks and grounds the game
// on threads of its own, so that an answer is ready by each deadline.
namespace gdlz::ggp {

struct ServerOptions {
  std::string host = "127.0.0.1";
  int port = 9147;  // 0 takes any that is free
  PlayerOptions player;
  std::function<void(const std::string&)> log;  // called from any thread
};

// A player for the match protocol of general game playing. It serves from when it is made until it is
// destroyed.
class Server {
 public:
  explicit Server(const ServerOptions& options);
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  int port() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace gdlz::ggp
