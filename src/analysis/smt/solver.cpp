#include "gdlz/analysis/smt/solver.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace gdlz::smt {
namespace {

// A function of Z3's C interface, in which every object is a pointer.
template <class Result = void*, class... Arguments>
Result z3(const char* name, Arguments... arguments) {
  static void* const library = [] {
    void* handle = dlopen("libz3.so.4", RTLD_LAZY);
    return handle != nullptr ? handle : dlopen("libz3.so", RTLD_LAZY);
  }();
  void* function = library != nullptr ? dlsym(library, name) : nullptr;
  if (function == nullptr)
    throw LimitReached("Z3 is not installed (on Debian and Ubuntu: apt-get install libz3-dev)");
  return reinterpret_cast<Result (*)(Arguments...)>(function)(arguments...);
}

std::string evaluate(void* context, const std::string& commands) {
  return z3<const char*>("Z3_eval_smtlib2_string", context, commands.c_str());
}

// An object that Z3 keeps while it is counted.
std::shared_ptr<void> counted_object(void* context, void* object, const std::string& kind) {
  z3<void>(("Z3_" + kind + "_inc_ref").c_str(), context, object);
  return {object,
          [context, name = "Z3_" + kind + "_dec_ref"](void* own) { z3<void>(name.c_str(), context, own); }};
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

Solver::Solver(const Budget& budget) : budget_(budget), context_(z3("Z3_mk_context", nullptr)) {
  z3<void>("Z3_set_error_handler", context_, nullptr);
}

Solver::~Solver() { z3<void>("Z3_del_context", context_); }

std::string Solver::send(const std::string& commands) {
  std::string reply = evaluate(context_, commands);
  if (reply.starts_with("(error")) throw LimitReached(fmt::format("Z3 refused a query: {:.200}", reply));
  return reply;
}

Answer Solver::check_within(double seconds, const std::string& command) {
  budget_.check_time();
  if (budget_.timeout) seconds = std::min(seconds, *budget_.timeout - budget_.clock.seconds());
  send(fmt::format("(set-option :timeout {:.0f})", std::clamp(seconds * 1000, 1.0, 1e9)));
  const std::string reply = evaluate(context_, command);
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

// Z3 reads `maximize` only through the functions of its optimiser.
std::optional<Texts> Solver::optimum(const std::string& program, const Texts& reals) {
  budget_.check_time();
  const auto optimiser = counted_object(context_, z3("Z3_mk_optimize", context_), "optimize");
  z3<void>("Z3_optimize_from_string", context_, optimiser.get(), program.c_str());
  if (z3<int>("Z3_optimize_check", context_, optimiser.get(), 0U, nullptr) != 1) return {};
  const auto model =
      counted_object(context_, z3("Z3_optimize_get_model", context_, optimiser.get()), "model");
  Texts values;
  for (const std::string& name : reals) {
    void* real = z3("Z3_mk_const", context_, z3("Z3_mk_string_symbol", context_, name.c_str()),
                    z3("Z3_mk_real_sort", context_));
    void* value = nullptr;
    if (!z3<bool>("Z3_model_eval", context_, model.get(), real, true, &value)) return {};
    values.emplace_back(z3<const char*>("Z3_get_numeral_string", context_, value));
  }
  return values;
}

}  // namespace gdlz::smt
