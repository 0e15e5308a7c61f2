#include "gdlz/languages/registry/registry.hpp"
#include "program.hpp"

using namespace gdlz;
using namespace gdlz::test;

namespace {

std::string on_log(const std::string& bytes, const std::string& formula) {
  Game game = load_game(make_source("log.csv", bytes));
  return truth(game, formula, recorded_path(game.model()));
}

}  // namespace

TEST_CASE("a log is read however a spreadsheet has saved it") {
  const std::string bytes = GENERATE(as<std::string>(), "open,door count\n1,3\n0,-2\n0,4\n",
                                     "\xEF\xBB\xBFopen;door count\r\nTRUE;3\r\nFalse;-2,0\r\nfalse;+4",
                                     "open\t\"door count\"\t\n1\t3\t\n\t\t\n0\t-2\n\n0\t4.0E+00\n",
                                     "Doors; all of them,,\nExported,2024\n,,\nnote, open , door count\n\"a, "
                                     "\"\"b\"\"\nc\", 1 ,\"3\"\n,0,-2\nx,0,4\n",
                                     "sep=;\nopen;door count\n1;3\n0;-2\n0;4\n");
  CHECK(on_log(bytes, "open | X[!] \"door count\" = 4") == "TTF");
  CHECK(on_log(bytes, "open = false & \"door count\" + [open] < 0") == "FTF");
  CHECK(on_log(bytes, "initial | last") == "TFT");
}

TEST_CASE("a bad cell is an error only for a formula that reads its column") {
  const std::string bytes = "a,b,c,d,e\n1,2,3,4,100000000000000000000\n\n0,,2.5,\"1,000\",1\n";
  CHECK(on_log(bytes, "a <-> e = 10^20") == "TT");
  CHECK_HAS(error_of([&] { on_log(bytes, "b > 0"); }), "log.csv:4:3: error: row 4, column 2 ('b') is empty");
  CHECK_HAS(error_of([&] { on_log(bytes, "c > 0"); }), "row 4, column 3 ('c') holds '2.5'");
  CHECK_HAS(error_of([&] { on_log(bytes, "d > 0"); }), "holds '1,000'");
  CHECK_HAS(error_of([&] { on_log(bytes, "e"); }), "a formula is needed");
}

TEST_CASE("a table that cannot be read is refused with the reason") {
  const auto refusal = [](const std::string& bytes) { return error_of([&] { on_log(bytes, "a"); }); };
  CHECK_HAS(refusal("1,0\n0,1\n"), "needs a header");
  CHECK_HAS(refusal("a,b\n"), "needs a header");
  CHECK_HAS(refusal("a,b\n1,0\n1,0,5\n"), "row 3 has 3 cells");
  CHECK_HAS(refusal("a,b\n1,0\n1,\"0\n"), "never closed");
  CHECK_HAS(refusal("a,a\n1,0\n"), "two columns are called 'a'");
}

TEST_CASE("check takes a log as its path, and explains by rows") {
  const Shell shell;
  shell.write("log.csv", "Title\n\nF,busy\n1,0\n1,1\n");
  shell.write("claim", "F ->  # a comment\n  X busy");
  CHECK_HAS(shell.run("gdlz check log.csv '!busy' --explain").out, "at stage 1 (row 5), busy = 1 is true");
  CHECK_HAS(shell.run("gdlz check log.csv @claim --explain").out, "the strong X of other tools is X[!]");
  CHECK(!has(shell.run("gdlz check log.csv 'X busy' --stage 0 --explain").out, "strong X"));
  CHECK(shell.run("gdlz check log.csv busy --from 'row = 5'").exit == 0);
  CHECK(shell.run("tail -n 3 log.csv | gdlz verify - F").exit == 0);
}
