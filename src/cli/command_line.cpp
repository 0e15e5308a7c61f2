// The one unit that includes CLI11.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>

#include "command.hpp"
#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz::cli {
namespace {

// Gives a validator our wording.
CLI::Validator asking_for(const std::string& wanted, const CLI::Validator& validator) {
  return {[=](std::string& value) {
            const std::string given = value;
            try {
              if (validator(value).empty()) return std::string();
            } catch (const CLI::ValidationError&) {
              value = given;
            }
            return "it takes " + wanted + ", not '" + given + "'";
          },
          ""};
}

void add_checks(CLI::Option& added, const Option& option) {
  // Without its leading zeros, 010 is not read as octal.
  const CLI::Validator decimal(
      [](std::string& value) {
        while (value.size() > 1 && value[0] == '0') value.erase(0, 1);
        return std::string(value.starts_with('-') ? "negative" : "");
      },
      "");
  const auto whole = [&](std::uint64_t least, std::uint64_t most) {
    return decimal & CLI::Range(least, most);
  };
  const CLI::Validator positive =
      CLI::Range(1e-300, 1e18) & !CLI::IsMember({"nan", "-nan"}, CLI::ignore_case);
  std::map<std::string, double> mebibytes;
  for (const auto& [letter, bits] : {std::pair("k", -10), {"m", 0}, {"g", 10}, {"t", 20}}) {
    for (const char* suffix : {"", "b", "ib"})
      mebibytes[std::string(letter) + suffix] = std::ldexp(1.0, bits);
  }
  const CLI::Validator interval(
      [](const std::string& value) { return std::string(Interval::parse(value) ? "" : "no"); }, "");
  constexpr std::uint64_t largest = std::numeric_limits<std::uint64_t>::max() - 1;
  switch (option.takes) {
    case Takes::Number: added.transform(asking_for("a whole number from 0 up", whole(0, largest))); break;
    case Takes::Count: added.transform(asking_for("a whole number from 1 up", whole(1, largest))); break;
    case Takes::Port: added.transform(asking_for("a port, from 0 to 65535", whole(0, 65'535))); break;
    case Takes::Seconds: added.transform(asking_for("a positive number of seconds", positive)); break;
    case Takes::Size:
      added.transform(asking_for("a size such as 500M or 2G", CLI::AsNumberWithUnit(mebibytes) & positive));
      break;
    case Takes::Interval: added.transform(asking_for("two integers as LOW..HIGH", interval)); break;
    case Takes::Text: break;
  }
  if (!option.choices.empty())
    added.transform(
        asking_for(fmt::format("one of {}", fmt::join(option.choices, ", ")), CLI::IsMember(option.choices)));
}

CLI::Option* declare(CLI::App& app, const Option& option) {
  const bool has_letter = option.name() == "--output" || option.name() == "--execute";
  const std::string name = (has_letter ? option.name().substr(1, 2) + "," : "") + option.name();
  const std::string help = option.help;
  if (!option.is_positional() && option.value().empty()) return app.add_flag(name, help);
  CLI::Option* added = app.add_option(name, CLI::callback_t(), help)->type_name(option.value());
  if (option.repeats()) added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (option.takes != Takes::Text || !option.choices.empty()) add_checks(*added, option);
  if (!option.is_positional()) return added;
  if (option.repeats()) added->expected(1, -1)->allow_extra_args();
  return added->required(!option.form.starts_with('['));
}

CLI::App* declare(CLI::App& program, const Command& command) {
  const std::vector<std::string> words = split(command.name, ' ');
  CLI::App* parent = &program;
  if (words.size() > 1) {
    const auto groups =
        program.get_subcommands([&](const CLI::App* app) { return app->get_name() == words[0]; });
    parent = groups.empty()
                 ? program.add_subcommand(words[0], words[0] == "tree" ? "Run, type and plan behavior trees"
                                                                       : "Run robot programs")
                 : groups[0];
    parent->require_subcommand(1)->footer("Example:\n  " + command.example);
  }
  return parent->add_subcommand(words.back(), command.summary)->footer("Example:\n  " + command.example);
}

void require_known_command(const std::string& word) {
  std::vector<std::string> names;
  for (const Command& command : all_commands()) names.push_back(split(command.name, ' ').front());
  if (word.starts_with('-') || std::ranges::count(names, word) > 0) return;
  const std::string nearest = did_you_mean(word, names);
  throw Error({}, "there is no command '" + word + "'",
              nearest.empty() ? "'gdlz --help' lists them" : nearest);
}

}  // namespace

Request parse_command_line(std::vector<std::string> words) {
  if (!words.empty() && words[0] == "help") words.erase(words.begin()), words.emplace_back("--help");
  if (words.empty()) words.emplace_back("--help");
  require_known_command(words[0]);

  CLI::App program("Play, check and translate games in GDLZ, the Game Description Logic with integers.",
                   "gdlz");
  program.set_version_flag("--version", "gdlz " GDLZ_VERSION);
  program.require_subcommand(1)->footer("Start with:\n  gdlz play nim\n  gdlz COMMAND --help");
  std::vector<std::pair<CLI::App*, std::vector<CLI::Option*>>> declared;
  for (const Command& command : all_commands()) {
    auto& [app, options] = declared.emplace_back(declare(program, command), std::vector<CLI::Option*>());
    // Only the command that is asked for needs its options.
    if (split(command.name, ' ').front() != words[0]) continue;
    for (const Option& option : command.options) options.push_back(declare(*app, option));
    for (std::size_t i = 0; i < options.size(); ++i) {
      for (const std::string& other : command.options[i].excluded) options[i]->excludes(other);
    }
  }

  const std::string first = words[0];
  const bool has_negative = std::ranges::any_of(words, [](const std::string& word) {
    return word.starts_with('-') && !word.starts_with("--") && word.find_first_of("<=>") != std::string::npos;
  });
  try {
    std::ranges::reverse(words);
    program.parse(words);
  } catch (const CLI::ParseError& error) {
    const std::string help = "see 'gdlz " + (first.starts_with('-') ? "" : first + " ") + "--help'";
    if (error.get_exit_code() != 0)
      throw Error({}, error.what(),
                  has_negative ? "a formula that starts with '-' needs brackets around it" : help);
    std::ostringstream text;
    program.exit(error, text, text);
    return {.text = text.str()};
  }

  Request request;
  for (std::size_t number = 0; number < declared.size(); ++number) {
    const auto& [app, options] = declared[number];
    if (!app->parsed()) continue;
    request.command = &all_commands()[number];
    for (std::size_t i = 0; i < options.size(); ++i) {
      const Option& option = request.command->options[i];
      if (!option.fallback.empty()) request.arguments.values[option.name()] = {option.fallback};
      if (options[i]->count() > 0) request.arguments.values[option.name()] = options[i]->results();
    }
  }
  return request;
}

}  // namespace gdlz::cli
