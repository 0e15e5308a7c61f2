#include "gdlz/analysis/search/packing.hpp"

#include <cassert>

namespace gdlz {
namespace {

constexpr std::size_t usable_bits = 63;
constexpr Word farthest = Word{1} << 60U;

}  // namespace

Packing::Packing(std::size_t props, std::size_t vars, View start, Odd odd)
    : props_(props), prop_words_(words_for(props)), width_(prop_words_ + vars), fields_(vars), odd_(odd) {
  Needs needs;
  note(start, needs);
  if (needs.numbering) give_up_fields(needs.longest);
  for (std::size_t i = 0; i < vars && has_fields(); ++i) fields_[i].low = start[prop_words_ + i];
  lay_out();
}

void Packing::note(View state, Needs& needs) const {
  needs.longest = std::max(needs.longest, state.size());
  needs.numbering = needs.numbering || state.size() != width_ || !has_fields();
  if (needs.numbering) return;
  needs.ranges.resize(fields_.size(), {farthest, -farthest});
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const Word value = state[prop_words_ + i];
    needs.numbering = needs.numbering || value > farthest || value < -farthest;
    needs.ranges[i] = {std::min(needs.ranges[i].first, value), std::max(needs.ranges[i].second, value)};
  }
}

Packing Packing::widened(const Needs& needs) const {
  Packing wider = *this;
  for (std::size_t i = 0; i < needs.ranges.size() && !needs.numbering; ++i) {
    Field& field = wider.fields_[i];
    const Word low = std::min(field.low, needs.ranges[i].first);
    const Word high = std::max(field.low + static_cast<Word>(field.mask), needs.ranges[i].second);
    const auto span = static_cast<KeyWord>(high) - static_cast<KeyWord>(low);
    if (span >= KeyWord{farthest}) return widened({{}, true});
    field.mask = std::bit_ceil(span + 1) - 1;
    // A field that grew downwards gets its spare range below the values, but not below 0 unless a value is
    // negative.
    const Word lowest = high - static_cast<Word>(field.mask);
    if (low < field.low) field.low = low >= 0 ? std::max<Word>(lowest, 0) : lowest;
  }
  if (needs.numbering) wider.give_up_fields(needs.longest);
  wider.lay_out();
  return wider;
}

void Packing::give_up_fields(std::size_t longest) {
  if (odd_ == Odd::Numbered) {
    numbered_ = std::make_shared<RowSet>();
  } else if (longest_ < std::max(longest, width_)) {
    longest_ = std::max({longest, width_, longest_ + longest_ / 4});
  }
}

void Packing::lay_out() {
  words_ = has_fields() ? props_ / word_bits + 1 : longest_ + 1;
  bits_ = has_fields() ? props_ % word_bits : usable_bits;
  if (!has_fields()) return;
  for (Field& field : fields_) {
    const auto size = static_cast<std::size_t>(std::popcount(field.mask));
    if (bits_ + size > usable_bits) {
      ++words_;
      bits_ = 0;
    }
    field.word = static_cast<std::uint32_t>(words_ - 1);
    field.shift = static_cast<std::uint32_t>(bits_);
    bits_ += size;
    assert(bits_ <= usable_bits && "a field lies within one word, below the marker");
    assert((field.mask & (field.mask + 1)) == 0 && "a field is a run of low bits");
  }
}

bool Packing::pack_wide(View state, KeyWord* key) const {
  if (numbered_) {
    *key = marker | numbered_->insert(state);
    return true;
  }
  if (longest_ > 0) {
    if (state.size() > longest_) return false;
    std::fill(std::ranges::copy(state, key).out, key + longest_, 0);
    key[longest_] = marker | state.size();
    return true;
  }
  if (state.size() != width_) return false;
  for (std::size_t i = 0; i < words_; ++i) key[i] = i < prop_words_ ? static_cast<KeyWord>(state[i]) : 0;
  key[words_ - 1] |= marker;
  const Word* value = state.data() + prop_words_;
  for (const Field& field : fields_) {
    const KeyWord offset = static_cast<KeyWord>(*value++) - static_cast<KeyWord>(field.low);
    if (offset > field.mask) return false;
    key[field.word] |= offset << field.shift;
  }
  return true;
}

void Packing::unpack(const KeyWord* key, RowList& states) const {
  assert((key[words_ - 1] & marker) != 0 && "every key has the marker");
  if (numbered_) return states.push_back((*numbered_)[*key & ~marker]);
  if (longest_ > 0) {
    const std::size_t size = key[longest_] & ~marker;
    std::copy_n(key, size, states.add(size));
    return;
  }
  Word* word = states.add(width_);
  for (std::size_t i = 0; i < props_ / word_bits; ++i) *word++ = static_cast<Word>(key[i]);
  if (props_ % word_bits != 0)
    *word++ = static_cast<Word>(key[props_ / word_bits] & (static_cast<KeyWord>(bit_of(props_)) - 1));
  for (const Field& field : fields_)
    *word++ = field.low + static_cast<Word>(key[field.word] >> field.shift & field.mask);
}

void Packing::write(Parcel& parcel) const {
  parcel.put(longest_);
  for (const Field& field : fields_) {
    parcel.put_integer(field.low);
    parcel.put(field.mask);
  }
}

void Packing::read(Parcel& parcel) {
  longest_ = parcel.take();
  for (Field& field : fields_) field = {parcel.take_integer().word(), parcel.take()};
  lay_out();
}

void Packing::Needs::write(Parcel& parcel) const {
  parcel.put(numbering ? 1 : 0);
  parcel.put(longest);
  parcel.put(ranges.size());
  for (const auto& [low, high] : ranges) {
    for (const Word end : {low, high}) parcel.put(static_cast<std::uint64_t>(end));
  }
}

Packing::Needs Packing::Needs::read(Parcel& parcel) {
  Needs needs{.numbering = parcel.take() != 0, .longest = parcel.take()};
  needs.ranges.resize(parcel.take());
  for (auto& range : needs.ranges)
    range = {static_cast<Word>(parcel.take()), static_cast<Word>(parcel.take())};
  return needs;
}

State Packing::state_of(const KeyWord* key) const {
  RowList states;
  unpack(key, states);
  return states[0].copy();
}

}  // namespace gdlz
