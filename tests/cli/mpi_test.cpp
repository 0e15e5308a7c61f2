// These need mpirun, so they are built only with GDLZ_MPI.
#include "program.hpp"
#include "random_game.hpp"
#include "random_graph.hpp"

using namespace gdlz::test;

namespace {

const std::string mpirun =
    "timeout 300 mpirun --quiet --allow-run-as-root --oversubscribe --mca odls_base_sigkill_timeout 0 ";

std::string on(int ranks, const std::string& command) {
  return fmt::format("{}-n {} gdlz-mpi {}", mpirun, ranks, command);
}

void compare(const Shell& shell, const std::string& command, std::initializer_list<int> counts = {1, 2, 3}) {
  const Outcome alone = shell.run("gdlz " + command + " --json");
  for (const int ranks : counts) {
    const Outcome shared = shell.run(on(ranks, command + " --json"));
    CAPTURE(command, ranks, shared.err);
    CHECK(shared.exit == alone.exit);
    nlohmann::json answer = shared.json();
    CHECK(answer["ranks"] == ranks);
    answer.erase("ranks");
    CHECK(answer == alone.json());
  }
}

}  // namespace

TEST_CASE("1, 2 and 3 ranks answer as gdlz does, on bundled games") {
  for (const char* command :
       {"explore tictactoe", "explore bridges", "explore pebbles", "solve nim --set sizes=7,8,9 --line",
        "solve jugs", "solve cliff", "verify tictactoe",
        "verify nim 'always heap[1] > 0 | eventually wins(Player1)'",
        "verify nim 'can_force(Player1, eventually terminal)'", "explore nim --max-states 10",
        "verify nim 'heap[7] = 0'"})
    compare(Shell(), command);
}

TEST_CASE("1, 2 and 3 ranks answer as gdlz does, on random games") {
  const Shell shell;
  for (int seed = 0; seed < 6; ++seed) {
    RandomGame game(static_cast<std::uint64_t>(seed));
    shell.write("forms.gdlz", game.text());
    shell.write("forms.formula", game.formula(3, RandomGame::Reads::Paths));
    shell.write("graph.gdlz", random_graph_game(static_cast<std::uint64_t>(seed)));
    shell.write("graph.formula", random_graph_formula(static_cast<std::uint64_t>(seed)));
    for (const char* name : {"forms", "graph"}) {
      for (const char* command : {"explore {0}.gdlz", "solve {0}.gdlz", "verify {0}.gdlz @{0}.formula"})
        compare(shell, fmt::format(fmt::runtime(command), name), {1 + seed % 3});
    }
  }
}

TEST_CASE("only the first rank needs the files, and it alone prints and saves") {
  const Shell shell;
  const std::string command = "gdlz-mpi verify own.gdlz '!wins(Player2)' --save found.path";
  const Outcome found = shell.run(fmt::format(
      "mkdir first other; gdlz games nim > first/own.gdlz; {0}-n 1 --wdir first {1} : -n 2 --wdir other {1}",
      mpirun, command));
  CHECK(found.exit == 1);
  CHECK(found.out == shell.run("cd first; gdlz verify own.gdlz '!wins(Player2)'").out);
  CHECK_HAS(shell.run("gdlz replay nim --path first/found.path").out, "Player2 wins");
  CHECK(shell.run("ls other").out.empty());
  const Outcome missing = shell.run(on(3, "explore missing.gdlz"));
  CHECK(missing.exit == 2);
  CHECK(missing.err == shell.run("gdlz explore missing.gdlz").err);
}

TEST_CASE("four ranks answer what is too large for the memory of one") {
  const std::string command = "solve nim --set sizes=15,15,15,15,7 --method search --max-memory 120M --json";
  const Outcome one = run(on(1, command));
  CHECK(one.exit == 3);
  CHECK_HAS(one.json()["unknown"], "memory");
  CHECK(run(on(4, command)).json()["grundy"] == 7);
}

TEST_CASE("a rank that dies leaves no answer, and other ranks go on from the checkpoint") {
  const Shell shell;
  const std::string command =
      "verify nim --set sizes=15,15,15,15,15 'eventually heap[1] = 0' --checkpoint saved";
  shell.write("rank", "echo $$ > pid$OMPI_COMM_WORLD_RANK; exec gdlz-mpi \"$@\"");
  const Outcome killed = shell.run(mpirun + "-n 3 sh rank " + command + R"( & run=$!
    until compgen -G 'saved/*.checkpoint' || ! kill -0 $run; do sleep 0.01; done > /dev/null
    kill -KILL $(cat pid2); wait $run)");
  CHECK(killed.exit > 3);
  CHECK_FALSE(has(killed.out, "holds"));
  const Outcome again = shell.run(on(2, command));
  CHECK_HAS(again.err, "going on from the checkpoint");
  CHECK(again.out == "holds on every complete path (2,097,120 states)\n");
  CHECK(shell.run("gdlz " + command).out == again.out);
}
