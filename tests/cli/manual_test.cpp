#include <regex>

#include "program.hpp"

using namespace gdlz::test;

// In a `console` block, a line after "$ " is a command and the lines below it are its output, in which "..."
// stands for any lines. A block whose first line names a file, as in ```gdlz game.gdlz, is written to that
// file.
TEST_CASE("the manual's commands print what the manual shows") {
  std::vector<std::filesystem::path> pages{project_file("README.md")};
  for (const auto& entry : std::filesystem::directory_iterator(project_file("docs")))
    pages.push_back(entry.path());
  int commands = 0;
  for (const std::filesystem::path& page : pages) {
    const Shell shell;
    std::istringstream lines(gdlz::read_file(page)->text);
    for (std::string fence; std::getline(lines, fence);) {
      if (!fence.starts_with("```")) continue;
      std::string block;
      for (std::string line; std::getline(lines, line) && line != "```";) block += line + "\n";
      if (const std::size_t space = fence.find(' '); space != std::string::npos)
        shell.write(fence.substr(space + 1), block);
      for (std::size_t at = 0; fence == "```console" && at < block.size(); ++commands) {
        const std::size_t output = block.find('\n', at) + 1;
        const std::size_t end = std::min(block.size() - 1, block.find("\n$ ", output - 1)) + 1;
        const std::string command = block.substr(at + 2, output - at - 3);
        const std::string escaped = std::regex_replace(block.substr(output, end - output),
                                                       std::regex(R"([.^$|()\[\]{}*+?\\])"), R"(\$&)");
        const std::string pattern = std::regex_replace(escaped, std::regex(R"(\\\.\\\.\\\.\n)"), "(?:.*\n)*");
        const std::string printed = shell.run("{ " + command + "; } 2>&1").out;
        INFO(page.filename().string() << "\n$ " << command << "\n" << printed);
        CHECK(std::regex_match(printed, std::regex(pattern)));
        at = end;
      }
    }
  }
  CHECK(commands > 20);
}
