/* Nim for SPIN, with one transition for each move. HEAPS, SIZE and STEP come from the command line. */
TYPE heap[HEAPS] = SIZE * STEP;
bit turn;

active proctype nim() {
end:
  do
#include "moves.pml"
  od
}
