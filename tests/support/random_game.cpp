#include "random_game.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

namespace gdlz::test {

namespace {

const std::string declarations = R"(param top = 2;
param sizes = [2, 2, 1];
param k = len(sizes) - 1;
param grid = [[1, -2], [0, 3, 1], [2]];
set colour = {red, blue};
set warm = {red, pink};
props p, qué, cell(0..top), owns(agents, colour);
vars x, y, t, heap[1..k];
actions go(n), peek(n), put(i, j), share(a, b, c), wait, paint(c in colour, n);
define clamp(v) := max(-2, min(3, v));
define near(v) := exists i in cell: cell(i) & abs(i - v) <= 1;
define weigh(v) := sum(i in heap: heap[i] * v) % 3;
define either(a, b) := a | b;
define linked(i, from) := i = from | (cell(i) & (exists j in cell: abs(i - j) = 1 & linked(j, from)));
define even(n) := n in 0..3 & (n = 0 & !qué | odd(n - 1));
define odd(n) := n > 0 & (forall j in n - 1..min(n - 1, y): even(j));
)";

}  // namespace

RandomGame::RandomGame(std::uint64_t seed)
    : random(seed), agents_{"A", "B", "C"}, has_chance_(seed % 4 == 3) {
  agents_.resize(std::array<std::size_t, 4>{1, 2, 2, 3}.at(random.below(4)));
  text_ = fmt::format("{}agents {};\n{}", has_chance_ ? "chance Die;\n" : "", fmt::join(agents_, ", "),
                      declarations);
  add_one_of({"initial <-> p & cell(1) & <<$c, $c, 0, 2, 1>>;",
              "initial ↔ x = $c ∧ y = sum(s in sizes: s) - 4 ∧ t = 0 ∧ (⋀ m ∈ heap: heap[m] = sizes[m]);",
              "owns($r, red) & !p & <<2^2 - 1, xor(s in sizes: s), 0, $c, 0>> <-> initial;"},
             Reads::State);
  add_heads();
  add_effects();
}

// The holes of a form:
//   $F a formula     $Z a term      $a an atom     $r an agent     $c a constant     $= a comparison
//   $D a domain      $I a new index, which later holes may read    $i the newest index
//   $+n puts the index n in reach of later holes.
std::string RandomGame::filled(const std::string& form, int depth, Reads reads) {
  const std::size_t outer = indices_.size();
  std::string result;
  for (std::size_t at = 0; at < form.size(); ++at) {
    if (form[at] != '$') {
      result += form[at];
    } else if (form[++at] == '+') {
      indices_.emplace_back(1, form[++at]);
    } else {
      result += hole(form[at], depth, reads);
    }
  }
  indices_.resize(outer);
  return result;
}

std::string RandomGame::hole(char kind, int depth, Reads reads) {
  switch (kind) {
    case 'F': return formula(depth, reads);
    case 'Z': return term(depth, reads);
    case 'a': return atom(reads);
    case 'r': return pick(agents_);
    case 'c': return pick({"-1", "0", "1", "2", "3"});
    case '=': return pick({"<", "<=", "=", "!=", ">=", ">", "≤", "≠"});
    case 'D':
      return pick({"0..2", "{1, 3}", "-2..x", "y..2", "1..0", "sizes", "heap", "{x, y + 4}", "[y, 1, 1]",
                   "{0..1, 3}", "grid[1 + x % 3]", "1..count(c in cell: cell(c))"});
    case 'I': return indices_.emplace_back(fmt::format("i{}", named_++));
    default: return indices_.back();
  }
}

std::string RandomGame::term(int depth, Reads reads) {
  if (depth <= 0 || random.below(3) == 0) {
    if (!indices_.empty() && random.below(2) == 0) return pick(indices_);
    return filled(pick({"x", "y", "x", "y", "t", "heap[1]", "heap[k]", "$c", "$c", "top"}), 0, reads);
  }
  Forms forms{"add($Z, $Z)",
              "sub($Z, $Z)",
              "($Z + $Z)",
              "($Z - 2 * $Z)",
              "min($Z, $Z)",
              "max($Z, $Z, 0)",
              "($Z * $Z)",
              "xor($Z, $Z)",
              "abs($Z)",
              "-($Z)",
              "($Z / (abs($Z) + 1))",
              "($Z % (-1 - abs($Z)))",
              "($Z / 2)",
              "heap[1 + $Z % 2]",
              "sizes[1 + $Z % 3]",
              "weigh($Z)",
              "sum($I in $D: $Z)",
              "xor($I in $D: $Z)",
              "min($I in min(x, 1)..1: $Z)",
              "max($I in {x, y}: $Z)",
              "(if $F then $Z else $Z)",
              "[$F]",
              "count($I in $D: $F)",
              "grid[1 + $Z % 2][1 + $Z % 2]",
              "len(grid[1 + $Z % 3])",
              "2^($Z % 3)",
              "($Z)^2"};
  if (reads >= Reads::Rewards) forms.emplace_back("(reward($r) % 7)");
  // Conditions on later stages cannot stand in every term, so atom() has forms for them.
  return filled(pick(forms), depth - 1, std::min(reads, Reads::Moves));
}

std::string RandomGame::atom(Reads reads) {
  Forms forms{"p",
              "qué",
              "cell($Z % 3)",
              "$Z $= $Z",
              "$Z $= $Z",
              "$Z $= $Z",
              "$c <= $Z < $Z",
              "$Z in $D",
              "<<$Z, y, t, heap[1], $Z>>",
              "initial",
              "near($Z)",
              "owns($r, blue)",
              "(exists c in colour: c in warm & owns($r, c))",
              "(forall r in agents, c in colour: r != A & c = blue -> !owns(r, c))",
              "(x != 0 && $Z / x $= $Z)",
              "(y < 0 || y > top || cell(y))",
              "linked($Z % 3, $Z)",
              "even($Z % 5)",
              "owns($r, if $Z $= $Z | p then red else blue)"};
  const auto from = [&](Reads least, const Forms& more) {
    if (reads >= least) forms.insert(forms.end(), more.begin(), more.end());
  };
  from(Reads::Go, {"legal(go^A($Z))", "legal(go^$r($Z))", "(exists $I in int: legal(go^A($i)) & $a)"});
  from(Reads::Peek, {"legal(peek^A($Z))"});
  from(Reads::Legal,
       {"legal(put^$r($Z, $Z))", "legal(share^A($Z, 1, $Z))", "legal(wait^$r)", "legal(paint^A(blue, $Z))"});
  from(Reads::Terminal, {"terminal", "terminal"});
  from(Reads::Wins,
       {"wins($r)", agents_.size() == 2 ? "(exists r in agents: wins(-r) & owns(r, red))" : "wins(A)"});
  from(Reads::Moves,
       {"does(go^A($Z))", "does(wait^$r)", "does(put^$r($Z, $Z))", "does(peek^A($Z))",
        "(exists c in warm: does(paint^A(c, $Z)))", "(exists $I in int: does(go^$r($i)) & $i $= $Z)"});
  if (has_chance_) {
    from(Reads::Legal, {"legal(go^Die($Z))"});
    from(Reads::Wins, {"(exists r in {A, Die}: wins(r))"});
    from(Reads::Rewards, {"reward(Die) $= $Z"});
    from(Reads::Moves, {"does(go^Die(1))", "does(wait^Die)", "(exists r in {A, Die}: does(go^r($Z)))"});
  }
  from(Reads::Paths, {"x' $= $Z", "heap[1 + $Z % 2]' $= y'"});
  return filled(pick(forms), 1, reads);
}

std::string RandomGame::formula(int depth, Reads reads) {
  if (depth <= 0 || random.below(5) == 0) return "(" + atom(reads) + ")";
  Forms forms{"!$F",
              "($F & $F)",
              "($F | $F)",
              "($F or not $F)",
              "($F -> $F)",
              "($F <-> $F)",
              "either($F, $F)",
              "(if $F then $F else $F)",
              "($F => $F)",
              "(forall $I in $D: $F)",
              "(exists $I in $D: $F)",
              "(exists $I in int: $i = x - y & $F)",
              "(forall $I in int: $i * $i <= x + 2 -> $F)",
              "(exists $I in int: $i >= 1 & $i * (y + 3) <= x + 3 & $F)",
              "(exists u in 1..3, v, w in 0..u: u = 2 * v - w + x & $+v$F)"};
  for (int weight = 0; weight < 2 && reads == Reads::Paths; ++weight) {
    forms.insert(forms.end(),
                 {"(next $F)", "(strong_next $F)", "(always $F)", "(eventually $F)", "($F until $F)",
                  "($F release $F)", "(X $F)", "(GF $F)", "(X[!] $F)", "($F W $F)", "($F M $F)",
                  "(last | $F)", "($Z $= count($I in 0..1: $F))", "((if $F then x else 1) $= $Z)"});
  }
  return filled(pick(forms), depth - 1, reads);
}

void RandomGame::add_one_of(const Forms& rules, Reads reads) {
  text_ += filled(pick(rules), static_cast<int>(random.below(3)), reads) + "\n";
}

void RandomGame::add_heads() {
  text_ += "forall r in agents: legal(wait^r) <-> true;\n";
  if (has_chance_)
    add_one_of({"legal(wait^Die); forall n in 0..1: $+n$F -> legal(go^Die(n));",
                "forall n in 1..2: legal(go^Die(n));"},
               Reads::State);
  const bool shares_a_binder = random.below(3) == 0;
  if (shares_a_binder) {
    add_one_of(
        {"forall n in -1..2: $+n(legal(go^A(n)) <-> $F) & (legal(peek^A(n)) <-> legal(go^A(n)) & $F);",
         "forall n in 0..3: $+n(legal(go^A(n)) <-> n <= x) & (!legal(go^A(n + 1)) & $F -> legal(peek^A(n)));",
         "forall n in 0..2: $+n(legal(go^A(n)) <-> $F) & (legal(peek^A(n)) <-> legal(go^A($Z)));"},
        Reads::State);
  } else {
    add_one_of({"forall n in -3..1: legal(go^A(n)) <-> $+n$F;",
                "forall r in agents, n in int: legal(go^r(n)) <-> 1 <= n <= min(y, 2) & $+n$F;",
                "forall n in int: legal(go^A(n)) <-> n >= 1 & n * (y + 3) <= x + 3;",
                "forall n in int: legal(go^A(n)) <-> n * n <= x + 1 & $+n$F;",
                "forall n in int: legal(go^A(n)) <-> n = x | n = -y | n / 2 = 2 & $F;",
                "forall n in sizes: $+n$F -> legal(go^A(2 * n - 3)); legal(go^A(5)) <-> initial;",
                "$F -> legal(go^A(x)); $F -> legal(go^$r(heap[1] - 1));"},
               Reads::State);
    add_one_of(
        {"", "forall n in 0..1: legal(peek^A(n)) <-> $+n$F;", "legal(peek^A(0)) <-> initial;",
         "legal(peek^A(0)) <-> $F; forall n in 1..2: legal(peek^A(n)) <-> legal(peek^A(n - 1)) & $+n$F;"},
        Reads::Go);
  }
  add_one_of(
      {"", "forall i in heap, j in 1..heap[i]: legal(put^$r(i, j)) <-> $+i$+j$F;",
       "forall i, j in int: legal(put^$r(i, j)) <-> 0 <= i <= 1 & 0 <= j <= y & (i > 0 | j > 0);",
       "forall i, j in int: legal(put^$r(i, j)) <-> j > 0 & i > 0 & i <= x + 3 & j <= 3 & i = j + j + j;",
       "forall i, j in 0..1: $+i$+j$F -> legal(put^$r(i + j, i - j));",
       "forall i, j in int: legal(put^$r(i, j)) <-> i >= 1 & j >= 1 & i * j = x + 3;"},
      Reads::Peek);
  add_one_of({"", "", "forall a, b, c in 1..3: legal(share^A(a, b, c)) <-> a + b + c = 4 & $+a$F;",
              "forall a in 0..2, b, c in 0..a: legal(share^A(a, b, c)) <-> a + x = 2 * b - c;"},
             Reads::Peek);
  add_one_of({"", "forall c in colour: legal(paint^A(c, 1)) <-> !owns(A, c) & $F;",
              "forall c in warm, n in int: n >= 0 & 2^n <= x -> legal(paint^A(c, n));"},
             Reads::Peek);
  add_one_of({"terminal <-> t = 3 | t = 2 & $F;", "t = 2 -> terminal; t = 1 & $F & $F -> terminal;"},
             Reads::Legal);
  add_one_of({"forall r in agents: wins(r) <-> terminal & (owns(r, red) <-> $F);",
              "$F -> wins(A); $F & $F -> wins($r);"},
             Reads::Terminal);
  add_one_of({"", "reward(A) = clamp($Z);", "$F -> reward($r) = -7;",
              "forall h in int, r in agents: h = x & $+h$F -> reward(r) = 100 * h;"},
             Reads::Wins);
}

// No two rules write to the same place in one move.
void RandomGame::add_effects() {
  const auto add = [this](const Forms& rules) { add_one_of(rules, Reads::Moves); };
  add({"t' = t + 1;", "forall h in int: <<x, y, h, heap[1], heap[2]>> -> next t = h + 1;"});
  add({"forall n in int: does(go^A(n)) -> x' = clamp($+n$Z);",
       "forall n in -3..3: does(go^A(n)) | does(peek^A(n)) -> x' = clamp(x - n);",
       "forall n, h in int: h = y & does(go^A(n)) & n < 1 -> next x = clamp(h + n);",
       "$F -> x' = clamp($Z);"});
  add({"y' = clamp($Z);", "forall i, j in int: does(put^$r(i, j)) -> y' = clamp($+i$+j$Z);",
       "forall a, b, c in 0..3: does(share^A(a, b, c)) -> y' = b;", "$F -> next y = $c;"});
  add({"", "heap[1 + $Z % 2]' = clamp($Z);", "heap[1]' = heap[2] & heap[2]' = heap[1];",
       "forall i in 1..2, j in int: does(put^$r(i, j)) -> (forall m in i..k: heap[m]' = min(heap[m], j));",
       "forall m in max(x, 1)..k: $+m$F -> heap[m]' = clamp($Z);"});
  add({"next p <-> $F;", "next p <-> initial;", "$F -> next !p;"});
  add(has_chance_ ? Forms{"does(go^Die(1)) & $F -> next qué;"}
                  : Forms{"$F -> next qué;", "next (qué & true);"});
  add({"forall i in cell: next cell(i) <-> $+i$F;", "forall h in int: h = y % 3 & $F -> next cell(h);",
       "forall n in 0..2: does(go^A(n)) -> next (forall i in 0..n: i != 1 -> cell(i));",
       "forall i in int: 0 <= i <= min(x, top) & $+i$F -> next !cell(i);"});
  add({"forall r in agents, c in colour: !does(wait^r) & (c = red <-> $F) -> next owns(r, c);",
       "forall c in colour, n in int: does(paint^A(c, n)) & $+n$F -> next owns(A, c);",
       "forall r in agents: next owns(r, red) <-> !owns(r, red) & $F;"});
}

}  // namespace gdlz::test
