// Letters from any worker to the owners of the data that they concern. Only an owner writes to its
// data, so no counter is atomic and its cache line stays with one core.
//
// A worker fills a page for each owner that it writes to, and links the page into that owner's
// list as it opens it. So a step costs in proportion to the pairs that exchange something, and not
// to workers times owners. What one step posts, a later one collects, after `deliver`.
#pragma once

#include <new>

#include "runtime/bits.hpp"
#include "runtime/team.hpp"

namespace gbtruss {

// Owners, to which any thread may add.
class OwnerSet {
 public:
  explicit OwnerSet(unsigned owners) : words_((owners + 63) / 64) {}

  void add(unsigned owner) { words_[owner / 64].fetch_or(bit_of(owner), kRelaxed); }

  bool empty() const {
    return std::all_of(words_.begin(), words_.end(),
                       [](auto& word) { return word.load(kRelaxed) == 0; });
  }

  // Empties another set into this one. Not while others add.
  void take_all(OwnerSet& other) {
    for (size_t word = 0; word < words_.size(); ++word) {
      words_[word].fetch_or(other.words_[word].exchange(0, kRelaxed), kRelaxed);
    }
  }

  // Empties the set into a list, in order. Not while others add.
  void move_to(std::vector<unsigned>& list) {
    list.clear();
    for (unsigned word = 0; word < words_.size(); ++word) {
      for (u64 bits = words_[word].load(kRelaxed); bits; bits &= bits - 1) {
        list.push_back(64 * word + lowest_one(bits));
      }
      words_[word].store(0, kRelaxed);
    }
  }

 private:
  static constexpr std::memory_order kRelaxed = std::memory_order_relaxed;
  std::vector<std::atomic<u64>> words_;
};

template <class Letter>
class Mail {
  struct Cursor {
    Letter *next = nullptr, *end = nullptr;
  };
  // Its letters follow it.
  struct Page {
    Page* earlier;
    Cursor* cursor;
    Letter* letters() { return reinterpret_cast<Letter*>(this + 1); }
  };
  static constexpr size_t kAhead = 192;  // bytes
  struct alignas(64) Inbox {
    std::atomic<Page*> latest{nullptr};
  };

 public:
  static constexpr size_t kLargestPage = 2048;
  static constexpr size_t kMostInPage = (kLargestPage - sizeof(Page)) / sizeof(Letter);

  class alignas(64) Outbox {
   public:
    // A letter that is not `wanted` is dropped, without a branch.
    GBTRUSS_INLINE void post(unsigned owner, const Letter& letter, bool wanted = true) {
      Cursor& cursor = cursors_[owner];
      if (cursor.next == cursor.end) open_page(owner);
      prefetch_to_write(reinterpret_cast<const char*>(cursor.next) + kAhead);
      *cursor.next = letter;
      cursor.next += wanted;
    }

    // Posts one letter, and more while goes_on(next) and the page lasts. Returns the next.
    template <class GoesOn>
    const Letter* post_while(unsigned owner, const Letter* letter, GoesOn goes_on) {
      Cursor& cursor = cursors_[owner];
      if (cursor.next == cursor.end) open_page(owner);
      Letter *next = cursor.next, *const end = cursor.end;
      for (size_t at = kAhead; at <= 2 * kAhead; at += 64)
        prefetch_to_write(reinterpret_cast<const char*>(next) + at);
      do *next++ = *letter++;
      while (next < end && goes_on(letter));
      cursor.next = next;
      return letter;
    }

   private:
    friend class Mail;
    static constexpr size_t kSlab = 64 << 10;

    Page* page(size_t index) {
      const size_t at = index * mail_->page_bytes_;
      if (at / kSlab == slabs_.size()) slabs_.emplace_back(kSlab + 2 * kAhead);
      return reinterpret_cast<Page*>(&slabs_[at / kSlab][at % kSlab]);
    }

    GBTRUSS_NOINLINE void open_page(unsigned owner) {
      Page* opened = new (page(used_++)) Page{nullptr, &cursors_[owner]};
      cursors_[owner] = {opened->letters(), opened->letters() + mail_->capacity_};
      opened->earlier =
          mail_->inboxes_[step_ % 2][owner].latest.exchange(opened, std::memory_order_relaxed);
      if (!opened->earlier && mail_->addressed_) mail_->addressed_->add(owner);
      // Another core has read the next page since this one wrote it. Most pages stay nearly empty.
      const char* next = reinterpret_cast<const char*>(page(used_));
      for (size_t at = 0; at < kAhead; at += 64) prefetch_to_write(next + at);
    }

    void reopen(Mail& mail) {
      mail_ = &mail, step_ = mail.step_;
      cursors_.resize(mail.inboxes_[0].size());
      while (used_ > 0) *page(--used_)->cursor = {};
    }

    Mail* mail_ = nullptr;
    u64 step_ = 0;
    size_t used_ = 0;
    std::vector<Cursor> cursors_;
    std::vector<Buffer<char>> slabs_;
  };

  // An owner that gets mail is added to `addressed`, if that is given.
  Mail(const Team& team, unsigned owners, OwnerSet* addressed = nullptr)
      : page_bytes_(owners <= 32 ? kLargestPage : 256),
        capacity_((page_bytes_ - sizeof(Page)) / sizeof(Letter)),
        addressed_(addressed),
        inboxes_{std::vector<Inbox>(owners), std::vector<Inbox>(owners)},
        outboxes_(2 * team.size()) {}

  Outbox& outbox(unsigned worker) {
    Outbox& box = outboxes_[2 * worker + step_ % 2];
    if (box.step_ != step_) box.reopen(*this);
    return box;
  }

  // Between steps, once all that was delivered before has been collected.
  void deliver() { ++step_; }

  // Calls receive(letters, count) on each page that has been delivered to the owner.
  template <class Receive>
  void collect(size_t owner, Receive receive) {
    std::atomic<Page*>& latest = inboxes_[(step_ - 1) % 2][owner].latest;
    Page* page = latest.load(std::memory_order_relaxed);
    if (page) latest.store(nullptr, std::memory_order_relaxed);
    for (; page; page = page->earlier) {
      const char* next = reinterpret_cast<const char*>(page->earlier ? page->earlier : page);
      for (size_t at = 0; at < kAhead; at += 64) prefetch(next + at);
      const Letter* letters = page->letters();
      const bool open = page->cursor->end == letters + capacity_;
      const size_t count = open ? static_cast<size_t>(page->cursor->next - letters) : capacity_;
      for (size_t i = 0; i < count; i += 64 / sizeof(Letter)) prefetch(letters + i);
      receive(letters, count);
    }
  }

 private:
  const size_t page_bytes_, capacity_;
  OwnerSet* const addressed_;
  u64 step_ = 1;
  std::vector<Inbox> inboxes_[2];
  std::vector<Outbox> outboxes_;
};

}  // namespace gbtruss
