#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace gdlz::cli {

// Reads lines from standard input, with editing and history on a terminal.
class Prompt {
 public:
  // The whole lines that Tab offers for what has been typed.
  using Completer = std::function<std::vector<std::string>(const std::string& typed)>;

  Prompt();
  ~Prompt();
  Prompt(const Prompt&) = delete;
  Prompt& operator=(const Prompt&) = delete;

  // Nothing at the end of input, or after Ctrl-C.
  std::optional<std::string> ask(const std::string& question, const Completer& completer = {});

 private:
  struct Editor;
  std::unique_ptr<Editor> editor_;
};

}  // namespace gdlz::cli
