#pragma once

#include "gdlz/analysis/search/mail.hpp"

namespace gdlz {

// One thread's share of a breadth-first search: the states whose hash falls to it. Workers share nothing:
// they hand each other mail between rounds. What is kept of a state is left to derived classes.
class alignas(128) Worker {
 public:
  Worker(std::size_t number, std::size_t workers, const Budget& budget)
      : outboxes(workers), number_(number), budget_(budget) {}
  Worker(Worker&&) = default;
  virtual ~Worker() = default;

  // Whether some of its states in the open layer are still to be expanded.
  virtual bool is_open() const = 0;
  // Expands them for a round: until they end, or any worker has done enough or has a full outbox.
  void expand(Engine& engine, std::atomic<bool>& round_is_over);
  // Empties the mail.
  virtual void receive(Mail& mail) = 0;

  // What the successors need that did not fit into keys.
  Packing::Needs needs;
  Outboxes outboxes;

 protected:
  std::size_t number() const { return number_; }
  Mail& outbox(std::size_t to) { return outboxes[to]; }
  std::size_t owner_by(std::uint64_t hash) const { return gdlz::owner_by(hash, outboxes.size()); }
  bool is_alone() const { return outboxes.size() == 1; }
  std::size_t buffer_bytes() const;
  void check_growth(std::size_t states, std::size_t bytes) const;

  RowList batch_;
  Expansion expansion_;

 private:
  // Replaces the batch with up to so many further states of the open layer.
  virtual void load_batch(std::size_t most) = 0;
  // Sends the successors of the batch to their owners, and takes in its own.
  virtual void file_batch(Engine& engine) = 0;

  std::size_t number_;
  const Budget& budget_;
};

}  // namespace gdlz
