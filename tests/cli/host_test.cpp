// The program among signals, descriptors and limits of the system.
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "program.hpp"

using namespace gdlz::test;

namespace {

const std::string endless = "gdlz explore nim --set 'sizes=[99,99,99,99,99]' --max-states 4000000000";
// The first line of progress shows that the program has set up its signals.
const std::string once_started = " --progress 2> log & until [ -s log ]; do sleep 0.01; done; ";

// What `work` returns in a process of its own, which must be in 0..255.
int in_a_child(const std::function<int()>& work) {
  const pid_t child = fork();
  if (child == 0) _exit(work());
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

}  // namespace

TEST_CASE("the peak of memory stays within a tenth of --max-memory") {
  constexpr int limit = 100;
  const std::string large = " nim --set sizes=30,30,30,30,30";
  for (const std::string& command :
       {"explore" + large, "solve" + large + " --method search",
        "verify" + large + " 'can_force(Player1, eventually terminal)'",
        std::string("size nim --set sizes=400,400"), std::string("translate nim --set sizes=900")}) {
    CAPTURE(command);
    const int mebibytes = in_a_child([&] {
      if (run(fmt::format("gdlz {} --max-memory {}M", command, limit)).exit != 3) return 255;
      rusage usage{};
      getrusage(RUSAGE_CHILDREN, &usage);
      return static_cast<int>(std::min(usage.ru_maxrss / 1024, 254L));
    });
    CHECK(mebibytes <= limit + limit / 10);
  }
}

TEST_CASE("the timeout covers a game that is still being read") {
  const Outcome outcome = run("mkfifo slow; exec 3<> slow; gdlz explore slow --timeout 0.1 --json");
  CHECK(outcome.exit == 3);
  CHECK(outcome.json().at("states").is_null());
}

TEST_CASE("output to a descriptor is added to what its file holds") {
  const Shell shell;
  shell.run(
      "echo before > log; gdlz translate nim -o /dev/stdout >> log; gdlz translate jugs -o /dev/fd/5 5>> "
      "log");
  CHECK(shell.read("log") == "before\n" + shell.run("gdlz translate nim; gdlz translate jugs").out);
}

TEST_CASE("a signal gives 'unknown', unless it was ignored from the start") {
  const Outcome ignored =
      run("trap '' HUP; " + endless + " --timeout 1" + once_started + "kill -HUP $!; wait $!");
  CHECK_HAS(ignored.out, "--timeout");
  const Outcome obeyed = run("set -m; " + endless + once_started + "kill -HUP $!; wait $!");
  CHECK(obeyed.exit == 3);
  CHECK_HAS(obeyed.out, "interrupted");
}

TEST_CASE("Ctrl-C stops a proof") {
  const Shell shell;
  shell.write("hail",
              "param n = 6; agents A; vars x; actions go; initial <-> x = n; terminal <-> x = 1; legal(go^A);"
              "x % 2 = 0 -> x' = x / 2; x % 2 = 1 -> x' = 3 * x + 1;");
  const Outcome outcome =
      shell.run("set -m; gdlz prove hail --terminates --for-all n --assume 'n > 0' --timeout 500" +
                once_started + "kill -INT $!; wait $!");
  CHECK(outcome.exit == 3);
  CHECK_HAS(outcome.out, "interrupted");
}

TEST_CASE("progress can be written as lines of a log file") {
  const Shell shell;
  shell.run(endless + " --timeout 0.1 --progress 2> log");
  CHECK(shell.read("log").starts_with("progress: "));
}

TEST_CASE("games are interpreted where the host forbids executable memory") {
  constexpr int set_memory_deny_write_execute = 65;  // PR_SET_MDWE, since Linux 6.3
  constexpr int unsupported = 77;
  const std::string both = "gdlz explore bridges; gdlz explore nim";
  const std::string expected = run(both).out;
  const int differs = in_a_child([&] {
    if (prctl(set_memory_deny_write_execute, 1UL, 0UL, 0UL, 0UL) != 0) return unsupported;
    return run(both).out == expected && has(run("gdlz playouts bridges --count 9").out, "interpreter") ? 0
                                                                                                       : 1;
  });
  if (differs == unsupported) WARN("this kernel cannot forbid executable memory");
  CHECK(differs != 1);
}
