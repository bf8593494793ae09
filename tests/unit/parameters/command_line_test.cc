#include "parameters/command_line.h"
#include "support/refusal.h"

namespace
{
using namespace bora::internal;
using Action = CommandLine::Action;
using Words = std::vector<std::string>;

TEST(CommandLine, ReadsARun)
{
  const auto command = read_command_line(
      {"--set", "Time/Step=600 s", "my run.prm", "--set=A=1", "--output", "a b", "--resume"});
  EXPECT_EQ(command.action, Action::run);
  EXPECT_EQ(command.file, "my run.prm");
  EXPECT_EQ(command.overrides, (Words{"Time/Step=600 s", "A=1"}));
  EXPECT_EQ(command.output, "a b");
  EXPECT_TRUE(command.resume);
  EXPECT_FALSE(command.overwrite);
}

TEST(CommandLine, ReadsEachAction)
{
  for (const auto &[option, action] :
       {std::pair{"--check", Action::check},
        {"--help", Action::help},
        {"--version", Action::version},
        {"--list-cases", Action::list_cases},
        {"--print-parameters", Action::print_parameters},
        {"--print-parameters=markdown", Action::print_parameters_as_markdown}}) {
    EXPECT_EQ(read_command_line({option, "a.prm"}).action, action) << option;
    EXPECT_PRED_FORMAT2(testing::IsSubstring, std::string(option).substr(0, 18), help_text());
    if (action != Action::check) {
      EXPECT_EQ(read_command_line({option}).action, action) << option;
    }
  }
}

TEST(CommandLine, RefusesBadUsage)
{
  const auto expect_refused = [](const Words &arguments, const std::string &part) {
    expect_refusal([&] { read_command_line(arguments); }, {part, "--help"});
  };
  expect_refused({}, "No parameter file");
  expect_refused({"a.prm", "--set", "Time/Step=600", "s"}, "quotes");
  expect_refused({"a.prm", "--ouput=x"}, "nearest is '--output'");
  expect_refused({"a.prm", "--output"}, "--output");
  expect_refused({"a.prm", "--output", "--overwrite"}, "--output");
  expect_refused({"a.prm", "--output", ""}, "--output");
  expect_refused({"a.prm", "--output", "x", "--resume", "--overwrite"}, "only one");
  expect_refused({"--print-parameters=pdf"}, "markdown");
}
} // namespace
