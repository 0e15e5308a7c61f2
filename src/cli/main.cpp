#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>

#include "command.hpp"
#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/base/memory.hpp"
#include "json.hpp"
#include "output.hpp"
#include "supervisor.hpp"

namespace gdlz::cli {
namespace {

constexpr int exit_for_closed_pipe = 128 + SIGPIPE;

// Formulas may nest thousands deep, and most work on them is recursive.
void make_room_on_the_stack() {
  constexpr rlim_t wanted = rlim_t{120} << 20U;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, wanted);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= wanted) return;
  limit.rlim_cur = std::min(wanted, limit.rlim_max);
  setrlimit(RLIMIT_STACK, &limit);
}

std::string unknown_text(const Request& request, const std::string& reason) {
  if (!request.arguments.has("--json")) return "unknown: " + reason + "\n";
  Json json = Json::object();
  for (const std::string& key : request.command->unknown_keys) json.add(key, {});
  json.add("unknown", reason);
  return json.str() + "\n";
}

Exit run_within_limits(const Request& request) {
  const auto give_up = [&](const std::string& reason) {
    write_output(unknown_text(request, reason));
    return Exit::Unknown;
  };
  const Command& command = *request.command;
  const Arguments& arguments = request.arguments;
  if (!command.unknown_keys.empty() && (command.converses == nullptr || !command.converses(arguments))) {
    supervise({arguments.seconds("--timeout"), arguments.has("--progress"),
               [&](const std::string& reason) { return unknown_text(request, reason); }});
    if (const auto bytes = arguments.bytes("--max-memory")) cap_memory(*bytes);
  }
  try {
    return command.run(arguments);
  } catch (const LimitReached& limit) {
    return give_up(limit.what());
  } catch (const MemoryCapReached& limit) {
    return give_up(limit.what());
  } catch (const std::bad_alloc&) {
    return give_up("the memory ran out");
  }
}

Exit run(const std::vector<std::string>& words) try {
  const Request request = parse_command_line(words);
  if (request.command != nullptr) return run_within_limits(request);
  write_output(request.text);
  return Exit::Done;
} catch (const Error& error) {
  end_supervision();
  report(error.diagnostics());
  if (std::ranges::count(words, "--json") > 0)
    Json::object({{"error", error.diagnostics().front().message}, {"diagnostics", error.diagnostics()}})
        .print();
  return Exit::BadInput;
}

}  // namespace
}  // namespace gdlz::cli

int main(int count, char** words) try {
  using namespace gdlz::cli;
  make_room_on_the_stack();
  // A failed write is then an error like any other, and a match can still be saved.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  const Exit exit = run({words + 1, words + count});
  flush_output();
  return static_cast<int>(exit);
} catch (const gdlz::cli::ClosedPipe&) {
  return gdlz::cli::exit_for_closed_pipe;
} catch (const gdlz::Error& error) {
  gdlz::cli::write_error(std::string("error: ") + error.what() + "\n");
  return static_cast<int>(gdlz::cli::Exit::BadInput);
} catch (const std::exception& fault) {
  gdlz::cli::write_error(std::string("unknown: an internal error stopped gdlz: ") + fault.what() + "\n");
  return static_cast<int>(gdlz::cli::Exit::Unknown);
}
