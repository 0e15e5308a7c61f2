#include "files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

#include "output.hpp"
#include "supervisor.hpp"

namespace gdlz::cli {

namespace {

namespace fs = std::filesystem;

std::vector<std::string> protected_inputs;

Error cannot_write(const std::string& name) {
  return Error(fmt::format("cannot write {}: {}", name, std::strerror(errno)));
}

// Where a name leads through symbolic links: to a descriptor of this process, or else to a path.
struct Destination {
  fs::path path;
  std::optional<int> descriptor;
};

Destination destination_of(const std::string& name) {
  constexpr int most_links = 40;
  std::error_code ignored;
  fs::path path = fs::absolute(name, ignored);
  for (int links = 0; links < most_links && fs::is_symlink(path, ignored); ++links) {
    if (fs::equivalent(path.parent_path(), "/proc/self/fd", ignored))
      return {path, std::stoi(path.filename())};
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return {path, {}};
}

bool write_all(int file, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(file, content.data(), content.size());
    if (written < 0 && errno != EINTR) return false;
    content.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
  }
  return true;
}

// A pipe, a device and some file systems cannot be synced, which is no failure.
bool write_and_sync(const fs::path& path, int flags, std::string_view content) {
  const int file = open(path.c_str(), flags | O_CLOEXEC, 0666);
  if (file < 0) return false;
  const bool written = write_all(file, content) && (fsync(file) == 0 || errno == EINVAL || errno == EROFS);
  return close(file) == 0 && written;
}

// The draft is synced before the rename, or a crash could leave an empty file in place of the old one.
bool replace_file(const fs::path& target, std::string_view content) {
  std::error_code ignored;
  const fs::path draft = target.parent_path() / fmt::format(".gdlz-{}.part", getpid());
  bool written = write_and_sync(draft, O_WRONLY | O_CREAT | O_EXCL, content);
  if (written && fs::exists(target, ignored))
    fs::permissions(draft, fs::status(target, ignored).permissions(), ignored);
  written = written && std::rename(draft.c_str(), target.c_str()) == 0;
  const int cause = errno;
  fs::remove(draft, ignored);
  if (written) write_and_sync(target.parent_path(), O_RDONLY | O_DIRECTORY, {});
  errno = cause;
  return written;
}

}  // namespace

void keep_safe(const std::string& input) { protected_inputs.push_back(input); }

void require_writable(const std::string& name) {
  std::error_code ignored;
  if (name == "-") return;
  if (fs::is_regular_file(name, ignored) &&
      std::ranges::any_of(protected_inputs,
                          [&](const std::string& input) { return fs::equivalent(input, name, ignored); }))
    throw Error({}, fmt::format("{} is an input of this command, and would be lost", name),
                "write to another file");
  if (destination_of(name).descriptor) return;
  const fs::path needed = fs::exists(name, ignored) ? fs::path(name) : fs::path(name).parent_path() / ".";
  if (access(needed.c_str(), W_OK) != 0) throw cannot_write(name);
}

void write_file(const std::string& name, std::string_view content) {
  require_writable(name);
  end_supervision();
  const auto [path, descriptor] = destination_of(name);
  if (name == "-" || descriptor == STDOUT_FILENO) return write_output(content);
  std::error_code ignored;
  bool written = false;
  if (descriptor) {
    flush_output();
    written = write_all(*descriptor, content);
  } else if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)) {
    written = write_and_sync(path, O_WRONLY, content);
  } else {
    written = replace_file(path, content);
  }
  if (!written) throw cannot_write(name);
}

}  // namespace gdlz::cli
