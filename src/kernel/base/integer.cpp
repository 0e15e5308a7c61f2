#include "gdlz/kernel/base/integer.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <charconv>

namespace gdlz {

static_assert(sizeof(mp_limb_t) == sizeof(Word) && sizeof(long) == sizeof(Word), "gdlz needs an LP64 system");

struct Integer::Big {
  mpz_class value;

  static Integer narrowed(mpz_class value) {
    if (value.fits_slong_p() && value.get_si() != spilled) return value.get_si();
    Integer result;
    result.word_ = sgn(value);
    result.big_ = std::make_shared<const Big>(Big{std::move(value)});
    return result;
  }

  template <class Operation>
  static Integer apply(Operation operation, const Integer& a, const Integer& b);
};

// Lends any Integer to GMP without allocating.
class Integer::View {
 public:
  explicit View(const Integer& value)
      : limb_(static_cast<mp_limb_t>(value.word_ < 0 ? -value.word_ : value.word_)),
        number_(value.big_ ? value.big_->value.get_mpz_t() : mpz_roinit_n(&small_, &limb_, value.sign())) {}

  mpz_srcptr get() const { return number_; }

 private:
  mp_limb_t limb_;
  __mpz_struct small_{};
  mpz_srcptr number_;
};

template <class Operation>
Integer Integer::Big::apply(Operation operation, const Integer& a, const Integer& b) {
  mpz_class result;
  operation(result.get_mpz_t(), View(a).get(), View(b).get());
  return narrowed(std::move(result));
}

std::optional<Integer> Integer::parse(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || !std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; })) return {};
  Word word = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), word).ec == std::errc()) {
    return negative ? -word : word;
  }
  const mpz_class value(std::string(text), 10);
  return Big::narrowed(negative ? mpz_class(-value) : value);
}

Integer Integer::from_limbs(bool negative, std::span<const Word> limbs) {
  mpz_class value;
  mpz_import(value.get_mpz_t(), limbs.size(), -1, sizeof(Word), 0, 0, limbs.data());
  if (negative) value = -value;
  return Big::narrowed(std::move(value));
}

std::vector<Word> Integer::limbs() const {
  const View view(*this);
  const mp_limb_t* first = mpz_limbs_read(view.get());
  return {first, first + mpz_size(view.get())};
}

std::size_t Integer::bits() const { return mpz_sizeinbase(View(*this).get(), 2); }

double Integer::to_double() const { return big_ ? big_->value.get_d() : static_cast<double>(word_); }

std::string Integer::str() const { return big_ ? big_->value.get_str() : std::to_string(word_); }

std::size_t Integer::hash() const {
  return big_ ? boost::hash_value(limbs()) : static_cast<std::size_t>(word_);
}

Integer Integer::sum(std::span<const Integer* const> terms) {
  mpz_class total;
  for (const Integer* term : terms) mpz_add(total.get_mpz_t(), total.get_mpz_t(), View(*term).get());
  return Big::narrowed(std::move(total));
}

Integer Integer::big_add(const Integer& a, const Integer& b) { return Big::apply(mpz_add, a, b); }
Integer Integer::big_sub(const Integer& a, const Integer& b) { return Big::apply(mpz_sub, a, b); }
Integer Integer::big_mul(const Integer& a, const Integer& b) { return Big::apply(mpz_mul, a, b); }
int Integer::big_compare(const Integer& a, const Integer& b) { return mpz_cmp(View(a).get(), View(b).get()); }

Integer operator/(const Integer& a, const Integer& b) {
  if (!Integer::both_words(a, b)) return Integer::Big::apply(mpz_fdiv_q, a, b);
  const bool rounded_up = a.word_ % b.word_ != 0 && (a.word_ < 0) != (b.word_ < 0);
  return a.word_ / b.word_ - (rounded_up ? 1 : 0);
}

Integer operator%(const Integer& a, const Integer& b) {
  if (!Integer::both_words(a, b)) return Integer::Big::apply(mpz_fdiv_r, a, b);
  const Word rest = a.word_ % b.word_;
  return rest != 0 && (rest < 0) != (b.word_ < 0) ? rest + b.word_ : rest;
}

Integer operator^(const Integer& a, const Integer& b) {
  return Integer::both_words(a, b) ? a.word_ ^ b.word_ : Integer::Big::apply(mpz_xor, a, b);
}

Integer power(const Integer& base, std::size_t exponent) {
  mpz_class result;
  mpz_pow_ui(result.get_mpz_t(), Integer::View(base).get(), exponent);
  return Integer::Big::narrowed(std::move(result));
}

}  // namespace gdlz
