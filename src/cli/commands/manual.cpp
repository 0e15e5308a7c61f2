// What a package installs beside the program, made from the table of commands.
#include <boost/algorithm/string/replace.hpp>
#include <set>

#include "inputs.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

std::string roff(std::string text) {
  for (const auto& [plain, escaped] :
       {std::pair("\\", "\\e"), std::pair("-", "\\-"), std::pair("'", "\\(aq")})
    boost::replace_all(text, plain, escaped);
  return text;
}

void write_man_page() {
  say(".TH GDLZ 1\n.SH NAME\ngdlz \\- play, check and translate games with integers\n.SH SYNOPSIS\n.B "
      "gdlz\nCOMMAND [ARGUMENTS]\n.SH COMMANDS");
  for (const Command& command : all_commands()) {
    say(".SS gdlz {}\n{}.", command.name, roff(command.summary));
    for (const Option& option : command.options) say(".TP\n.B {}\n{}", roff(option.form), roff(option.help));
    say(".PP\nExample:\n.EX\n{}\n.EE", roff(command.example));
  }
  say(".SH EXIT STATUS\n0: done, or it holds. 1: it does not hold. 2: bad input. 3: unknown, since a limit "
      "was reached.");
  say(".SH SEE ALSO\nThe manual, in share/doc/gdlz under the prefix of the installation.");
}

void write_completion() {
  std::map<std::string, std::set<std::string>> words;
  std::string cases;
  for (const Command& command : all_commands()) {
    const std::vector<std::string> parts = split(command.name, ' ');
    words[""].insert(parts[0]);
    if (parts.size() > 1) words[parts[0]].insert(parts[1]);
    std::string options = "--help";
    for (const Option& option : command.options) options += option.is_positional() ? "" : " " + option.name();
    cases += fmt::format("    '{} '*) options='{}' ;;\n", command.name, options);
  }
  for (const auto& [before, next] : words)
    cases += fmt::format("    '{} ') words='{}' ;;\n", before, fmt::join(next, " "));
  std::vector<std::string_view> games;
  for (const BundledFile& file : bundled_files()) games.push_back(file.stem());
  say(R"sh(_gdlz() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} options='' words='{}'
  case "${{COMP_WORDS[*]:1:COMP_CWORD-1}} " in
{}  esac
  [[ $word == -* ]] && words=$options
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word"; [[ $options ]] && compgen -f -- "$word")
}}
complete -o filenames -F _gdlz gdlz)sh",
      fmt::join(games, " "), cases);
}

Exit manual(const Arguments& arguments) {
  arguments.has("--completion") ? write_completion() : write_man_page();
  return Exit::Done;
}

}  // namespace

Command manual_command() {
  return {"manual",
          "Print the man page",
          "gdlz manual | man -l -",
          {{"--completion", "Print the script for completion in bash"}},
          manual};
}

}  // namespace gdlz::cli
