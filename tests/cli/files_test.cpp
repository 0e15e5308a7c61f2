#include "program.hpp"

using namespace gdlz::test;

TEST_CASE("every reader takes files as people save them") {
  const Shell shell;
  shell.write(
      "t.json",
      "{\"types\": {\"ball\": [\"b\"]},\n \"states\": [{\"facts\": [\"agent_holds b\"], \"values\": "
      "{\"distance bin\": -2}},\n {\"facts\": [\"in_motion b\"]}, {\"facts\": [\"inside bin b\"]}]}\n");
  for (const auto& [sample, command] : std::map<std::string, std::string>{
           {"gdlz games nim", "explore"},
           {"gdlz games bridges", "explore"},
           {"gdlz games handover", "tree run"},
           {"gdlz games throwing", "lower"},
           {"gdlz games workshop", "robot run -e 'visit room3' --world"},
           {"echo '# café'; echo 'visit [3, 3]; pick item'", "robot run"},
           {"echo 'reduce(1, 5) # café'; echo 'reduce(2, 1)'", "replay nim --path"},
           {"cat t.json", "score throwing --trace"}}) {
    const auto result = [&, sample = sample, command = command](const std::string& saving) {
      const Outcome outcome =
          shell.run(fmt::format("({}) | {} > 'my fïle' && gdlz {} 'my fïle'", sample, saving, command));
      return fmt::format("{} {}{}", outcome.exit, outcome.out, outcome.err);
    };
    const std::string clean = result("cat");
    CHECK(clean.starts_with("0 "));
    for (const char* saving :
         {R"((printf '\xEF\xBB\xBF'; cat))", "iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t WINDOWS-1252",
          R"(sed 's/$/\r/')", R"(tr '\n' '\r')", "head -c -1", R"(sed 's/, /,\t/g')",
          R"(sed 's/ /\xC2\xA0/g')", "sed \"s/-/−/g; s/'/′/g\""}) {
      CAPTURE(sample, saving);
      CHECK(result(saving) == clean);
    }
  }
}

TEST_CASE("input past a limit is refused briefly, under a memory cap") {
  const auto million = [](const std::string& piece) {
    std::string all;
    for (int i = 0; i < 1'000'000; ++i) all += piece;
    return all;
  };
  const std::string game = "agents A; props p; actions a; ";
  std::string doubling = game + "define d0 := p;";
  std::string subtrees = "a : 1 -o 1.\ntree main : 1 = t60.\ntree t0 = a.\n";
  for (int i = 1; i <= 60; ++i) {
    doubling += fmt::format("define d{} := d{} & next d{};", i, i - 1, i - 1);
    subtrees += fmt::format("tree t{0} = Sel{{t{1} + t{1}}}.\n", i, i - 1);
  }
  const Shell shell;
  const auto check_refused = [&](const std::string& command) {
    const Outcome outcome = shell.run("ulimit -v 2097152; " + command);
    CHECK(outcome.exit == 2);
    CHECK(outcome.err.size() < 1500);
    CHECK_HAS(outcome.err, "limit");
  };
  for (const std::string& input :
       {game + "terminal <-> " + million("("), game + "terminal <-> " + million("!") + "p;",
        game + "vars w[1..99999999999];", game + million("p->p;p->p;p->p;"), "agents " + million("a,") + "b;",
        doubling + "claim d60;", subtrees, "(role p) (<= a " + million("(not "),
        "(define (game g) " + million("("), "a : 1 -o 1.\ntree main = " + million("Seq{"),
        "if " + million("not "), million("{") + "move up", million("["),
        std::string(R"({"width": 99999, "height": 99999, "robot": [0, 0]})")}) {
    CAPTURE(input.substr(0, 60));
    shell.write("input", input);
    check_refused("gdlz lint input");
  }
  check_refused("gdlz explore nim --set sizes=9,9,9,9 --dot drawing");
  check_refused("head -c 300M /dev/zero | tr '\\0' ' ' | gzip -1 > bomb; gdlz score throwing --trace bomb");
}

TEST_CASE("the help of each command shows an example") {
  for (const char* command : {"play",  "replay",   "check",     "translate", "size",      "explore", "verify",
                              "solve", "prove",    "playouts",  "serve",     "lint",      "games",   "score",
                              "lower", "tree run", "tree type", "tree plan", "robot run", "manual"}) {
    CHECK_HAS(run(fmt::format("gdlz {} --help", command)).out, fmt::format("Example:\n  gdlz {}", command));
  }
}
