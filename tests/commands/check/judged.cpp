#include "tests/commands/check/judged.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "common/picture_file.hpp"

namespace lcdrig::test {

Judged judge(Names arguments) {
  const Sandbox sandbox;
  arguments.insert(arguments.begin() + 1, {"--json", sandbox.path("result.json"), "--panel", sandbox.path("panel.png"),
                                           "--ram", sandbox.path("ram.pbm")});
  Judged judged{run_lcdrig(arguments)};
  if (!std::filesystem::exists(sandbox.path("result.json"))) return judged;
  const auto json = nlohmann::json::parse(sandbox.read("result.json"));
  judged.verdict = json.at("verdict");
  judged.emulated = json.at("emulated");
  judged.cycles = json.at("cycles");
  for (const auto& finding : json.at("findings")) {
    const std::string rule = finding.at("rule");
    judged.rules.push_back(rule + (finding.at("verdict") == "warning" ? "?" : ""));
    judged.first_at[rule] = finding.at("first_at");
  }
  for (const auto& rule : json.at("timing")) {
    if (rule.at("margin").is_null()) continue;
    judged.worst[rule.at("symbol")] = rule.at("worst");
    judged.margin[rule.at("symbol")] = rule.at("margin");
  }
  judged.notices = join(json.at("notices").get<Names>(), "\n");
  for (const auto& entry : json.value("listing", nlohmann::json::array())) {
    for (const auto& byte : entry.at("bytes")) judged.bytes.push_back(byte);
  }
  judged.panel = load_picture(sandbox.path("panel.png"));
  judged.ram = load_picture(sandbox.path("ram.pbm"));
  return judged;
}

}  // namespace lcdrig::test
