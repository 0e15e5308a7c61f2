#include "random_goal.hpp"

#include <fmt/format.h>

#include <vector>

namespace gdlz::test {
namespace {

using Forms = std::vector<std::string>;

// The holes of a form:
//   $C a condition   $S a stage   $B a body   $U a setup   $N a count   $V a score   $= a comparison
//   $c a colour      $i an index of `cell`    $+c and $+i declare such a variable, which later holes may
//   read.
class GoalWriter {
 public:
  explicit GoalWriter(Random& random) : random_(random) {}

  std::string goal() {
    return filled(pick({"", "", "(:setup $U)"}) +
                      "(:constraints (and (preference u $B) (forall ($+c) (and (preference v $B) "
                      "(preference w $B)))))" +
                      pick({"", "", "(:terminal ($= $N 1))", "(:terminal (or (> (total-time) 5) (> $N 1)))",
                            "(:terminal (>= (total-score) 3))"}) +
                      pick({"(:scoring $V)", "(:scoring $V)", "(:scoring minimize $V)"}),
                  2);
  }

 private:
  std::string pick(const Forms& forms) { return forms[random_.below(forms.size())]; }

  std::string filled(const std::string& form, int depth) {
    const std::size_t colours = colours_.size();
    const std::size_t cells = cells_.size();
    std::string result;
    for (std::size_t at = 0; at < form.size(); ++at) {
      if (form[at] != '$')
        result += form[at];
      else
        result += form[++at] == '+' ? declared(form[++at]) : hole(form[at], depth);
    }
    colours_.resize(colours);
    cells_.resize(cells);
    return result;
  }

  std::string declared(char kind) {
    const std::string name = (kind == 'c' ? colours_ : cells_).emplace_back(fmt::format("?v{}", named_++));
    return name + " - " + (kind == 'c' ? pick({"colour", "colour", "warm", "(either blue pink)"}) : "cell");
  }

  std::string object(const Forms& variables, const Forms& names) {
    return variables.empty() || random_.below(8) == 0 ? pick(names) : pick(variables);
  }

  std::string hole(char kind, int depth) {
    switch (kind) {
      case 'c': return object(colours_, {"red", "blue"});
      case 'i': return object(cells_, {"0", "1", "2"});
      case '=': return pick({"<", "<=", "=", ">", ">="});
      case 'C': return condition(static_cast<int>(random_.below(3)) * depth / 2);
      case 'S': return stage(depth);
      case 'B': return bodies_.emplace_back(body());
      case 'U': return setup(depth);
      case 'N': return count();
      default: return score(depth);
    }
  }

  std::string condition(int depth) {
    if (depth == 0 && random_.below(8) == 0)
      return filled(pick({"(game_start)", "(game_over)", "(terminal)", "(wins A)", "(= $c $c)",
                          "(same_type $c $c)", "(same_object $c $c)", "(is_setup_object $c)", "(< (y) 0.5)"}),
                    0);
    if (depth == 0)
      return filled(pick({"(p)", "(not (p))", "(cell $i)", "(not (cell $i))", "(owns A $c)", "(owns A $c)",
                          "(not (owns A $c))", "($= (x) 1)", "($= (heap 1) (y))"}),
                    0);
    return filled(pick({"(not $C)", "(and $C $C)", "(or $C $C)", "(or $C $C)", "(exists ($+i) $C)",
                        "(exists ($+c) $C)", "(forall ($+c) $C)"}),
                  depth - 1);
  }

  std::string stage(int depth) {
    if (depth > 1 && random_.below(12) == 0) return filled("(forall-sequence ($+c) (then (once $C) $S))", 1);
    return filled(pick({"(once $C)", "(once $C)", "(once-measure $C (x))", "(once-measure $C (heap 2))",
                        "(hold $C)", "(hold $C)", "(hold-while $C $C)", "(hold-for 2 $C)", "(any)"}),
                  depth);
  }

  std::string body() {
    const std::string own = pick({"(then $S)", "(then $S $S)", "(then $S $S)", "(then $S $S $S)",
                                  "(then $S (hold-to-end $C))", "(at-end $C)", "(always $C)"});
    return filled(pick({own, own, "(exists ($+i) " + own + ")", "(exists ($+c) " + own + ")",
                        "(exists ($+i $+i) " + own + ")", "(forall ($+i) " + own + ")"}),
                  2);
  }

  std::string setup(int depth) {
    if (depth == 0 || random_.below(4) == 0)
      return filled(pick({"(game-optional $C)", "(game-conserved (or $C $C))"}), 1);
    return filled(pick({"(and $U $U)", "(or $U $U)", "(not $U)", "(exists ($+c) $U)", "(exists ($+i) $U)",
                        "(forall ($+c) $U)"}),
                  depth - 1);
  }

  std::string count() {
    if (random_.below(8) == 0)
      return fmt::format("(count-maximal-{} {})",
                         pick({"nonoverlapping", "overlapping", "once", "once-per-objects"}),
                         pick({"v", "w"}));
    const std::string name = pick({"u", "u", "v", "w", "v:red"});
    Forms ways{
        "",          "-once", "-once-per-objects", "-once-per-external-objects", "-overlapping", "-longest",
        "-shortest", "-total"};
    if (bodies_.at(static_cast<std::size_t>(name[0] - 'u')).find("once-measure") != std::string::npos)
      ways.insert(ways.end(), {"-measure", "-measure", "-increasing-measure", "-increasing-measure"});
    return fmt::format("(count{} {})", pick(ways), name);
  }

  std::string score(int depth) {
    if (depth == 0) return count();
    return filled(
        pick({"$N", "(+ $V (* 10 $V) (* 100 $N))", "(+ $V (* 7 $V))", "(- $V (total-time))", "(/ $V $V)",
              "(* 0.5 $V)", "(+ $N ($= $V $V))", "(external-forall-maximize (+ (count v) $V))",
              "(external-forall-minimize (- (count w) $V))"}),
        depth - 1);
  }

  Random& random_;
  Forms bodies_;  // of u, v and w
  Forms colours_;
  Forms cells_;
  std::size_t named_ = 0;
};

}  // namespace

std::string random_goal(Random& random) {
  return "(define (game g) (:domain d) " + GoalWriter(random).goal() + ")";
}

}  // namespace gdlz::test
