#include "parameters/command_line.h"

#include <bora/base/errors.h>

#include "text/spelling.h"

#include <boost/program_options.hpp>

namespace bora::internal
{
namespace
{
namespace po = boost::program_options;
using Action = CommandLine::Action;
using Words = std::vector<std::string>;

po::options_description described_options()
{
  po::options_description options("Options", 100);
  auto add = options.add_options();
  add("set", po::value<Words>()->value_name("'PATH=VALUE'"),
      "Override a parameter, as in --set 'Time/Step=600 s'. May be repeated.");
  add("output", po::value<std::string>()->value_name("DIR"),
      "Write the results here, not into a new numbered folder named after the file.");
  add("overwrite", "Replace the results in DIR.");
  add("resume", "Continue from the checkpoint in DIR, or in the file's highest-numbered folder.");
  add("check",
      "Validate the parameters and input files, print the run's size and Courant numbers, and stop.");
  add("draw", po::value<std::string>()->value_name("FILE.png"),
      "With --check, also draw the domain and its ground into a new file.");
  add("list-cases", "List the values of Case/Name.");
  add("print-parameters", po::value<std::string>()->value_name("[=markdown]")->implicit_value("prm", ""),
      "Print every parameter, as a parameter file or as a reference page.");
  add("version", "Print the version.");
  add("help,h", "Print this help.");
  return options;
}

[[noreturn]] void refuse(const std::string &message)
{
  throw InputError(message + " See 'bora --help'.");
}

/// Keeps `--print-parameters FILE.prm` from taking the file for a format.
std::pair<std::string, std::string> read_bare_print_option(const std::string &argument)
{
  if (argument == "--print-parameters")
    return {"print-parameters", "prm"};
  return {};
}

po::variables_map parsed(const Words &arguments, Words &files)
{
  const auto options = described_options();
  try {
    // An abbreviation in a script would break when an option is added.
    const auto found =
        po::command_line_parser(arguments)
            .options(options)
            .style(po::command_line_style::default_style & ~po::command_line_style::allow_guessing)
            .extra_parser(read_bare_print_option)
            .run();
    files = po::collect_unrecognized(found.options, po::include_positional);
    po::variables_map given;
    po::store(found, given);
    return given;
  } catch (const po::unknown_option &error) {
    Words names;
    for (const auto &option : options.options())
      names.push_back("--" + option->long_name());
    const std::string name = split(error.get_option_name(), '=').front();
    refuse(text("There is no option ", cited(name), ". The nearest is '", nearest_name(name, names), "'."));
  } catch (const po::error &error) {
    refuse(text("Bad usage: ", error.what(), "."));
  }
}

Action action_of(const po::variables_map &given)
{
  for (const auto &[name, action] :
       {std::pair{"help", Action::help}, {"version", Action::version}, {"list-cases", Action::list_cases}})
    if (given.count(name) > 0)
      return action;
  if (given.count("print-parameters") == 0)
    return given.count("check") > 0 ? Action::check : Action::run;
  const auto &format = given["print-parameters"].as<std::string>();
  if (folded(format) == "prm")
    return Action::print_parameters;
  if (folded(format) == "markdown")
    return Action::print_parameters_as_markdown;
  refuse(text("--print-parameters has no format ", cited(format), ". Choose prm or markdown."));
}
} // namespace

CommandLine read_command_line(const Words &arguments)
{
  Words files;
  const auto given = parsed(arguments, files);
  CommandLine command;
  command.action = action_of(given);
  if (command.action == Action::help)
    return command;
  if (!files.empty())
    command.file = files.front();
  if (given.count("set") > 0)
    command.overrides = given["set"].as<Words>();
  if (given.count("output") > 0)
    command.output = given["output"].as<std::string>();
  if (given.count("draw") > 0)
    command.picture = given["draw"].as<std::string>();
  command.overwrite = given.count("overwrite") > 0;
  command.resume = given.count("resume") > 0;

  if (files.size() > 1)
    refuse(text("Give one parameter file, not both ", cited(files[0]), " and ", cited(files[1]),
                ". Put quotes around an argument with spaces, as in --set 'Time/Step=600 s'."));
  if (command.file.empty() && (command.action == Action::run || command.action == Action::check))
    refuse("No parameter file is given. Run 'bora FILE.prm'.");
  if (given.count("output") > 0 && (command.output.empty() || command.output.rfind("--", 0) == 0))
    refuse("--output needs the name of a folder.");
  if (given.count("draw") > 0 && (command.action != Action::check || command.picture.empty()))
    refuse("--draw goes with --check, and needs the name of a file.");
  if (command.overwrite && command.resume)
    refuse("--overwrite discards the results that --resume continues. Give only one of them.");
  return command;
}

std::string help_text()
{
  return text("Usage: [mpirun -n RANKS] bora FILE.prm [options]\n\n"
              "Runs the atmospheric experiment that a parameter file describes.\n\n",
              described_options(),
              "\nExit status: 0 finished, 2 bad input, 3 numerical failure, 1 anything else.\n");
}
} // namespace bora::internal
