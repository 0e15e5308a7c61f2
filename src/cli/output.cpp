#include "output.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "gdlz/kernel/base/budget.hpp"
#include "supervisor.hpp"

namespace gdlz::cli {
namespace {

bool& progress_is_shown() {
  static bool shown = false;
  return shown;
}

bool is_mute = false;
bool is_relayed = false;

void put_error(std::string_view text) {
  if (!is_mute) static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

void wipe_progress() {
  if (std::exchange(progress_is_shown(), false)) put_error("\r\033[K");
}

[[noreturn]] void fail_output() {
  if (errno == EPIPE) throw ClosedPipe();
  throw Error(fmt::format("cannot write the output: {}", std::strerror(errno)));
}

std::string coloured(std::FILE* stream, std::string_view code, std::string_view text) {
  const char* no_colour = std::getenv("NO_COLOR");
  const bool plain = !is_terminal(stream) || (no_colour != nullptr && *no_colour != 0);
  return plain ? std::string(text) : fmt::format("\033[{}m{}\033[0m", code, text);
}

}  // namespace

void mute_output() { is_mute = true; }
void note_relayed_output() { is_relayed = true; }
bool is_terminal(std::FILE* stream) { return !is_relayed && isatty(fileno(stream)) != 0; }

void write_output(std::string_view text) {
  if (is_mute) return;
  end_supervision();
  wipe_progress();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) fail_output();
}

void flush_output() {
  wipe_progress();
  if (std::fflush(stdout) != 0) fail_output();
}

void write_error(std::string_view text) {
  wipe_progress();
  static_cast<void>(std::fflush(stdout));
  put_error(text);
}

void report(const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    std::string text = render(diagnostic);
    const std::string label = name_of(diagnostic.severity) + std::string(":");
    const char* code = diagnostic.severity == Severity::Error ? "1;31" : "1;35";
    if (const std::size_t at = text.find(label); at != std::string::npos)
      text.replace(at, label.size(), coloured(stderr, code, label));
    write_error(text.ends_with('\n') ? text : text + "\n");
  }
}

void show_progress(std::uint64_t states) {
  static const bool on_terminal = is_terminal(stderr);
  static Stopwatch since_shown;
  if (!on_terminal || since_shown.seconds() < 0.5) return;
  since_shown = {};
  put_error("\r\033[K" + grouped(states) + " states so far; Ctrl-C stops");
  progress_is_shown() = true;
}

std::string verdict(bool good, std::string_view text) {
  return coloured(stdout, good ? "1;32" : "1;31", text);
}

std::string table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], count_characters(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i)
      line += row[i] + std::string(widths[i] + 2 - count_characters(row[i]), ' ');
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

std::string grouped(const std::string& digits) {
  std::string text;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (i > 0 && digits[i - 1] != '-' && (digits.size() - i) % 3 == 0) text += ',';
    text += digits[i];
  }
  return text;
}

}  // namespace gdlz::cli
