#include "program.hpp"

#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>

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
  return json.as_answer();
}

Exit run_within_limits(const Request& request) {
  const Command& command = *request.command;
  const Arguments& arguments = request.arguments;
  if (launched_ranks() && !command.runs_on_ranks)
    throw Error({}, "gdlz-mpi runs explore, verify and solve", "use gdlz for " + command.name);
  if (!command.unknown_keys.empty() && (command.converses == nullptr || !command.converses(arguments))) {
    if (ranks().is_first()) {
      supervise({arguments.seconds("--timeout"), arguments.has("--progress"),
                 [&](const std::string& reason) { return unknown_text(request, reason); }});
    }
    if (const auto bytes = arguments.bytes("--max-memory")) cap_memory(*bytes);
  }
  return command.run(arguments);
}

// Only the first rank meets an exception here, so there is one message and one exit code that is not 0.
Exit run(std::vector<std::string>& words) {
  Request request;
  const auto give_up = [&](const std::string& reason) {
    write_output(unknown_text(request, reason));
    return Exit::Unknown;
  };
  try {
    Exit exit = Exit::Done;
    ranks().run([&] {
      words = words_of_first(words);
      request = parse_command_line(words);
      if (request.command != nullptr) exit = run_within_limits(request);
      if (request.command == nullptr) write_output(request.text);
    });
    return exit;
  } catch (const LimitReached& limit) {
    return give_up(limit.what());
  } catch (const MemoryCapReached& limit) {
    return give_up(limit.what());
  } catch (const std::bad_alloc&) {
    return give_up("the memory ran out");
  } catch (const Error& error) {
    end_supervision();
    report(error.diagnostics());
    if (std::ranges::count(words, "--json") > 0)
      Json::object({{"error", error.diagnostics().front().message}, {"diagnostics", error.diagnostics()}})
          .print();
    return Exit::BadInput;
  }
}

int exit_code_of(std::vector<std::string>& words) try {
  const Exit exit = run(words);
  flush_output();
  return static_cast<int>(exit);
} catch (const ClosedPipe&) {
  return exit_for_closed_pipe;
} catch (const Error& error) {
  write_error(std::string("error: ") + error.what() + "\n");
  return static_cast<int>(Exit::BadInput);
} catch (const std::exception& fault) {
  write_error(std::string("unknown: an internal error stopped gdlz: ") + fault.what() + "\n");
  return static_cast<int>(Exit::Unknown);
}

}  // namespace

int run_program(std::vector<std::string> words, const Launch& launch) {
  make_room_on_the_stack();
  // A failed write is then an error like any other, and a match can still be saved.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  join(launch);
  if (launched_ranks()) note_relayed_output();
  if (!ranks().is_first()) mute_output();
  const int code = exit_code_of(words);
  if (launched_ranks() && std::ranges::count(words, "--progress") > 0) log_efforts();
  return code;
}

}  // namespace gdlz::cli
