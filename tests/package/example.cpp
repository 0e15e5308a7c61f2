#include <gdlz/gdlz.hpp>
#include <iostream>

int main(int count, char** words) {
  if (count != 2) return 2;
  auto nim = gdlz::api::Game::from_file(words[1], {{"sizes", "[2, 2]"}});
  for (const bool holds : nim.check("heap[1] = heap[2]", "reduce(1, 1); reduce(2, 1)")) std::cout << holds;
  std::cout << ' ' << nim.verify("!wins(Player1)").counterexample->moves << '\n';
}
