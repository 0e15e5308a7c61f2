#include "gdlz/play/ggp/server.hpp"

#include <arpa/inet.h>
#include <unistd.h>

#include <regex>

#include "gdlz/languages/kif/kif.hpp"
#include "testing.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

// Sends bytes over a connection of their own, and returns all that comes back.
std::string round_trip(const ggp::Server& server, std::string_view bytes, bool waits = true) {
  const int connection = socket(AF_INET, SOCK_STREAM, 0);
  const sockaddr_in address{
      AF_INET, htons(static_cast<std::uint16_t>(server.port())), {htonl(INADDR_LOOPBACK)}, {}};
  REQUIRE(connect(connection, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0);
  for (ssize_t sent = 0;
       !bytes.empty() && (sent = send(connection, bytes.data(), bytes.size(), MSG_NOSIGNAL)) > 0;)
    bytes.remove_prefix(static_cast<std::size_t>(sent));
  std::string reply;
  std::array<char, 4096> block{};
  for (ssize_t size = 0; waits && (size = read(connection, block.data(), block.size())) > 0;)
    reply.append(block.data(), static_cast<std::size_t>(size));
  close(connection);
  return reply;
}

std::string request(const std::string& message) {
  return fmt::format("POST / HTTP/1.0\r\nContent-Type: text/acl\r\nContent-Length: {}\r\n\r\n{}",
                     message.size(), message);
}

std::string ask(const ggp::Server& server, const std::string& message) {
  const std::string reply = round_trip(server, request(message));
  return reply.substr(reply.find("\r\n\r\n") + 4);
}

}  // namespace

TEST_CASE("two servers play a whole match of scrambled rules, in the spelling they received") {
  std::string rules = read_file(project_file("games/bridges.kif"))->text;
  for (const auto& [from, to] :
       {std::pair("claim", "PlumTree"), std::pair("wait", "Owl"), std::pair("north", "Fig")})
    rules = std::regex_replace(rules, std::regex(from), to);
  const ggp::Server first({.port = 0});
  const ggp::Server second({.port = 0});
  CHECK(ask(first, "( PREVIEW (" + rules + ") 5 )") == "ready");
  CHECK(ask(first, "( START m.1 Fig (" + rules + ") 60 60)") == "ready");
  CHECK(ask(second, "(start m.1 west (" + rules + ") 60 2)") == "ready");
  CHECK_HAS(ask(first, "( INFO )"), "( status busy )");
  CHECK(ask(first, "( START m.2 Fig (" + rules + ") 1 1)") == "busy");
  CHECK(ask(first, "( PLAY M.1 NIL )") == "busy");

  const Game game = with_formulas(kif::load(text(rules)));
  std::string moves;
  std::string last = "NIL";
  while (!path_of(game, moves).complete()) {
    const std::string a = ask(first, "( PLAY m.1 " + last + " )");
    const std::string b = ask(second, "( PLAY m.1 " + last + " )");
    CHECK_HAS(a + b, "( PlumTree ");
    CHECK_HAS(a + b, "Owl");
    moves += fmt::format("{}, {}\n", a, b);
    last = fmt::format("({} {} )", a, b);
  }
  CHECK(game.model().wins(path_of(game, moves).last_state(), 0));
  CHECK(ask(first, "( STOP m.1 " + last + " )") == "done");
  CHECK(ask(second, "( ABORT m.1 )") == "aborted");
  CHECK_HAS(ask(first, "( INFO )"), "( status available )");
}

TEST_CASE("a game that does not ground is played all the same") {
  const ggp::Server server({.port = 0});
  std::string rules =
      "(role p) (legal p a) (legal p b) (goal p 100) (<= terminal (true over)) (next over)"
      "(<= (next (big ?a ?b ?c ?d ?e)) (true (on ?a)) (true (on ?b)) (true (on ?c)) (true (on ?d)) (true (on "
      "?e))) (<= (next (on ?n)) (true over) (n ?n))";
  for (int n = 0; n < 40; ++n) rules += fmt::format("(n {})", n);
  CHECK(ask(server, "(start m p (" + rules + ") 0 30)") == "ready");
  CHECK(has("a b", ask(server, "(play m nil)")));
  CHECK(ask(server, "(abort m)") == "aborted");
}

TEST_CASE("the server outlives bad messages and dropped connections") {
  const ggp::Server server({.port = 0});
  for (const std::string& message :
       std::vector<std::string>{"", "(", "(ping)", "(play)", "(start m p () x y)", std::string(100'000, '(')})
    CHECK_HAS(round_trip(server, request(message)), " 400 ");
  CHECK(ask(server, "(start m nobody ((role p)) 30 1)") == "busy");
  CHECK_HAS(round_trip(server, request(std::string(17 << 20, ' '))), " 413 ");
  round_trip(server, request("(info)").substr(0, 40), false);
  round_trip(server, request("(info)"), false);
  CHECK_HAS(round_trip(server, "OPTIONS / HTTP/1.0\r\n\r\n"), "Access-Control-Allow-Origin: *");
  CHECK_HAS(round_trip(server, "GET /(%20INFO%20) HTTP/1.0\r\n\r\n"), "( status available )");
  CHECK_HAS(error_of([&] { ggp::Server({.port = server.port()}); }), "cannot listen");
}

TEST_CASE("a move is spelt as in the rule that offers it, whatever else has its name") {
  const ggp::Server server({.port = 0});
  for (const auto& [rules, move] : std::map<std::string, std::string>{
           {"(init rest) (legal X (rest))", "( rest )"},
           {"(init (Rest)) (legal X rest)", "rest"},
           {"(init (holds x)) (<= (legal X (Put ?m)) (true (holds ?m)))", "( Put x )"}}) {
    CHECK(ask(server, "(start m X ((role X) (goal X 100) (next over) (<= terminal (true over))" + rules +
                          ") 30 30)") == "ready");
    CHECK(ask(server, "(play m nil)") == move);
    CHECK(ask(server, "(abort m)") == "aborted");
  }
}

TEST_CASE("a match of GDL-II is played from percepts, in both forms of the message") {
  const ggp::Server server({.port = 0});
  const std::string start =
      "(start m guesser (" + read_file(project_file("games/shells.kif"))->text + ") 30 30)";
  CHECK(ask(server, start) == "ready");
  CHECK(ask(server, "(play m 0 nil nil)") == "wait");
  CHECK_HAS(ask(server, "(play m 1 wait nil)"), "( lift ");
  CHECK(ask(server, "(play m 2 (lift right) (pea))") == "( point right )");
  CHECK(ask(server, "(stop m 3 (point right) nil)") == "done");

  CHECK(ask(server, start) == "ready");
  CHECK(ask(server, "(play m nil)") == "wait");
  const std::string lifted = ask(server, "(play m nil)");
  CHECK(ask(server, "(play m (pea))") == std::regex_replace(lifted, std::regex("lift"), "point"));
}
