#include "output.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <utility>

#include "gdlz/base/budget.hpp"

namespace gdlz::cli {
namespace {

bool& progress_is_shown() {
  static bool shown = false;
  return shown;
}

void put_error(std::string_view text) { static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr)); }

void wipe_progress() {
  if (std::exchange(progress_is_shown(), false)) put_error("\r\033[K");
}

[[noreturn]] void fail_output() {
  if (errno == EPIPE) throw ClosedPipe();
  throw Error(fmt::format("cannot write the output: {}", std::strerror(errno)));
}

std::string coloured(std::FILE* stream, std::string_view code, std::string_view text) {
  const char* no_colour = std::getenv("NO_COLOR");
  const bool plain = isatty(fileno(stream)) == 0 || (no_colour != nullptr && *no_colour != 0);
  return plain ? std::string(text) : fmt::format("\033[{}m{}\033[0m", code, text);
}

std::vector<std::string>& inputs() {
  static std::vector<std::string> files;
  return files;
}

Error cannot_write(const std::string& name) {
  return Error(fmt::format("cannot write {}: {}", name, std::strerror(errno)));
}

bool write_whole(const std::filesystem::path& file, const char* mode, std::string_view content) {
  std::FILE* stream = std::fopen(file.c_str(), mode);
  if (stream == nullptr) return false;
  const bool written = std::fwrite(content.data(), 1, content.size(), stream) == content.size();
  return std::fclose(stream) == 0 && written;
}

}  // namespace

void write_output(std::string_view text) {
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

void show_progress(const std::string& text) {
  static const bool on_terminal = isatty(STDERR_FILENO) != 0;
  static Stopwatch since_shown;
  if (!on_terminal || since_shown.seconds() < 0.5) return;
  since_shown = {};
  put_error("\r\033[K" + text);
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

void keep_safe(const std::string& input) { inputs().push_back(input); }

void require_writable(const std::string& name) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (name == "-") return;
  if (fs::is_regular_file(name, ignored) && std::ranges::any_of(inputs(), [&](const std::string& input) {
        return fs::equivalent(input, name, ignored);
      }))
    throw Error({}, fmt::format("{} is an input of this command, and would be lost", name),
                "write to another file");
  const fs::path needed = fs::exists(name, ignored) ? fs::path(name) : fs::path(name).parent_path() / ".";
  if (access(needed.c_str(), W_OK) != 0) throw cannot_write(name);
}

void write_file(const std::string& name, std::string_view content) {
  namespace fs = std::filesystem;
  if (name == "-") return write_output(content);
  require_writable(name);
  std::error_code ignored;
  const fs::file_status status = fs::status(name, ignored);
  bool written = false;
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    written = write_whole(name, "wb", content);
  } else {
    const fs::path target = fs::exists(status) ? fs::canonical(name, ignored) : fs::path(name);
    const fs::path draft = target.parent_path() / fmt::format(".gdlz-{}.part", getpid());
    written = write_whole(draft, "wbx", content);
    if (written && fs::exists(status)) fs::permissions(draft, status.permissions(), ignored);
    written = written && std::rename(draft.c_str(), target.c_str()) == 0;
    const int cause = errno;
    fs::remove(draft, ignored);
    errno = cause;
  }
  if (!written) throw cannot_write(name);
}

}  // namespace gdlz::cli
