#include "program.hpp"

#include <sys/wait.h>

#include <fstream>

namespace gdlz::test {

Shell::Shell() {
  std::string name = std::filesystem::temp_directory_path() / "gdlz-XXXXXX";
  root_ = mkdtemp(name.data());
  std::filesystem::create_directory(folder());
}

Shell::~Shell() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

Outcome Shell::run(const std::string& command) const {
  write("../command", command);
  const std::string line =
      fmt::format("cd '{}/work' && PATH='{}':\"$PATH\" bash ../command >../out 2>../err </dev/null",
                  root_.string(), std::filesystem::path(GDLZ_PROGRAM).parent_path().string());
  const int status = std::system(line.c_str());
  return {WEXITSTATUS(status), read("../out"), read("../err")};
}

void Shell::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(folder() / name, std::ios::binary) << bytes;
}

std::string Shell::read(const std::string& name) const {
  std::ostringstream bytes;
  bytes << std::ifstream(folder() / name, std::ios::binary).rdbuf();
  return bytes.str();
}

}  // namespace gdlz::test
