#include "inputs.hpp"
#include "json.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

Exit lint(const Arguments& arguments) {
  Diagnostics all;
  std::size_t games = 0;
  for (const std::string& file : arguments.all("FILE")) {
    Diagnostics found;
    try {
      games += lint_source(read_named(file), load_options(arguments), found);
    } catch (const Error& error) {
      found.insert(found.end(), error.diagnostics().begin(), error.diagnostics().end());
    }
    if (!arguments.has("--json")) report(found);
    all.insert(all.end(), found.begin(), found.end());
  }
  const auto count = [&](Severity severity) {
    return static_cast<std::size_t>(std::ranges::count(all, severity, &Diagnostic::severity));
  };
  const bool ok = count(Severity::Error) == 0;
  if (arguments.has("--json")) {
    Json::object({{"ok", ok}, {"games", games}, {"diagnostics", all}}).print();
  } else {
    say("{}: {}, {}, {}", verdict(ok, ok ? "ok" : "not ok"), counted(games, "game"),
        counted(count(Severity::Error), "error"), counted(count(Severity::Warning), "warning"));
  }
  return ok ? Exit::Done : Exit::BadInput;
}

}  // namespace

Command lint_command() {
  return {"lint",
          "Find the faults of files in any of gdlz's languages",
          "gdlz lint nim tictactoe",
          {{"FILE...", "Files, or names of bundled games"},
           {"--set NAME=VALUE...", "Override a param"},
           json_option()},
          lint};
}

}  // namespace gdlz::cli
