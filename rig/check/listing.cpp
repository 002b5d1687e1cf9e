#include "rig/check/listing.hpp"

#include <array>

#include "common/terminal.hpp"
#include "reports/record_formats/check.hpp"

namespace lcdrig {
namespace {

constexpr std::size_t kKeptEntries = 2000, kKeptBytes = 12, kBytesPerLine = 32;

void append_bytes(reports::ListingEntry& entry, const Bytes& bytes, std::size_t most) {
  entry.count += bytes.size();
  for (std::size_t i = 0; i < bytes.size() && entry.bytes.size() < most; ++i) entry.bytes.push_back(bytes[i]);
}

}  // namespace

void Listing::add(const emulated::Activity& activity, const std::string& note) {
  using Kind = emulated::Activity::Kind;
  const bool is_data = (activity.kind == Kind::write || activity.kind == Kind::read) && activity.text.empty();
  const bool continues = is_data && run_ == activity.kind && note.empty();
  run_ = is_data ? std::optional{activity.kind} : std::nullopt;
  if (!continues && ++size_ <= kKeptEntries) kept_.push_back(begin_entry(activity, note));
  if (size_ <= kKeptEntries) append_bytes(kept_.back(), activity.bytes, kKeptBytes);
  if (file_ == nullptr) return;
  if (!continues || line_->count >= kBytesPerLine) {
    end_line();
    line_ = begin_entry(activity, note);
  }
  append_bytes(*line_, activity.bytes, SIZE_MAX);
}

reports::ListingEntry Listing::begin_entry(const emulated::Activity& activity, const std::string& note) const {
  constexpr std::array kKinds{"reset", "command", "write", "read", "status"};
  return {to_seconds(activity.at + origin_), kKinds.at(static_cast<std::size_t>(activity.kind)),
          printable(activity.text + note)};
}

void Listing::end_line() {
  if (line_) file_->write(reports::listing_line(*line_) + '\n');
}

void Listing::finish(reports::CheckResult& result) {
  result.listing = std::move(kept_);
  result.listing_size = size_;
  end_line();
  if (file_ != nullptr) file_->commit();
}

}  // namespace lcdrig
