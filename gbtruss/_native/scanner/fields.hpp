// Splits text into rows and fields. Every read is checked against the end of the text.
#pragma once

#include <array>
#include <cstring>
#include <string_view>

#include "runtime/bits.hpp"

namespace gbtruss {

struct Field {
  std::string_view text;  // without its quotes, but with any inner quotes still doubled
  bool quoted = false;
  bool is_integer = false;  // spelled as printf would spell it, in at most 18 digits
  i64 value = 0;
};

class FieldReader {
 public:
  // A separator of ' ' stands for any run of spaces and tabs.
  FieldReader(const char* begin, const char* end, char separator, char quote)
      : at_(begin), end_(end), separator_(separator), quote_(quote) {
    for (const char c : {' ', '\t', '\v', '\f', '\x1a'}) kinds_[u8(c)] = kBlank;
    if (separator != ' ') kinds_[u8(separator)] = kSeparator;
    kinds_['\n'] = kinds_['\r'] = kBreak;
    kinds_[0] = kNul;
  }

  enum class Trouble { kNone, kOpenQuote, kStrayQuote, kNul };

  const char* position() const { return at_; }
  u64 lines() const { return lines_; }  // line breaks passed
  Trouble trouble() const { return trouble_; }

  // Moves to the first field of a row, and returns the rest of the text from there.
  std::string_view start_row() {
    // Files that were joined end to end have a byte-order mark at each seam.
    if (end_ - at_ >= 3 && std::memcmp(at_, "\xef\xbb\xbf", 3) == 0) at_ += 3;
    skip_blanks();
    more_ = !at_break();
    return {at_, static_cast<size_t>(end_ - at_)};
  }

  // Reads the row's next field, if it has one. With `remarks`, " # " after it ends the row.
  bool next(Field& field, bool remarks = true) {
    if (!more_) return false;
    remarks_ = remarks;
    field.quoted = false;
    if (!read_integer(field)) {
      if (at_ == end_ || *at_ != quote_ || !read_quoted(field)) read_bare(field);
      if (trouble_ != Trouble::kNone) return more_ = false;
    }
    skip_blanks();
    more_ = !at_break() && !at_remark();
    if (more_ && separator_ != ' ') {
      ++at_;
      skip_blanks();
    }
    return true;
  }

  // The commonest row: just `count` plain integers, one separator apart. If this is one, and
  // fits(), it is read eight digits at a time, without a branch on each.
  template <class Fits>
  bool read_plain_row(i64* values, size_t count, Fits fits) {
    constexpr u64 kEachByte = 0x0101010101010101;
    const char* p = at_;
    for (size_t i = 0; i < count; ++i, ++p) {
      u64 number = 0;
      const char* first = p;
      for (u32 digits = 8; digits == 8; p += digits) {
        if (end_ - p < 8 || p - first > 8) return false;
        u64 word = 0;
        for (u32 byte = 0; byte < 8; ++byte) word |= u64{u8(p[byte])} << 8 * byte;
        word ^= '0' * kEachByte;
        const u64 others = ((word + 0x76 * kEachByte) | word) & 0x80 * kEachByte;
        if ((digits = others ? lowest_one(others) / 8 : 8) == 0) break;
        // Neighbouring digits are joined, then pairs, then fours.
        word <<= 64 - 8 * digits;
        word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
        word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
        number = number * kPowersOfTen[digits] + static_cast<u32>(word * 10'000 + (word >> 32));
      }
      const Kind next = i + 1 == count ? kBreak : separator_ == ' ' ? kBlank : kSeparator;
      if (p == first || (*first == '0' && p - first > 1) || kind(p) != next) return false;
      values[i] = i64(number);
    }
    if (!fits()) return false;
    at_ = p - 1;
    return true;
  }

  // Moves past the line break, which is CR, LF or CRLF.
  void end_row() {
    while (!at_break()) ++at_;
    if (at_ == end_) return;
    if (*at_++ == '\r' && at_ != end_ && *at_ == '\n') ++at_;
    ++lines_;
  }

 private:
  enum Kind : u8 { kText, kBlank, kSeparator, kBreak, kNul };
  static constexpr u32 kPowersOfTen[] = {1,      10,      100,      1000,     10000,
                                         100000, 1000000, 10000000, 100000000};

  Kind kind(const char* p) const { return p == end_ ? kBreak : kinds_[u8(*p)]; }
  bool at_break() const { return kind(at_) == kBreak; }
  bool at_remark() const { return is_remark(at_); }
  // "# " after a field and a blank. p is never the first byte of the text.
  bool is_remark(const char* p) const {
    return p != end_ && *p == '#' && remarks_ && kind(p - 1) == kBlank &&
           (kind(p + 1) == kBlank || kind(p + 1) == kBreak);
  }
  void skip_blanks() {
    while (kind(at_) == kBlank) ++at_;
  }

  bool ends_field(const char* p) const {
    if (separator_ == ' ') return kind(p) == kBlank || kind(p) == kBreak;
    while (kind(p) == kBlank) ++p;
    return kind(p) == kSeparator || kind(p) == kBreak || is_remark(p);
  }

  // Returns the end of the integer at p, or p if there is none.
  static const char* parse_integer(const char* begin, const char* end, i64& value) {
    const bool negative = begin != end && *begin == '-';
    const char *digits = begin + negative, *p = digits;
    u64 number = 0;
    for (; p != end && u8(*p - '0') < 10; ++p) number = 10 * number + u8(*p - '0');
    if (p == digits || p - digits > 18 || (*digits == '0' && p - begin > 1)) return begin;
    value = negative ? -i64(number) : i64(number);
    return p;
  }

  bool read_integer(Field& field) {
    const char* stop = parse_integer(at_, end_, field.value);
    field.is_integer = stop != at_ && ends_field(stop);
    if (field.is_integer) {
      field.text = {at_, static_cast<size_t>(stop - at_)};
      at_ = stop;
    }
    return field.is_integer;
  }

  void read_bare(Field& field) {
    const char *begin = at_, *stop = at_;
    for (;;) {
      const char* p = at_;
      while (kind(p) == kText) ++p;
      if (p != at_) stop = at_ = p;
      if (separator_ == ' ' || kind(at_) != kBlank) break;
      skip_blanks();
    }
    if (kind(at_) == kNul) trouble_ = Trouble::kNul;
    field.text = {begin, static_cast<size_t>(stop - begin)};
  }

  // Returns false for a quote that is only part of a name, as in: "Weird Al" Yankovic.
  bool read_quoted(Field& field) {
    u64 breaks = 0;
    const char* p = at_ + 1;
    for (; p != end_; ++p) {
      if (*p == quote_) {
        if (p + 1 == end_ || p[1] != quote_) break;
        ++p;
      } else if (kind(p) == kBreak) {
        if (separator_ == ' ') return fail(Trouble::kStrayQuote);
        breaks += *p == '\r' || p[-1] != '\r';
      }
    }
    if (p == end_) return fail(Trouble::kOpenQuote);
    if (!ends_field(p + 1)) return breaks > 0 && fail(Trouble::kStrayQuote);
    field.text = {at_ + 1, static_cast<size_t>(p - at_ - 1)};
    field.quoted = true;
    field.is_integer = p != at_ + 1 && parse_integer(at_ + 1, p, field.value) == p;
    at_ = p + 1;
    lines_ += breaks;
    return true;
  }

  bool fail(Trouble trouble) {
    trouble_ = trouble;
    return true;
  }

  const char *at_, *const end_;
  const char separator_, quote_;
  std::array<Kind, 256> kinds_{};
  u64 lines_ = 0;
  bool more_ = false, remarks_ = true;
  Trouble trouble_ = Trouble::kNone;
};

}  // namespace gbtruss
