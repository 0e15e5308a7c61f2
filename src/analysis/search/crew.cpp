#include "gdlz/analysis/search/crew.hpp"

namespace gdlz {

Crew::Crew(const Space& space, std::size_t threads, Ranks& ranks) : ranks_(ranks), parcels_(ranks.size()) {
  const std::size_t members = ranks.least(space.is_concurrent() ? threads : 1);
  while (engines_.size() < members) engines_.push_back(space.engine());
}

Packing Crew::widened_by(Packing packing, const Parcel& own_needs) {
  for (Parcel& parcel : ranks_.gather(own_needs)) {
    while (!parcel.is_spent() && !packing.is_numbering())
      packing = packing.widened(Packing::Needs::read(parcel));
  }
  return packing;
}

// What another rank's member i has for one of ours joins what our member i has for it.
void Crew::cross_ranks(const std::function<Outboxes&(std::size_t member)>& outboxes_of) {
  const auto for_each_list = [&](std::size_t rank, const auto& visit) {
    for (std::size_t from = 0; from < size(); ++from) {
      for (Mail& mail : std::span(outboxes_of(from)).subspan(rank * size(), size())) {
        visit(mail.keys);
        visit(mail.fingerprints);
      }
    }
  };
  for (std::size_t rank = 0; rank < ranks_.size(); ++rank) {
    parcels_[rank].resize(0);
    if (rank == ranks_.own()) continue;
    for_each_list(rank, [&](KeyList& list) {
      parcels_[rank].put_words({list.data(), list.size()});
      list.clear();
    });
  }
  ranks_.trade(parcels_);
  for (std::size_t rank = 0; rank < ranks_.size(); ++rank) {
    if (rank != ranks_.own())
      for_each_list(ranks_.own(), [&](KeyList& list) { list.append(parcels_[rank].take_words()); });
  }
}

}  // namespace gdlz
