#include "json.hpp"
#include "output.hpp"
#include "translating.hpp"

namespace gdlz::cli {
namespace {

Translation translated(const Arguments& arguments, const Model& model, const TranslationJob& job) {
  const std::string target = arguments.text("--to").value_or("gdl");
  if (target == "kif" || target == "infix") {
    if (job.path != nullptr || job.formula != nullptr || job.rule_set)
      throw Error(
          fmt::format("--to {} writes a whole game, and takes no path, --formula or --rules", target));
    Diagnostics warnings;
    Translation translation{rulesheet_of(model, target == "kif" ? kif::Notation::Kif : kif::Notation::Infix,
                                         arguments, job.bounds, job.search, &warnings)};
    report(warnings);
    return translation;
  }
  if (model.signature().hides_information)
    report({{Severity::Warning,
             {},
             "our own format has no 'sees', so the translation hides nothing",
             "--to kif and --to infix keep it"}});
  // A GDL game is a GDLZ game without variables (section 3.3), so only a plain request keeps the integers.
  const bool is_plain = !job.bounds && job.path == nullptr && job.formula == nullptr && !job.rule_set;
  if (target == "gdlz" && is_plain) return {write_gdlz(model)};
  return translate_to_gdl(model, job);
}

Exit translate(const Arguments& arguments) {
  Game game = open_game(arguments, Use::ManyStates);
  const std::optional<Path> path = optional_path(arguments, game.model());
  const Translation translation = translated(
      arguments, game.model(), translation_job(arguments, game, path, arguments.interval("--bounds")));

  std::string notes;
  if (translation.moves) notes += "# moves: " + *translation.moves + "\n";
  if (translation.formula) notes += "# formula: " + *translation.formula + "\n";
  const std::optional<std::string> file = arguments.text("--output");
  if (file) write_file(*file, translation.text);
  if (file && file->ends_with(".kif") && !arguments.has("--to"))
    report({{Severity::Warning, {}, *file + " is written in our own format", "--to kif writes KIF"}});
  if (!arguments.has("--json")) {
    write_output(file || notes.empty() ? "" : translation.text + "\n");
    write_output(file || !notes.empty() ? notes : translation.text);
    return Exit::Done;
  }
  Json json = Json::object({{"text", translation.text}});
  if (translation.moves) json.add("moves", translation.moves);
  if (translation.formula) json.add("formula", translation.formula);
  json.print();
  return Exit::Done;
}

}  // namespace

Command translate_command() {
  const Options own{
      {"--rules", "Write the rule set formula by formula, in place of a game that plays"},
      {"--to FORMAT",
       "gdl (our format without integers; the default), kif, infix (the GDL of the textbooks) or gdlz",
       Takes::Text,
       {"gdl", "kif", "infix", "gdlz"}},
      {"--output FILE", "Write the translation here"}};
  return {"translate",
          "Translate a game, a path or a formula to GDL",
          "gdlz translate nim --bounds 0..5 -o nim_gdl.gdlz",
          translation_options() + own + limit_options() + Options{json_option()},
          translate,
          {"text"}};
}

}  // namespace gdlz::cli
