#include "prompt.hpp"

#include <histedit.h>
#include <unistd.h>

#include <clocale>
#include <iostream>

#include "inputs.hpp"
#include "output.hpp"

namespace gdlz::cli {

struct Prompt::Editor {
  std::unique_ptr<History, decltype(&history_end)> past{history_init(), history_end};
  std::unique_ptr<EditLine, decltype(&el_end)> line{el_init("gdlz", stdin, stderr, stderr), el_end};
  std::string question;

  static char* question_of(EditLine* edited) {
    void* editor = nullptr;
    el_get(edited, EL_CLIENTDATA, &editor);
    return static_cast<Editor*>(editor)->question.data();
  }
};

Prompt::Prompt() {
  if (isatty(STDIN_FILENO) == 0 || isatty(STDERR_FILENO) == 0) return;
  static_cast<void>(std::setlocale(LC_CTYPE, ""));
  editor_ = std::make_unique<Editor>();
  constexpr int remembered_lines = 500;
  HistEvent event{};
  history(editor_->past.get(), &event, H_SETSIZE, remembered_lines);
  EditLine* line = editor_->line.get();
  el_set(line, EL_CLIENTDATA, editor_.get());
  el_set(line, EL_PROMPT, Editor::question_of);
  el_set(line, EL_EDITOR, "emacs");
  el_set(line, EL_SIGNAL, 1);
  el_set(line, EL_HIST, history, editor_->past.get());
}

Prompt::~Prompt() = default;

std::optional<std::string> Prompt::ask(const std::string& question) {
  flush_output();
  if (interruption()) return {};
  std::string answer;
  if (!editor_)
    return std::getline(std::cin, answer) && !interruption() ? std::optional(trimmed(answer)) : std::nullopt;
  editor_->question = question;
  int length = 0;
  const char* typed = el_gets(editor_->line.get(), &length);
  if (typed == nullptr || interruption()) {
    write_error("\n");
    return {};
  }
  answer = trimmed(typed);
  HistEvent event{};
  if (!answer.empty()) history(editor_->past.get(), &event, H_ENTER, answer.c_str());
  return answer;
}

}  // namespace gdlz::cli
