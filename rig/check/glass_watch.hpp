#pragma once

#include <functional>
#include <unordered_set>

#include "adapters/emulated/part_kit/part.hpp"
#include "rig/check/picture_search.hpp"

namespace lcdrig {

// Follows what a glass shows. It looks before each command and each run of data, and after a pause. What it sees is a
// frame once the host moves on from it: by a command that changes it, by drawing over it, or by pausing or ending.
class GlassWatch {
 public:
  using Look = std::function<Picture(Time)>;

  // Throws InputError for an expected picture of the wrong size.
  GlassWatch(Look look, const Wishes& wishes);

  void follow(const emulated::Alteration& next);
  // Adds frames, expectations and hints to a result that has its panel and RAM. `origin` is added to each time.
  void finish(Time origin, const emulated::GlassHints& hints, reports::CheckResult& result);

 private:
  bool needs_looks() const;
  bool is_drawn_over(const emulated::Alteration& next) const;
  void take(Picture picture);
  void end_frame();
  std::string explain_darkness(const emulated::GlassHints& hints, const reports::CheckResult& result) const;

  const Look look_;
  const bool keeps_frames_;
  const Picture blank_;
  std::vector<PictureSearch> searches_;
  std::optional<emulated::Alteration> last_;
  std::uint64_t writes_ = 0;
  std::uint64_t looks_ = 0;
  std::unordered_set<int> drawn_;  // the words that were written since the last frame

  Picture shown_;  // at the last look
  Time shown_since_{};
  Picture last_frame_, last_lit_;
  std::vector<reports::Frame> frames_;
  std::uint64_t frames_left_out_ = 0;
};

}  // namespace lcdrig
