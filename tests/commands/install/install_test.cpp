#include <filesystem>

#include "tests/support/sandbox.hpp"
#include "tests/support/test.hpp"

namespace lcdrig::test {
namespace {

// Runs a script in the sandbox with `prefix`/bin first on the PATH.
Outcome run_installed(const Sandbox& sandbox, const std::string& prefix, const std::string& script) {
  return run_program(
      {"bash", "-ec", R"(cd "$1"; PATH="$2/bin:$PATH"; )" + script, "bash", sandbox.path(), sandbox.path(prefix)});
}

void check_installation(const Sandbox& sandbox, const std::string& prefix) {
  const Outcome run = run_installed(sandbox, prefix, "lcdrig run uc1603/production --adapter emulated --json -");
  CHECK(run.code == 0);
  CHECK_THAT(run.out, Says(sandbox.path(prefix) + "/share/lcdrig/suites") && !Says(source_path("suites")));
  const Outcome served = run_installed(
      sandbox, prefix,
      R"(lcdrig emulate --fixture uc1603-s8 -- sh -c 'realpath "$LD_PRELOAD"; lcdrig run uc1603/production --fixture uc1603-s8 --adapter ftdi')");
  CHECK(served.code == 0);
  CHECK_THAT(served.out, Says(sandbox.path(prefix) + "/lib/lcdrig"));
  for (const char* file :
       {"share/lcdrig/schemas/suite.schema.json", "lib/udev/rules.d/60-lcdrig.rules", "lib/lcdrig/http.so",
        "lib/lcdrig/lxi-relay", "include/lcdrig_log.h", "lib/systemd/system/lcdrig-station@.service"}) {
    CHECK(std::filesystem::is_regular_file(sandbox.path(prefix) + "/" + file));
  }
}

}  // namespace

TEST_CASE("An installation works from any folder and after it has been moved") {
  const Sandbox sandbox;
  REQUIRE(run_program({"cmake", "--install", build_path(""), "--prefix", sandbox.path("first")}).code == 0);
  std::filesystem::rename(sandbox.path("first"), sandbox.path("moved"));
  check_installation(sandbox, "moved");
  CHECK(std::filesystem::is_regular_file(sandbox.path("moved/share/man/man1/lcdrig.1")));
  const auto completed = [&](const std::string& words) {
    return run_installed(sandbox, "moved",
                         ". moved/share/bash-completion/completions/lcdrig; COMP_WORDS=(lcdrig " + words +
                             R"(); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _lcdrig; echo "${COMPREPLY[*]}")")
        .out;
  };
  CHECK(completed("val") == "validate\n");
  CHECK(completed("run uc1603/p") == "uc1603/production\n");
  CHECK(completed("run x --fixture uc1603-i") == "uc1603-i2c-full uc1603-i2c\n");
  CHECK(completed("run x --ju") == "--junit\n");
  CHECK(completed("run x --adapter e") == "emulated\n");
}

TEST_CASE("The Debian package holds a working installation, names its libraries, and passes lintian") {
  SKIP_UNLESS(std::filesystem::exists("/usr/bin/dpkg-shlibdeps"), "this is not a Debian system");
  const Sandbox sandbox;
  const Outcome built = run_program(
      {"sh", "-ec",
       R"(cd "$1"; cpack --config "$2" >&2; dpkg-deb -x lcdrig_*.deb root; dpkg-deb -f lcdrig_*.deb Depends)", "sh",
       sandbox.path(), build_path("CPackConfig.cmake")});
  INFO(built.err);
  REQUIRE(built.code == 0);
  CHECK_THAT(built.out, Says("libftdi1-2") && Says("libusb-1.0-0") && Says("libpq5"));
  check_installation(sandbox, "root/usr");
  CHECK(std::filesystem::is_regular_file(sandbox.path("root/usr/share/man/man1/lcdrig.1.gz")));
  const Outcome linted = run_installed(sandbox, "root/usr", "lintian --fail-on error lcdrig_*.deb");
  INFO(linted.out << linted.err);
  CHECK(linted.code == 0);
}

TEST_CASE("init writes files that pass and never overwrites them") {
  const Sandbox sandbox;
  const std::string chip = GENERATE("uc1603", "t6k17", "t6b20", "nt7704", "st8024");
  REQUIRE(run_lcdrig({"init", chip, "--folder", sandbox.path()}).code == 0);
  CHECK(run_lcdrig({"run", sandbox.path(chip + "-suite.yaml"), "--adapter", "emulated"}).code == 0);
  sandbox.write(chip + "-suite.yaml", "mine");
  CHECK(run_lcdrig({"init", chip, "--folder", sandbox.path()}).code == 2);
  CHECK(sandbox.read(chip + "-suite.yaml") == "mine");
}

}  // namespace lcdrig::test
