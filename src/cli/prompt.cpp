#include "prompt.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <histedit.h>
#include <unistd.h>

#include <clocale>
#include <iostream>

#include "gdlz/kernel/base/source.hpp"
#include "inputs.hpp"
#include "output.hpp"

namespace gdlz::cli {

struct Prompt::Editor {
  std::unique_ptr<History, decltype(&history_end)> past{history_init(), history_end};
  std::unique_ptr<EditLine, decltype(&el_end)> line{el_init("gdlz", stdin, stderr, stderr), el_end};
  std::string question;

  Completer completer;

  static Editor& of(EditLine* edited) {
    void* editor = nullptr;
    el_get(edited, EL_CLIENTDATA, &editor);
    return *static_cast<Editor*>(editor);
  }
  static char* question_of(EditLine* edited) { return of(edited).question.data(); }

  // Extends the line to what all offers have in common, and lists them if that adds nothing.
  static unsigned char complete(EditLine* edited, int /*key*/) {
    const LineInfo* line = el_line(edited);
    const std::string typed(line->buffer, line->cursor);
    const std::vector<std::string> offers =
        of(edited).completer ? of(edited).completer(typed) : std::vector<std::string>();
    if (offers.empty()) return CC_ERROR;
    std::string common = offers[0];
    for (const std::string& offer : offers)
      common.erase(std::ranges::mismatch(common, offer).in1, common.end());
    // The common prefix may end inside a UTF-8 character, so cut it back to a character boundary.
    while (!common.empty() && common.size() < offers[0].size() && (offers[0][common.size()] & 0xC0) == 0x80)
      common.pop_back();
    if (common == typed || (offers.size() > 1 && common.size() < typed.size())) {
      write_error(fmt::format("\n{}\n", fmt::join(offers, "  ")));
      return CC_REDISPLAY;
    }
    el_deletestr(edited, static_cast<int>(count_characters(typed)));
    el_insertstr(edited, common.c_str());
    return CC_REFRESH;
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
  el_set(line, EL_ADDFN, "complete", "Complete a move", Editor::complete);
  el_set(line, EL_BIND, "^I", "complete", nullptr);
  el_set(line, EL_HIST, history, editor_->past.get());
}

Prompt::~Prompt() = default;

std::optional<std::string> Prompt::ask(const std::string& question, const Completer& completer) {
  flush_output();
  if (interruption()) return {};
  std::string answer;
  if (!editor_)
    return std::getline(std::cin, answer) && !interruption() ? std::optional(trimmed(answer)) : std::nullopt;
  editor_->question = question;
  editor_->completer = completer;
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
