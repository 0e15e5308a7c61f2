#pragma once

#include <bit>

#include "gdlz/analysis/search/parcel.hpp"
#include "gdlz/kernel/model/engine.hpp"

namespace gdlz {

using KeyWord = std::uint64_t;

// Turns states into short keys: the propositions, then each variable in the bits that its values so
// far need. No field crosses a word, so evenly spaced states have evenly spaced keys. States that
// are not flat words of one width are numbered instead, or kept whole if another process must read them.
class Packing {
 public:
  // Every key has this bit in its last word, so none is all zeros.
  static constexpr KeyWord marker = KeyWord{1} << 63U;

  // What states that did not fit need.
  struct Needs {
    std::vector<std::pair<Word, Word>> ranges;
    bool numbering = false;
    std::size_t longest = 0;

    bool any() const { return numbering || !ranges.empty(); }
    void write(Parcel& parcel) const;
    static Needs read(Parcel& parcel);
  };

  enum class Odd : std::uint8_t { Numbered, KeptWhole };

  Packing(std::size_t props, std::size_t vars, View start, Odd odd = Odd::Numbered);
  void note(View state, Needs& needs) const;
  Packing widened(const Needs& needs) const;

  // For a packing that is not numbering, into one for the same game.
  void write(Parcel& parcel) const;
  void read(Parcel& parcel);

  std::size_t words() const { return words_; }
  // Of a key of one word, without the marker.
  std::size_t bits() const { return bits_; }
  bool is_numbering() const { return numbered_ != nullptr; }
  bool has_fields() const { return !numbered_ && longest_ == 0; }
  std::size_t bytes() const { return numbered_ ? numbered_->bytes() : 0; }

  // False if the state does not fit. Numbering adds the state, and is for one thread.
  bool pack(View state, KeyWord* key) const {
    if (words_ > 1 || numbered_ || state.size() != width_) return pack_wide(state, key);
    KeyWord packed = marker | (prop_words_ > 0 ? static_cast<KeyWord>(state[0]) : 0);
    KeyWord excess = 0;
    const Word* value = state.data() + prop_words_;
    for (const Field& field : fields_) {
      const KeyWord offset = static_cast<KeyWord>(*value++) - static_cast<KeyWord>(field.low);
      excess |= offset & ~field.mask;
      packed |= offset << field.shift;
    }
    *key = packed;
    return excess == 0;
  }
  void unpack(const KeyWord* key, RowList& states) const;
  State state_of(const KeyWord* key) const;

  // Calls `visit(first, stride, count)` for the keys of a run. False if it does not fit.
  template <class Visit>
  bool keys_of(const Expansion& expansion, const Expansion::Run& run, KeyWord* scratch, Visit&& visit) const {
    KeyWord* stride = scratch + words_;
    if (!has_fields()) {
      for (std::uint64_t i = 0; i < run.count; ++i) {
        if (!pack_wide(expansion.state_in(run, i), scratch)) return false;
        visit(scratch, stride, std::uint64_t{1});
      }
      return true;
    }
    if (!pack(expansion.rows[run.row], scratch)) return false;
    if (run.count > 1) {
      if (!pack(expansion.rows[run.row + 1], stride)) return false;
      for (std::size_t i = 0; i < words_; ++i) {
        stride[i] = static_cast<KeyWord>(static_cast<Word>(stride[i] - scratch[i]) /
                                         static_cast<Word>(run.count - 1));
      }
    }
    visit(scratch, stride, run.count);
    return true;
  }

 private:
  struct Field {
    Word low = 0;
    KeyWord mask = 0;
    std::uint32_t word = 0;
    std::uint32_t shift = 0;
  };

  void give_up_fields(std::size_t longest);
  void lay_out();
  bool pack_wide(View state, KeyWord* key) const;

  std::size_t props_;
  std::size_t prop_words_;
  std::size_t width_;
  std::vector<Field> fields_;
  std::size_t words_ = 1;
  std::size_t bits_ = 0;
  Odd odd_;
  std::shared_ptr<RowSet> numbered_;
  std::size_t longest_ = 0;  // of the states that a key can hold whole, with their length in its last word
};

// How many propositions a packing of this model's states holds.
inline std::size_t packed_props(const Model& model) {
  return std::min(model.signature().props.slots(), model.layout().prop_words * word_bits);
}

}  // namespace gdlz
