#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

Exit games(const Arguments& arguments) {
  if (const auto name = arguments.text("NAME")) {
    const SourcePtr source = read_named(*name);
    arguments.has("--json") ? Json::object({{"text", source->text}}).print() : write_output(source->text);
    return Exit::Done;
  }
  std::vector<std::vector<std::string>> rows;
  Json list = Json::array();
  for (const BundledFile& file : bundled_files()) {
    // Each opens with a comment that says what it is.
    const std::string_view line = file.text.substr(0, file.text.find('\n'));
    const std::size_t dot = file.name.find('.');
    rows.push_back({std::string(file.name.substr(0, dot)), std::string(file.name.substr(dot + 1)),
                    std::string(line.substr(line.find(' ') + 1))});
    list.push(
        Json::object({{"name", rows.back()[0]}, {"format", rows.back()[1]}, {"about", rows.back()[2]}}));
  }
  arguments.has("--json") ? Json::object({{"games", list}}).print() : write_output(table(rows));
  return Exit::Done;
}

}  // namespace

Command games_command() {
  return {"games",
          "List the bundled games, or print one",
          "gdlz games nim",
          {{"[NAME]", "Print this game's text"}, json_option()},
          games};
}

}  // namespace gdlz::cli
