#pragma once

#include <memory>
#include <optional>
#include <string>

namespace gdlz::cli {

// Reads lines from standard input, with editing and history on a terminal.
class Prompt {
 public:
  Prompt();
  ~Prompt();
  Prompt(const Prompt&) = delete;
  Prompt& operator=(const Prompt&) = delete;

  // Nothing at the end of input, or after Ctrl-C.
  std::optional<std::string> ask(const std::string& question);

 private:
  struct Editor;
  std::unique_ptr<Editor> editor_;
};

}  // namespace gdlz::cli
