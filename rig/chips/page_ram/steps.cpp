#include "rig/chips/page_ram/steps.hpp"

#include <optional>
#include <string>

#include "rig/steps/picture_steps.hpp"

namespace lcdrig::page_ram {
namespace {

Step read_display_on(const input::Node& /*value*/, StepReader& /*reader*/) {
  return plain_step([](Session& session) { session.driver().as<GlassPainter>().display_on(); });
}

Step read_show(const input::Node& value, StepReader& reader) {
  const Size size = reader.device().glass_size();
  const auto pattern = share_pattern(read_pattern(value, size.width, size.height, {"hint"}), reader);
  const std::optional<input::Node> hint = value.is_map() ? value.find("hint") : std::nullopt;
  return plain_step([pattern, advice = hint ? hint->text() : ""](Session& session) {
    GlassPainter& painter = session.driver().as<GlassPainter>();
    painter.display_on();
    painter.draw(pattern->picture);
    judge_by_any_eye(session, "panel " + pattern->name, pattern->picture, advice);
  });
}

}  // namespace

StepKinds own_steps() { return {{"display_on", read_display_on, StepKind::Value::none}, {"show", read_show}}; }

}  // namespace lcdrig::page_ram
