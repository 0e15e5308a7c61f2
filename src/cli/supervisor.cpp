#include "supervisor.hpp"

#include <unistd.h>

#include <array>
#include <csignal>
#include <thread>

#include "command.hpp"
#include "gdlz/kernel/base/memory.hpp"
#include "output.hpp"

namespace gdlz::cli {

namespace {

enum class Phase : std::uint8_t { Working, Answering, CutShort };

constexpr std::array stopping_signals{SIGINT, SIGTERM, SIGHUP};
constexpr double seconds_to_stop = 0.25;

const Stopwatch since_start;
std::atomic<bool> is_interrupted = false;
std::atomic<Phase> phase = Phase::Working;
std::atomic<std::uint64_t> states_so_far = 0;

bool is_ignored(int signal) {
  struct sigaction present{};
  return sigaction(signal, nullptr, &present) == 0 && present.sa_handler == SIG_IGN;
}

void end_by(int signal) {
  sigset_t own;
  sigemptyset(&own);
  sigaddset(&own, signal);
  static_cast<void>(std::signal(signal, SIG_DFL));
  pthread_sigmask(SIG_UNBLOCK, &own, nullptr);
  static_cast<void>(std::raise(signal));
}

extern "C" void note_interruption(int signal) {
  if (is_interrupted.exchange(true)) end_by(signal);
}

// The main thread may hold the lock of the stream.
void put_unbuffered(int file, const std::string& text) {
  [[maybe_unused]] const ssize_t written = write(file, text.data(), text.size());
}

void cut_short(const std::string& answer) {
  if (Phase working = Phase::Working; !phase.compare_exchange_strong(working, Phase::CutShort)) return;
  if (is_terminal(stderr)) put_unbuffered(STDERR_FILENO, "\r\033[K");
  put_unbuffered(STDOUT_FILENO, answer);
  _exit(static_cast<int>(Exit::Unknown));
}

void log_progress() {
  const std::uint64_t states = states_so_far;
  put_unbuffered(STDERR_FILENO,
                 fmt::format("progress: {:.0f} s, {}{} MiB\n", since_start.seconds(),
                             states > 0 ? counted_states(states) + ", " : "", resident_bytes() >> 20U));
}

void watch(const Supervision& supervision, const sigset_t& signals, const std::string& on_timeout,
           const std::string& on_interruption) {
  constexpr timespec tick{0, 50'000'000};
  constexpr double longest_silence = 30;
  constexpr double never = std::numeric_limits<double>::infinity();
  double interrupted_at = never;
  for (double next_log = supervision.logs_progress ? 1 : never;;) {
    const int signal = sigtimedwait(&signals, nullptr, &tick);
    const double now = since_start.seconds();
    if (signal > 0 && (is_interrupted.exchange(true) || phase != Phase::Working)) end_by(signal);
    if (signal > 0) interrupted_at = now;
    if (now > interrupted_at + seconds_to_stop) cut_short(on_interruption);
    if (now > supervision.timeout.value_or(never) + seconds_to_stop) cut_short(on_timeout);
    if (now < next_log) continue;
    log_progress();
    next_log = now + std::min(now, longest_silence);
  }
}

}  // namespace

const Stopwatch& run_clock() { return since_start; }

const std::atomic<bool>& interruption() {
  // Without SA_RESTART, a prompt stops waiting too.
  struct sigaction action{};
  action.sa_handler = note_interruption;
  for (const int signal : stopping_signals) {
    if (!is_ignored(signal)) sigaction(signal, &action, nullptr);
  }
  return is_interrupted;
}

void supervise(const Supervision& supervision) {
  // No handler runs for a signal that all threads block, so Z3 cannot take Ctrl-C for itself.
  sigset_t blocked;
  sigset_t awaited;
  sigset_t before;
  sigemptyset(&blocked);
  sigemptyset(&awaited);
  for (const int signal : stopping_signals) {
    sigaddset(&blocked, signal);
    if (!is_ignored(signal)) sigaddset(&awaited, signal);
  }
  pthread_sigmask(SIG_BLOCK, &blocked, &before);
  if (supervision.logs_progress) log_progress();
  try {
    std::thread(watch, supervision, awaited,
                supervision.unknown(Budget::time_is_up(supervision.timeout.value_or(0))),
                supervision.unknown("interrupted"))
        .detach();
  } catch (const std::system_error&) {
    // Where the system allows no more threads, the work's own checks must do.
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
  }
}

void end_supervision() {
  if (Phase working = Phase::Working; phase.compare_exchange_strong(working, Phase::Answering)) return;
  while (phase == Phase::CutShort) pause();
}

void note_progress(std::uint64_t states) { states_so_far.store(states, std::memory_order_relaxed); }

}  // namespace gdlz::cli
