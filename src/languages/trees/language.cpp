#include "instances.hpp"

namespace gdlz::trees {

namespace {

Fit fit_of_trees(std::string_view text) {
  if (is_json(text) || first_operator(text)) return Fit::None;
  const auto has_arrow = [](std::string_view line) {
    return line.find("-o") != std::string_view::npos || line.find("⊸") != std::string_view::npos;
  };
  if (any_line(text, "#%", [&](std::string_view line) {
        return line.ends_with("}.") || (line.ends_with('.') && !line.ends_with("..") && has_arrow(line));
      }))
    return Fit::Certain;
  const auto may_declare = [](std::string_view line) { return line.find("-o ") != std::string_view::npos; };
  return past_comments(text, "#").starts_with('%') || any_line(text, "#%", may_declare) ? Fit::Likely
                                                                                        : Fit::None;
}

}  // namespace

Spec load_spec(const SourcePtr& source, const LoadOptions& options) {
  Spec spec = read_spec(source);
  if (options.start) set_start(spec, options.start);
  if (options.tree) {
    spec.call = read_call(spec, options.tree);
    check_spec(spec);
  }
  return spec;
}

Language language() {
  return {.name = "trees",
          .endings = {".btl"},
          .fit = fit_of_trees,
          .load = [](const SourcePtr& source,
                     const LoadOptions& options) { return Game(model_of(load_spec(source, options))); },
          .lint =
              [](const SourcePtr& source, const LoadOptions& /*options*/, Diagnostics& diagnostics) {
                check_declared_types(read_spec(source), diagnostics);
                return std::size_t{1};
              },
          .takes_start = true};
}

}  // namespace gdlz::trees
