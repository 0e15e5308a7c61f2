#include "gdlz/kernel/base/source.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <boost/spirit/home/support/char_encoding/unicode/query.hpp>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/limits.hpp"

namespace gdlz {
namespace {

using namespace std::string_view_literals;

bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }
bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }

std::optional<std::string> convert(std::string bytes, const char* from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  const bool whole = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return whole ? std::optional(std::move(text)) : std::nullopt;
}

// Without a byte-order mark, UTF-16 shows in the zero byte of its first character.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> to_utf8(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) return convert(std::move(bytes), encoding);
  if (std::ranges::all_of(bytes, is_ascii) || convert(bytes, "UTF-8", "UTF-16LE")) return bytes;
  if (auto text = convert(bytes, "WINDOWS-1252")) return text;
  return convert(std::move(bytes), "ISO-8859-1");
}

// Undoes what editors and pasting from a PDF do to plain text.
void normalize(std::string& text) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 11> replacements{{
      {"\r\n", "\n"},
      {"\r", "\n"},
      {"\uFEFF", ""},
      {"\u200B", ""},
      {"\u00A0", " "},
      {"\u202F", " "},
      {"\u2009", " "},
      {"\u2212", "-"},
      {"\u2013", "-"},
      {"\u2032", "'"},
      {"\u2019", "'"},
  }};
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = std::string_view(text).substr(at);
    const auto* match =
        is_ascii(rest[0]) && rest[0] != '\r'
            ? replacements.end()
            : std::ranges::find_if(replacements, [&](auto& r) { return rest.starts_with(r.first); });
    if (match == replacements.end()) {
      text[kept++] = text[at++];
    } else {
      at += match->first.size();
      for (const char byte : match->second) text[kept++] = byte;
    }
  }
  text.resize(kept);
}

std::string inflated(std::string packed, const std::string& name) {
  constexpr int gzip_only = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_only) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closing(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  for (int status = Z_OK; status != Z_STREAM_END || stream.avail_in > 0;) {
    if (status == Z_STREAM_END) inflateReset(&stream);
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      throw Error(name + " is a gzip file that is damaged or cut short");
    bytes.append(block.data(), block.size() - stream.avail_out);
    if (bytes.size() > limits::file_bytes)
      throw Error(fmt::format("{} inflates past the limit of {} MiB", name, limits::file_bytes >> 20U));
  }
  return bytes;
}

SourcePtr read_stream(std::FILE* stream, const std::string& name) {
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), stream)) {
    bytes.append(block.data(), count);
    if (bytes.size() > limits::file_bytes) {
      throw Error(fmt::format("{} is larger than the limit of {} MiB", name, limits::file_bytes >> 20U));
    }
  }
  if (std::ferror(stream) != 0) throw Error(fmt::format("cannot read {}: {}", name, std::strerror(errno)));
  return make_source(name, std::move(bytes));
}

using LineAndColumn = std::pair<std::size_t, std::size_t>;

LineAndColumn moved_over(std::string_view text, LineAndColumn from) {
  const auto breaks = static_cast<std::size_t>(std::ranges::count(text, '\n'));
  return {from.first + breaks,
          (breaks > 0 ? 1 : from.second) + count_characters(text.substr(text.rfind('\n') + 1))};
}

LineAndColumn located(const Place& place) {
  const std::string_view before = std::string_view(place.source->text).substr(0, place.offset);
  const std::size_t mark = before.size() / Source::stride;
  return moved_over(before.substr(mark * Source::stride), place.source->marks[mark]);
}

}  // namespace

SourcePtr make_source(std::string name, std::string bytes) {
  if (bytes.starts_with("\x1F\x8B")) bytes = inflated(std::move(bytes), name);
  std::optional<std::string> text = to_utf8(std::move(bytes));
  if (!text || text->find('\0') != std::string::npos) {
    throw Error({}, fmt::format("{} is not a text file", name), "save it as plain text, in UTF-8");
  }
  normalize(*text);
  Source source{std::move(name), std::move(*text), {{1, 1}}};
  for (std::size_t at = Source::stride; at <= source.text.size(); at += Source::stride)
    source.marks.push_back(moved_over(
        std::string_view(source.text).substr(at - Source::stride, Source::stride), source.marks.back()));
  return std::make_shared<const Source>(std::move(source));
}

SourcePtr read_file(const std::filesystem::path& file) {
  const auto close = [](std::FILE* stream) { static_cast<void>(std::fclose(stream)); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(std::fopen(file.c_str(), "rb"), close);
  if (!stream) throw Error(fmt::format("cannot read {}: {}", file.string(), std::strerror(errno)));
  return read_stream(stream.get(), file.string());
}

SourcePtr read_standard_input() { return read_stream(stdin, "<stdin>"); }

std::size_t Place::line() const { return located(*this).first; }

std::size_t Place::column() const { return located(*this).second; }

std::string Place::str() const { return fmt::format("{}:{}:{}", source->name, line(), column()); }

char32_t take_character(std::string_view& text) {
  std::size_t length = 1;
  while (length < text.size() && continues_character(text[length])) ++length;
  char32_t character = static_cast<unsigned char>(text[0]);
  if (length > 1) character &= 0x7FU >> std::min<std::size_t>(length, 7);
  for (const char byte : text.substr(1, length - 1)) {
    character = character << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  text.remove_prefix(length);
  return character;
}

std::size_t count_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continues_character));
}

std::size_t name_length(std::string_view text) {
  namespace ucd = boost::spirit::ucd;
  std::string_view rest = text;
  while (!rest.empty()) {
    std::string_view after = rest;
    const char32_t c = take_character(after);
    const bool first = rest.size() == text.size();
    bool fits =
        c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (!first && c >= '0' && c <= '9');
    if (c >= 0x80) {
      const auto category = ucd::get_major_category(c);
      fits = category == ucd::properties::letter ||
             (!first && (category == ucd::properties::mark || category == ucd::properties::number));
    }
    if (!fits) break;
    rest = after;
  }
  return text.size() - rest.size();
}

std::string trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\n\r\f\v";
  text = text.substr(0, text.find_last_not_of(blanks) + 1);
  return std::string(text.substr(std::min(text.size(), text.find_first_not_of(blanks))));
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find(separator));
    parts.push_back(trimmed(part));
    text.remove_prefix(std::min(text.size(), part.size() + 1));
  }
  return parts;
}

std::vector<std::string> words_of(std::string_view term) {
  constexpr std::string_view between = "(), \t";
  std::vector<std::string> words;
  for (std::size_t start = term.find_first_not_of(between); start != std::string_view::npos;) {
    const std::size_t end = term.find_first_of(between, start);
    words.emplace_back(term.substr(start, end - start));
    start = term.find_first_not_of(between, end);
  }
  return words;
}

}  // namespace gdlz
