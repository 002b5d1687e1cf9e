#include "rig/check/glass_watch.hpp"

#include <fmt/core.h>

#include "common/picture_file.hpp"

namespace lcdrig {
namespace {

using emulated::Alteration;

// Our choice: about one scan of a glass.
constexpr Time kVisiblePause = 10ms;
constexpr std::size_t kMostFrames = 9999;
// Looking takes time. Without a wish it only serves to draw the last picture of a short program that blanks its glass.
constexpr std::uint64_t kMostUnaskedLooks = 200;

Picture blank_like(const Picture& picture) { return {picture.width(), picture.height()}; }
int key_of(emulated::WordPlace word) { return word.y * 0x10000 + word.x; }

}  // namespace

GlassWatch::GlassWatch(Look look, const Wishes& wishes)
    : look_{std::move(look)},
      keeps_frames_{wishes.keep_frames},
      blank_{blank_like(look_({}))},
      shown_{blank_},
      last_frame_{blank_} {
  for (const Wishes::Expected& expected : wishes.expected) searches_.emplace_back(expected, blank_).look(blank_, {});
}

bool GlassWatch::needs_looks() const { return keeps_frames_ || !searches_.empty() || looks_ < kMostUnaskedLooks; }

bool GlassWatch::is_drawn_over(const Alteration& next) const {
  return next.word && drawn_.contains(key_of(*next.word));
}

void GlassWatch::follow(const Alteration& next) {
  const bool is_data = next.kind == Alteration::Kind::data;
  if (is_data) ++writes_;
  if (!needs_looks()) return;
  if (last_) {
    const bool moves_on = next.at - last_->at >= kVisiblePause || is_drawn_over(next);
    if (moves_on || !is_data || last_->kind != Alteration::Kind::data) take(look_(next.at));
    if (moves_on) end_frame();
  }
  if (next.word) drawn_.insert(key_of(*next.word));
  last_ = next;
}

void GlassWatch::take(Picture picture) {
  ++looks_;
  if (picture == shown_) return;
  if (last_ && last_->kind == Alteration::Kind::setting) end_frame();
  shown_ = std::move(picture);
  shown_since_ = last_ ? last_->at : Time{};
  for (PictureSearch& search : searches_) search.look(shown_, shown_since_);
}

void GlassWatch::end_frame() {
  drawn_.clear();
  if (shown_ == last_frame_) return;
  last_frame_ = shown_;
  if (shown_ != blank_) last_lit_ = shown_;
  if (!keeps_frames_) return;
  if (frames_.size() < kMostFrames) {
    frames_.push_back({to_seconds(shown_since_), encode_png(shown_)});
  } else {
    ++frames_left_out_;
  }
}

std::string GlassWatch::explain_darkness(const emulated::GlassHints& hints, const reports::CheckResult& result) const {
  if (result.ram.empty()) return "The glass ends up blank";
  if (writes_ == 0) return "Nothing was drawn: no data reached the display RAM";
  if (result.ram.is_blank()) return "The display ends up off or blank: no dot is set in its RAM";
  if (!hints.darkness.empty()) return hints.darkness;
  return "The display ends up off: its RAM holds a picture, but the glass shows nothing";
}

void GlassWatch::finish(Time origin, const emulated::GlassHints& hints, reports::CheckResult& result) {
  const bool saw_all = needs_looks();
  take(result.panel);
  end_frame();
  result.frames = std::move(frames_);
  for (reports::Frame& frame : result.frames) frame.at += to_seconds(origin);
  if (frames_left_out_ > 0)
    result.hints.push_back(fmt::format("{} frames after the first {} are not saved", frames_left_out_, kMostFrames));
  for (const PictureSearch& search : searches_) {
    result.expectations.push_back(search.result(origin));
    if (!search.is_over()) result.verdict = worse(result.verdict, reports::Verdict::fail);
  }
  if (!hints.size.empty()) result.hints.push_back(hints.size);
  if (result.panel != blank_) return;
  if (saw_all) result.last_lit = last_lit_;
  if (result.cycles > 0) result.hints.push_back(explain_darkness(hints, result));
}

}  // namespace lcdrig
