#include "gdlz/analysis/search/ranks.hpp"

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/memory.hpp"

namespace gdlz {
namespace {

// Like Failure, it is no std::exception, so that it passes every handler of a search.
struct Dismissed {};

}  // namespace

// The last word of every parcel. A rank that has failed joins whichever call the others make next.
enum class Ranks::Status : std::uint8_t { Fine, Failed, Dismissing };

struct Ranks::Failure {
  enum class Cause : std::uint8_t { BadInput, Limit, MemoryCap, NoMemory, Obstacle, Internal };

  // Of several failures, the least counts: the one that unwinds furthest, and a game's error before a limit.
  std::uint64_t depth;
  Cause cause;
  std::uint64_t rank;
  std::string message;
  friend auto operator<=>(const Failure&, const Failure&) = default;

  static Cause cause_of(const std::exception& fault) {
    if (dynamic_cast<const Error*>(&fault) != nullptr) return Cause::BadInput;
    if (dynamic_cast<const LimitReached*>(&fault) != nullptr) return Cause::Limit;
    if (dynamic_cast<const MemoryCapReached*>(&fault) != nullptr) return Cause::MemoryCap;
    if (dynamic_cast<const std::bad_alloc*>(&fault) != nullptr) return Cause::NoMemory;
    return dynamic_cast<const std::runtime_error*>(&fault) != nullptr ? Cause::Obstacle : Cause::Internal;
  }

  [[noreturn]] void raise() const {
    switch (cause) {
      case Cause::BadInput: throw Error(message);
      case Cause::Limit: throw LimitReached(message);
      case Cause::MemoryCap: throw MemoryCapReached();
      case Cause::NoMemory: throw std::bad_alloc();
      case Cause::Obstacle: throw std::runtime_error(message);
      case Cause::Internal: break;
    }
    throw std::logic_error(message);
  }
};

Ranks::Ranks(Exchange* exchange)
    : exchange_(exchange),
      own_(exchange != nullptr ? exchange->rank() : 0),
      size_(exchange != nullptr ? exchange->ranks() : 1),
      outgoing_(size_),
      received_(size_) {}

Ranks& Ranks::alone() {
  static Ranks ranks;
  return ranks;
}

void Ranks::send(std::vector<Parcel>& parcels, Status status) {
  for (std::size_t rank = 0; rank < size_; ++rank) {
    parcels[rank].put(static_cast<std::uint64_t>(status));
    if (rank != own_) effort_.bytes_sent += parcels[rank].words().size_bytes();
  }
  const Stopwatch clock;
  exchange_->trade(parcels, received_);
  effort_.seconds_trading += clock.seconds();
}

void Ranks::throw_what_others_say() {
  std::optional<Failure> worst;
  for (std::size_t rank = 0; rank < size_; ++rank) {
    Parcel& parcel = received_[rank];
    const auto status = static_cast<Status>(parcel.words().back());
    parcel.resize(parcel.size() - 1);
    if (status == Status::Dismissing) throw Dismissed();
    if (status == Status::Fine) continue;
    const Failure failure{parcel.take(), static_cast<Failure::Cause>(parcel.take()), rank,
                          parcel.take_text()};
    if (!worst || failure < *worst) worst = failure;
  }
  if (worst) throw Failure(*worst);
}

void Ranks::trade(std::vector<Parcel>& parcels) {
  if (is_alone()) return;
  send(parcels, Status::Fine);
  throw_what_others_say();
  std::swap(parcels, received_);
}

Ranks::Failure Ranks::agree_on(const Failure& own) try {
  for (Parcel& parcel : outgoing_) {
    parcel.resize(0);
    parcel.put(own.depth);
    parcel.put(static_cast<std::uint64_t>(own.cause));
    parcel.put_text(own.message);
  }
  send(outgoing_, Status::Failed);
  throw_what_others_say();
  return own;
} catch (const Failure& agreed) {
  return agreed;
}

void Ranks::guard(const std::function<void()>& work) {
  const std::size_t depth = ++depth_;
  std::optional<Failure> failure;
  try {
    work();
    sum(0);
  } catch (const Failure& agreed) {
    failure = agreed;
  } catch (const std::exception& fault) {
    depth_ = depth - 1;
    if (is_alone()) throw;
    failure = agree_on({depth, Failure::cause_of(fault), own_, fault.what()});
    if (failure->rank == own_) throw;
  }
  depth_ = depth - 1;
  if (!failure) return;
  if (failure->depth != depth) throw Failure(*failure);
  failure->raise();
}

void Ranks::await_dismissal(const Failure& own) {
  while (true) agree_on(own);
}

void Ranks::leave_to_first() {
  if (is_alone()) return;
  if (!is_first()) await_dismissal({0, Failure::Cause::Internal, own_, "the ranks are out of step"});
  for (Parcel& parcel : outgoing_) parcel.resize(0);
  send(outgoing_, Status::Dismissing);
  size_ = 1;
}

void Ranks::run(const std::function<void()>& work) try {
  try {
    work();
  } catch (const Failure& failure) {
    if (!is_first()) await_dismissal(failure);
    leave_to_first();
    failure.raise();
  } catch (const std::exception& fault) {
    if (!is_first()) await_dismissal({0, Failure::cause_of(fault), own_, fault.what()});
    leave_to_first();
    throw;
  }
  leave_to_first();
} catch (const Dismissed&) {
  return;
}

std::vector<Parcel> Ranks::gather(const Parcel& own) {
  std::vector<Parcel> parcels(size_, own);
  trade(parcels);
  return parcels;
}

Parcel Ranks::from_first(const Parcel& parcel) {
  return std::move(gather(is_first() ? parcel : Parcel())[0]);
}

std::uint64_t Ranks::fold(std::uint64_t own,
                          const std::function<std::uint64_t(std::uint64_t, std::uint64_t)>& join) {
  for (Parcel& parcel : outgoing_) {
    parcel.resize(0);
    parcel.put(own);
  }
  send(outgoing_, Status::Fine);
  throw_what_others_say();
  std::uint64_t all = received_[0].take();
  for (std::size_t rank = 1; rank < size_; ++rank) all = join(all, received_[rank].take());
  return all;
}

}  // namespace gdlz
