#include <mutex>
#include <thread>

#include "gdlz/play/ggp/server.hpp"
#include "inputs.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

Exit serve(const Arguments& arguments) {
  ggp::ServerOptions options;
  options.port = static_cast<int>(arguments.number("--port").value_or(options.port));
  options.host = arguments.text("--host").value_or(options.host);
  options.player = {seed_of(arguments), search_options(arguments).threads,
                    arguments.bytes("--max-memory").value_or(options.player.max_bytes)};
  std::mutex printing;
  options.log = [&](std::string line) {
    // A log line may quote a client's message, so it is truncated and its control characters are blanked.
    constexpr std::size_t longest = 300;
    std::ranges::replace_if(line, [](unsigned char letter) { return letter < ' '; }, ' ');
    const std::scoped_lock lock(printing);
    write_error(line.substr(0, longest) + "\n");
  };
  const std::atomic<bool>& stopped = interruption();
  const ggp::Server server(options);
  say("listening on {}:{}; Ctrl-C stops", options.host, server.port());
  flush_output();
  while (!stopped) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  return Exit::Done;
}

}  // namespace

Command serve_command() {
  return {"serve",
          "Play for a game server, by the GGP match protocol",
          "gdlz serve --port 9147",
          {{"--port N", "The port to listen on (default 9147; 0 takes a free one)", Takes::Port},
           {"--host ADDRESS", "The address to listen on (default 127.0.0.1: this machine alone)"},
           {"--max-memory SIZE", "The most that the search may use (default 1G)", Takes::Size},
           threads_option(),
           seed_option()},
          serve};
}

}  // namespace gdlz::cli
