#include "solver.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace gdlz::smt {
namespace {

struct Library {
  void* (*make_context)(void* configuration);
  void (*delete_context)(void* context);
  void (*set_error_handler)(void* context, void* handler);
  const char* (*evaluate)(void* context, const char* commands);
};

const Library& z3() {
  static const Library library = [] {
    void* handle = dlopen("libz3.so.4", RTLD_LAZY);
    if (handle == nullptr) handle = dlopen("libz3.so", RTLD_LAZY);
    Library found{};
    const auto look_up = [&]<class Function>(Function& function, const char* name) {
      function = handle != nullptr ? reinterpret_cast<Function>(dlsym(handle, name)) : nullptr;
      if (function == nullptr)
        throw LimitReached("Z3 is not installed (on Debian and Ubuntu: apt-get install libz3-dev)");
    };
    look_up(found.make_context, "Z3_mk_context");
    look_up(found.delete_context, "Z3_del_context");
    look_up(found.set_error_handler, "Z3_set_error_handler");
    look_up(found.evaluate, "Z3_eval_smtlib2_string");
    return found;
  }();
  return library;
}

Integer value_of(const SExpr& written) {
  if (written.is_list()) return -value_of(written.items.back());
  return written.text == "true" ? 1 : Integer::parse(written.text).value_or(0);
}

}  // namespace

std::string call(std::string_view name, const Texts& operands) {
  const bool is_chain = name == "and" || name == "or" || name == "+";
  if (is_chain && operands.size() == 1) return operands[0];
  if (!operands.empty()) return fmt::format("({} {})", name, fmt::join(operands, " "));
  if (!is_chain) return std::string(name);
  return name == "+" ? "0" : fmt::format("{}", name == "and");
}

std::string numeral(const Integer& value) { return value < 0 ? "(- " + (-value).str() + ")" : value.str(); }

Solver::Solver(const Budget& budget) : budget_(budget), context_(z3().make_context(nullptr)) {
  z3().set_error_handler(context_, nullptr);
}

Solver::~Solver() { z3().delete_context(context_); }

std::string Solver::send(const std::string& commands) {
  std::string reply = z3().evaluate(context_, commands.c_str());
  if (reply.starts_with("(error")) throw LimitReached(fmt::format("Z3 refused a query: {:.200}", reply));
  return reply;
}

Answer Solver::check_within(double seconds, const std::string& command) {
  budget_.check_time();
  if (budget_.timeout) seconds = std::min(seconds, *budget_.timeout - budget_.clock.seconds());
  send(fmt::format("(set-option :timeout {:.0f})", std::clamp(seconds * 1000, 1.0, 1e9)));
  const std::string reply = z3().evaluate(context_, command.c_str());
  send("(set-option :timeout 4294967295)");
  if (reply == "sat\n") return Answer::Sat;
  return reply == "unsat\n" ? Answer::Unsat : Answer::Unknown;
}

Answer Solver::check(const std::string& formula, double seconds, const Texts& terms,
                     std::vector<Integer>* values) {
  send("(push)(assert " + formula + ")");
  // After a push Z3 would keep to its incremental solver, which is weak on quantifiers.
  const Answer answer = check_within(seconds, formula.find("(exists ") != std::string::npos
                                                  ? "(check-sat-using (then simplify qe smt))"
                                                  : "(check-sat)");
  if (values != nullptr) values->clear();
  if (answer == Answer::Sat && values != nullptr && !terms.empty()) {
    const SourcePtr reply = make_source("Z3", send(fmt::format("(get-value ({}))", fmt::join(terms, " "))));
    const std::vector<SExpr> lists = read_sexprs(reply);
    for (const SExpr& pair : lists.at(0).items) values->push_back(value_of(pair[1]));
  }
  send("(pop)");
  return answer;
}

}  // namespace gdlz::smt
